#include "api/plan.hpp"

#include <algorithm>
#include <cmath>

#include "api/strongest.hpp"
#include "learned/layout.hpp"
#include "learned/refiner/network.hpp"
#include "rlscontact/machine.hpp"
#include "runtime/message.hpp"
#include "solve/cost.hpp"
#include "solve/dual.hpp"
#include "solve/lowrank.hpp"
#include "solve/primal.hpp"
#include "weights/neighbours.hpp"

namespace rlscontact::detail {
namespace {

constexpr double kMiB = 1 << 20;

// Code that is paged in, the allocator's slack, and small lists; and each thread's stack and arena.
constexpr double kFixedBytes = 6 * kMiB;
constexpr double kThreadBytes = 0.5 * kMiB;
// Weights, indices and their working copies; and frequencies and slots.
constexpr double kBytesPerRow = 112;
constexpr double kBytesPerColumn = 1200;

std::string readable(double bytes, bool round_up) {
  const bool large = bytes >= 1024 * kMiB;
  const double exact = 10 * bytes / (large ? 1024 * kMiB : kMiB);
  const auto tenths = static_cast<long long>(round_up ? std::ceil(exact) : exact);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) +
         (large ? " GiB" : " MiB");
}

std::string describe(const JobSize& size) {
  return "an alignment of " + std::to_string(size.columns) + " columns and " +
         std::to_string(size.rows) + " distinct rows";
}

// The largest value below `most` for which `holds`, or 0. It must hold for all smaller ones.
template <class Predicate>
std::size_t largest_where(std::size_t most, Predicate holds) {
  std::size_t good = 0;
  while (most - good > 1) {
    const std::size_t middle = good + (most - good) / 2;
    (holds(middle) ? good : most) = middle;
  }
  return good;
}

}  // namespace

double row_bytes(std::size_t rows) {
  return kBytesPerRow * static_cast<double>(rows);
}

Planner::Planner(const Options& options, double held_bytes)
    : wanted_(options.solver),
      rank_(options.rank),
      refine_(options.refine),
      chains_(std::max<std::size_t>(1, runs_of(options.chains).size())),
      skips_(Layout(options, options.positions.size()).skips()),
      held_bytes_(held_bytes),
      available_(available_memory()),
      limit_(std::min(options.max_memory.value_or(available_), available_)) {}

Planner Planner::knowing(double eta) const {
  Planner informed = *this;
  informed.eta_ = eta;
  return informed;
}

Plan Planner::plan_for(Solver solver, JobSize size, const Conditioning& conditioning) const {
  const bool is_lowrank = solver == Solver::lowrank;
  size.rank = is_lowrank ? most_rank(size, rank_) : 0;
  size.double_precision =
      conditioning.needs_double(solver, is_lowrank && size.rank < size.reduced_dimension());
  const auto [bytes_of, seconds_of] = is_lowrank ? std::pair(&lowrank_bytes, &lowrank_seconds)
                                      : solver == Solver::dual
                                          ? std::pair(&dual_bytes, &dual_seconds)
                                          : std::pair(&primal_bytes, &primal_seconds);
  const auto columns = static_cast<double>(size.columns);
  const double scores = columns * columns * sizeof(float);
  const double weighing = neighbour_search_bytes(size.rows, size.columns, size.threads);
  const double features = refine_ ? Features::bytes(size.columns) : 0;
  // Raw scores and scores, beside the strongest entries, whose place the smaller probabilities then
  // take. The network's result is a third matrix.
  const double strongest = StrongestEntries::bytes(size.columns);
  const double refining =
      refine_ ? scores + network_bytes(size.columns, chains_, skips_, size.threads) : 0;
  const double scoring = 2 * scores + strongest + refining;
  const double solving = scores + strongest + bytes_of(size);
  const double always = kFixedBytes + kThreadBytes * static_cast<double>(size.threads) +
                        held_bytes_ + kBytesPerColumn * columns;
  return {solver, size, always + std::max(weighing, features + std::max(solving, scoring)),
          seconds_of(size)};
}

Plan Planner::plan(const JobSize& size, const Conditioning& conditioning) const {
  const bool chooses = wanted_ == Solver::automatic || wanted_ == Solver::fastest;
  if (!chooses) return plan_for(wanted_, size, conditioning);
  const Plan primal = plan_for(Solver::ldlt, size, conditioning);
  const Plan dual = plan_for(Solver::dual, size, conditioning);
  if (wanted_ == Solver::fastest) {
    // Whether it fits or not: the memory that is free must not decide whether a result is exact.
    const Plan lowrank = plan_for(Solver::lowrank, size, conditioning);
    if (lowrank_is_fastest(lowrank.size, primal.size, dual.size, eta_)) return lowrank;
  }
  if (fits(primal.bytes) && fits(dual.bytes)) return dual.seconds < primal.seconds ? dual : primal;
  return dual.bytes < primal.bytes ? dual : primal;
}

Plan Planner::plan_that_fits(const JobSize& size, const Conditioning& conditioning) const {
  const Plan chosen = plan(size, conditioning);
  if (fits(chosen.bytes)) return chosen;
  throw MemoryError(shortage(chosen.bytes, describe(size)) + ". " +
                    remedies(size, conditioning, chosen.bytes));
}

void Planner::require_hope(const JobSize& size) const {
  const Plan best = plan(size, {});
  if (fits(best.bytes)) return;
  throw MemoryError(shortage(best.bytes, describe(size)) + "; if its weights call for double " +
                    "precision, it needs " +
                    readable(plan(size, Conditioning::worst()).bytes, true) + ". " +
                    remedies(size, Conditioning::worst(), best.bytes));
}

void Planner::require_room(double bytes, const std::string& what) const {
  if (!fits(bytes)) throw MemoryError(shortage(bytes, what));
}

Message Planner::shortage(double bytes, const std::string& what) const {
  const std::string limit = readable(static_cast<double>(limit_), false);
  return what + " needs " + readable(bytes, true) + " of memory, but " +
         (limit_ < available_ ? option("max_memory") + " is " + limit
                              : "only " + limit + " is available");
}

Message Planner::remedies(const JobSize& size, const Conditioning& conditioning,
                          double bytes) const {
  Message ways;
  const auto offer = [&](const Message& way) {
    ways += (ways.parts().empty() ? "It would fit with " : ", or ") + way;
  };
  const Message any_solver = option("solver", std::string(choice_name(Solver::automatic)));
  const auto fits_with = [&](Solver solver) {
    return fits(plan_for(solver, size, conditioning).bytes);
  };

  if (fits_with(Solver::dual) || fits_with(Solver::ldlt)) offer(any_solver);
  if (wanted_ != Solver::lowrank && fits_with(Solver::lowrank)) {
    offer(option("solver", std::string(choice_name(Solver::lowrank))) + ", which approximates");
  }
  if (wanted_ == Solver::lowrank) {
    const auto fits_at = [&](std::size_t rank) {
      Planner lower = *this;
      lower.rank_ = rank;
      return fits(lower.plan(size, conditioning).bytes);
    };
    const std::size_t rank = largest_where(plan(size, conditioning).size.rank, fits_at);
    if (rank > 0) offer(option("rank", static_cast<std::int64_t>(rank)));
  }
  if (bytes <= static_cast<double>(available_)) offer("a larger " + option("max_memory"));
  if (wanted_ != Solver::lowrank && fits(plan(size, {}).bytes)) {
    offer("a larger " + option("regularization") + ", which allows single precision");
  }
  // A sample may be denser than the whole, and may need double precision, so plan for the worst.
  const std::size_t rows = largest_where(size.rows, [&](std::size_t count) {
    JobSize fewer = size;
    fewer.rows = count;
    fewer.entries = count * size.columns;
    return fits(plan_for(Solver::dual, fewer, Conditioning::worst()).bytes);
  });
  if (rows >= 2) {
    offer(option("max_sequences", static_cast<std::int64_t>(rows)) +
          (wanted_ == Solver::automatic || wanted_ == Solver::dual ? "" : " and " + any_solver));
  }
  Planner unrefined = *this;
  unrefined.refine_ = false;
  if (refine_ && fits(unrefined.plan(size, conditioning).bytes)) offer(option("refine", false));
  if (!ways.parts().empty()) return ways;
  return "Use fewer columns, such as one domain at a time, or a larger machine";
}

}  // namespace rlscontact::detail
