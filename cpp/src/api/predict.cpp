// The method, as the list of its stages.
#include "rlscontact/predict.hpp"

#include <algorithm>
#include <cmath>

#include "api/internals.hpp"
#include "api/job.hpp"
#include "api/options.hpp"
#include "api/paired_rows.hpp"
#include "api/solve.hpp"
#include "api/strongest.hpp"
#include "learned/probability.hpp"
#include "learned/refiner/network.hpp"
#include "learned/scope.hpp"
#include "runtime/message.hpp"
#include "score/score.hpp"

namespace rlscontact {

using namespace detail;

namespace {

void advise_on_depth(Prediction& prediction, Alphabet alphabet) {
  const double enough = sufficient_depth(prediction.length, alphabet);
  if (prediction.meff >= enough) return;
  prediction.advice.push_back(
      {"the alignment is too shallow to trust: it holds " + with_decimals(prediction.meff, 1) +
           " effective sequences, and its " + std::to_string(prediction.length) +
           " columns need at least " + with_decimals(enough, 0) + "; search for more homologues",
       Advice::Kind::shallow});
}

// Replaces the log-odds between the chains by those of the paired rows.
void refine_interfaces(Team& team, const PairedRows& paired, const Layout& layout,
                       Parameters parameters, Prediction& result) {
  const Job job = paired.job(team, parameters, Job::IfTooLarge::refuse);
  Features features(team, job.sample, layout);
  solve(team, job, parameters, result.advice,
        [&](std::size_t i, std::size_t j, const float* block) { features.gather(i, j, block); });
  team.begin_stage("refine");
  features.standardize(team);
  const std::vector<float> log_odds = contact_log_odds(team, features);
  const std::size_t length = result.length;
  for (const Range chain : layout.chains()) {
    for (std::size_t i = chain.begin; i < chain.end; ++i) {
      for (std::size_t j = chain.end; j < length; ++j)
        result.scores[i * length + j] = result.scores[j * length + i] = log_odds[i * length + j];
    }
  }
}

// Jobs run one after the other.
void add_costs(Estimate& estimate, const Job& job, std::size_t threads) {
  const auto add = [&](const Plan& plan, std::size_t& peak, double& seconds) {
    peak = std::max(peak, static_cast<std::size_t>(std::ceil(plan.bytes)));
    seconds += plan.seconds / static_cast<double>(threads);
  };
  add(job.plan, estimate.peak_memory, estimate.seconds);
  add(job.planner.plan_for(Solver::lowrank, job.plan.size, job.conditioning),
      estimate.lowrank_peak_memory, estimate.lowrank_seconds);
}

}  // namespace

Prediction detail::run_stages(const MsaView& msa, const Options& options,
                              const Variations& variations) {
  Prediction result;
  const Parameters requested = resolve(msa, options);
  Parameters& parameters = result.parameters = requested;
  const std::size_t length = result.length = msa.columns;
  const Layout layout(options, length);

  run_job(options, [&](Team& team) {
    Job job(team, msa, options, parameters, Job::IfTooLarge::refuse);
    const Sample& sample = job.sample;
    result.meff = job.weights.merged.meff;
    result.weights = std::move(job.weights.of_input);
    result.profile = sample.profile();
    advise_on_depth(result, msa.alphabet);
    result.solver = job.plan.solver;
    result.double_precision = parameters.double_precision = job.plan.size.double_precision;

    std::vector<float>& p = result.raw_scores;
    p.resize(length * length);
    std::optional<Features> features;
    if (options.refine) features.emplace(team, sample, layout);
    std::optional<StrongestEntries> strongest;
    if (!variations.skips_couplings) strongest.emplace(length, sample.states);
    const auto take = [&](std::size_t i, std::size_t j, const float* block) {
      p[i * length + j] = p[j * length + i] = block_norm(block, sample.states, parameters.norm);
      if (strongest) strongest->note(i, j, block);
      if (features) features->gather(i, j, block);
    };
    solve(team, job, parameters, result.advice, take);

    team.begin_stage("scores");
    result.scores = product_correction(p.data(), length);
    if (features) {
      team.begin_stage("refine");
      features->standardize(team);
      result.scores = variations.refiner ? variations.refiner(team, *features)
                                         : contact_log_odds(team, *features);
      features.reset();
      advise_on_refining(result, layout, result.advice);
    }
    if (!variations.refiner) {
      const auto paired = PairedRows::of(team, msa, options, result.weights);
      if (paired) refine_interfaces(team, *paired, layout, requested, result);
    }
    if (strongest) result.couplings = strongest->of_best_pairs(result, options);
    strongest.reset();
    if (has_probabilities(msa, parameters)) {
      result.probabilities =
          options.refine ? from_log_odds(result.scores, length) : from_scores(team, result, layout);
    }
    result.warnings = texts_of(result.advice);
    result.timings = team.finish();
  });
  return result;
}

Prediction predict(const MsaView& msa, const Options& options) {
  return run_stages(msa, options, {});
}

Estimate estimate(const MsaView& msa, const Options& options) {
  Estimate result;
  const Parameters parameters = resolve(msa, options);
  run_job(options, [&](Team& team) {
    const Job job(team, msa, options, parameters, Job::IfTooLarge::report);
    for (const double weight : job.weights.of_input) result.used_rows += weight > 0 ? 1 : 0;
    result.meff = job.weights.merged.meff;
    result.solver = job.plan.solver;
    result.double_precision = job.plan.size.double_precision;
    result.memory_limit = job.planner.limit();
    result.sufficient_depth = sufficient_depth(msa.columns, msa.alphabet);
    add_costs(result, job, team.threads());
    if (const auto paired = PairedRows::of(team, msa, options, job.weights.of_input))
      add_costs(result, paired->job(team, parameters, Job::IfTooLarge::report), team.threads());
  });
  return result;
}

double sufficient_depth(std::size_t columns, Alphabet /*alphabet*/) {
  return static_cast<double>(columns);
}

}  // namespace rlscontact
