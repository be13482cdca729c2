#include "api/job.hpp"

#include <cmath>

#include "weights/neighbours.hpp"

namespace rlscontact::detail {
namespace {

// Rows squared times columns that are weighed in about a second.
constexpr double kQuickWeighing = 5e10;

// Where weighing takes long, or would not fit itself, first refuse a job that cannot fit whatever
// its weights turn out to be. Few jobs are near enough to the limit to need the count of their
// entries.
void refuse_hopeless(Team& team, const Planner& planner, const DistinctRows& rows,
                     const Parameters& parameters, const std::vector<double>& given) {
  const auto limit = static_cast<double>(planner.limit());
  const double work =
      std::pow(static_cast<double>(rows.size()), 2) * static_cast<double>(rows.columns);
  if (work < kQuickWeighing &&
      neighbour_search_bytes(rows.size(), rows.columns, team.threads()) < limit)
    return;
  const JobSize densest{rows.size(), rows.columns, rows.states, rows.size() * rows.columns,
                        team.threads()};
  if (planner.plan(densest, {}).bytes <= limit) return;
  Parameters unweighted = parameters;
  unweighted.threshold.reset();
  const Weights weights = weigh(team, rows, unweighted, given);
  planner.require_hope(size_of(Sample(team, weights.merged, parameters), team));
}

Weights weights_stage(Team& team, const Planner& planner, const MsaView& msa,
                      const Options& options, const Parameters& parameters,
                      Job::IfTooLarge choice) {
  team.begin_stage("weights");
  const DistinctRows rows = distinct_rows(team, msa, options);
  if (choice == Job::IfTooLarge::refuse) {
    refuse_hopeless(team, planner, rows, parameters, options.weights);
  }
  Weights weights = weigh(team, rows, parameters, options.weights);
  team.begin_stage("plan");
  return weights;
}

}  // namespace

Job::Job(Team& team, const MsaView& msa, const Options& options, const Parameters& parameters,
         IfTooLarge choice, double held_bytes)
    : planner(options, held_bytes + row_bytes(msa.rows)),
      weights(weights_stage(team, planner, msa, options, parameters, choice)),
      sample(team, weights.merged, parameters),
      eta(eta_of(parameters.regularization, weights.merged.meff)),
      conditioning(sample, parameters.regularization, weights.merged.meff),
      plan(choice == IfTooLarge::refuse
               ? planner.knowing(eta).plan_that_fits(size_of(sample, team), conditioning)
               : planner.knowing(eta).plan(size_of(sample, team), conditioning)) {}

}  // namespace rlscontact::detail
