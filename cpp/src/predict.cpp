// The method, as the list of its stages.
#include "rlscontact/predict.hpp"

#include "internals.hpp"
#include "parameters.hpp"
#include "plan.hpp"
#include "refine/network.hpp"
#include "scope.hpp"
#include "score/probability.hpp"
#include "score/score.hpp"
#include "solve/dual.hpp"
#include "solve/precision.hpp"
#include "solve/primal.hpp"
#include "weights/weights.hpp"

namespace rlscontact {

using namespace detail;

namespace {

// Weighing a deep alignment takes a while, so first refuse a job that cannot fit whatever its
// weights turn out to be. Few jobs are near enough to the limit to need the count of their entries.
void refuse_hopeless(Team& team, const Planner& planner, const DistinctRows& rows,
                     const Parameters& parameters, const std::vector<double>& given) {
  const JobSize densest{rows.size(), rows.columns, rows.states, rows.size() * rows.columns,
                        team.threads()};
  if (planner.plan(densest, {}).bytes <= static_cast<double>(planner.limit())) return;
  Parameters unweighted = parameters;
  unweighted.threshold.reset();
  const Weights weights = weigh(team, rows, unweighted, given);
  planner.plan_that_fits(size_of(Sample(team, weights.merged, parameters), team), {});
}

}  // namespace

Prediction detail::run_stages(const MsaView& msa, const Options& options, const Refiner& refiner) {
  Prediction result;
  const Parameters& parameters = result.parameters = resolve(msa, options);
  const std::size_t length = result.length = msa.columns;
  const Layout layout(options, length);

  run_job(options, [&](Team& team) {
    team.begin_stage("weights");
    const Planner planner(options, msa.rows);
    const DistinctRows rows = distinct_rows(team, msa, options);
    refuse_hopeless(team, planner, rows, parameters, options.weights);
    Weights weights = weigh(team, rows, parameters, options.weights);
    result.meff = weights.merged.meff;
    result.weights = std::move(weights.of_input);

    team.begin_stage("plan");
    const Sample sample(team, weights.merged, parameters);
    const double eta = parameters.regularization / result.meff;
    result.profile = sample.profile();
    const Plan plan = planner.plan_that_fits(size_of(sample, team), {sample, eta, result.meff});
    result.solver = plan.solver;
    result.double_precision = plan.double_precision;

    std::vector<float>& p = result.raw_scores;
    p.resize(length * length);
    std::optional<Features> features;
    if (options.refine) features.emplace(sample, result.meff, layout);
    const auto solve = result.solver == Solver::dual ? solve_dual : solve_primal;
    solve(team, sample, eta, result.double_precision,
          [&](std::size_t i, std::size_t j, const float* block) {
            p[i * length + j] = p[j * length + i] =
                block_norm(block, sample.states, parameters.norm);
            if (features) features->gather(i, j, block);
          });

    team.begin_stage("scores");
    result.scores = product_correction(p.data(), length);
    if (features) {
      team.begin_stage("refine");
      features->standardize(team);
      result.scores = refiner(team, *features);
      result.warnings = refiner_warnings(result);
    }
    if (has_probabilities(msa, parameters)) {
      result.probabilities =
          features ? from_log_odds(result.scores, length) : from_scores(team, result, layout);
    }
    result.timings = team.finish();
  });
  return result;
}

Prediction predict(const MsaView& msa, const Options& options) {
  return run_stages(msa, options, [](Team& team, const Features& features) {
    return contact_log_odds(team, features, tile_side(features.length(), team.threads()));
  });
}

Estimate estimate(const MsaView& msa, const Options& options) {
  Estimate result;
  const Parameters parameters = resolve(msa, options);

  run_job(options, [&](Team& team) {
    team.begin_stage("weights");
    const Planner planner(options, msa.rows);
    const Weights weights =
        weigh(team, distinct_rows(team, msa, options), parameters, options.weights);
    for (const double weight : weights.of_input) result.used_rows += weight > 0 ? 1 : 0;
    result.meff = weights.merged.meff;

    const Sample sample(team, weights.merged, parameters);
    const double eta = parameters.regularization / result.meff;
    const Plan plan = planner.plan(size_of(sample, team), {sample, eta, result.meff});
    result.solver = plan.solver;
    result.double_precision = plan.double_precision;
    result.peak_memory = static_cast<std::size_t>(std::ceil(plan.bytes));
    result.memory_limit = planner.limit();
  });
  return result;
}

}  // namespace rlscontact
