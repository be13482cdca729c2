// A job up to its solve: the weighted rows, and the plan for them. predict() and estimate() share
// it.
#pragma once

#include "api/plan.hpp"
#include "covariance/sample.hpp"
#include "weights/weights.hpp"

namespace rlscontact::detail {

class Job {
 public:
  enum class IfTooLarge { refuse, report };

  // `parameters` come from resolve(). Runs the stages "weights" and "plan". The plan leaves room
  // for `held_bytes` of the caller's.
  Job(Team& team, const MsaView& msa, const Options& options, const Parameters& parameters,
      IfTooLarge choice, double held_bytes = 0);
  Job(const Job&) = delete;  // The sample refers to the weights.
  Job& operator=(const Job&) = delete;

  const Planner planner;
  Weights weights;
  const Sample sample;
  const double eta;
  const Conditioning conditioning;
  const Plan plan;
};

}  // namespace rlscontact::detail
