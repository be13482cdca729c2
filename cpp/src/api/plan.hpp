// Chooses a solver, and checks before anything large is allocated that the job fits.
#pragma once

#include <cstddef>
#include <string>

#include "rlscontact/message.hpp"
#include "rlscontact/options.hpp"
#include "solve/job.hpp"
#include "solve/precision.hpp"

namespace rlscontact::detail {

struct Plan {
  Solver solver = Solver::ldlt;
  JobSize size;  // With the precision and the rank that were chosen.
  double bytes = 0;
  double seconds = 0;
};

// What a job keeps for that many rows of input, whatever its solver.
double row_bytes(std::size_t rows);

class Planner {
 public:
  // Reads how much memory is free, once. Every plan includes `held_bytes`.
  explicit Planner(const Options& options, double held_bytes = 0);

  std::size_t limit() const { return limit_; }

  // The same once the rows are weighed. Only Solver::fastest depends on eta.
  Planner knowing(double eta) const;

  // The solver that was asked for, or else the faster exact one that fits, or else the smaller.
  // Solver::fastest first considers the low-rank one.
  Plan plan(const JobSize& size, const Conditioning& conditioning) const;

  Plan plan_for(Solver solver, JobSize size, const Conditioning& conditioning) const;

  // These throw MemoryError. The first is for a job whose conditioning is not yet known.
  void require_hope(const JobSize& size) const;
  Plan plan_that_fits(const JobSize& size, const Conditioning& conditioning) const;
  void require_room(double bytes, const std::string& what) const;

 private:
  bool fits(double bytes) const { return bytes <= static_cast<double>(limit_); }
  Message shortage(double bytes, const std::string& what) const;
  Message remedies(const JobSize& size, const Conditioning& conditioning, double bytes) const;

  Solver wanted_;
  std::optional<std::size_t> rank_;
  bool refine_;
  std::size_t chains_;
  std::size_t skips_;
  double held_bytes_;
  std::size_t available_;
  std::size_t limit_;
  double eta_ = 0;
};

}  // namespace rlscontact::detail
