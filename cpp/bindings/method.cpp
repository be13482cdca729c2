// The method and its stages.
#include <optional>
#include <string_view>

#include "../src/internals.hpp"
#include "bindings.hpp"
#include "rlscontact/predict.hpp"
#include "rlscontact/simd.hpp"
#include "rlscontact/stages.hpp"

namespace rlscontact::bindings {
namespace {

using Codes = Array<std::uint8_t>;

// Runs native work without the GIL. Its progress reports take the GIL back, which is also when
// Python's signal handlers run, so Ctrl-C cancels the work.
template <class Work>
auto without_gil(Options options, const py::object& progress, Work work) {
  options.progress = [&progress](std::string_view stage, double fraction) {
    check_signals();
    if (progress.is_none()) return;
    const WithGil held;
    call(progress, py::make_tuple(stage, fraction));
  };
  const WithoutGil released;
  return work(options);
}

// Binds a function of an alignment and options, and converts its result with the GIL held.
template <class Function, class Convert>
void def_on_codes(py::module_& module, const char* name, Function function, Convert convert) {
  module.def(
      name,
      [=](const Codes& codes, Alphabet alphabet, const Options& options,
          const py::object& progress) {
        const MsaView msa = view_of(codes, alphabet);
        return convert(
            without_gil(options, progress, [&](const Options& set) { return function(msa, set); }),
            msa);
      },
      py::arg("codes").noconvert(), py::arg("alphabet"), py::arg("options"), py::arg("progress"));
}

template <class T>
std::size_t side_of(const Array<T>& matrix) {
  if (matrix.ndim() != 2 || matrix.shape(0) != matrix.shape(1)) {
    throw py::value_error("the matrix must be square, and its shape is " +
                          std::string(py::str(matrix.attr("shape"))));
  }
  return static_cast<std::size_t>(matrix.shape(0));
}

template <class T>
void bind_matrix_stages(py::module_& module) {
  module.def(
      "regularized_inverse",
      [](const Array<T>& s, double eta, const Options& options) {
        const std::size_t n = side_of(s);
        const auto work = [&](const Options& set) {
          return regularized_inverse(s.data(), n, eta, set);
        };
        return to_array(without_gil(options, py::none(), work), {n, n});
      },
      py::arg("s").noconvert(), py::arg("eta"), py::arg("options"));
  module.def(
      "block_norms",
      [](const Array<T>& theta, Alphabet alphabet, Norm norm) {
        const std::size_t n = side_of(theta);
        const std::size_t length = n / state_count(alphabet);
        const auto work = [&](const Options&) {
          return block_norms(theta.data(), n, alphabet, norm);
        };
        return to_array(without_gil({}, py::none(), work), {length, length});
      },
      py::arg("theta").noconvert(), py::arg("alphabet"), py::arg("norm"));
  module.def(
      "apc",
      [](const Array<T>& p) {
        const std::size_t n = side_of(p);
        const auto work = [&](const Options&) { return apc(p.data(), n); };
        return to_array(without_gil({}, py::none(), work), {n, n});
      },
      py::arg("p").noconvert());
}

void bind_options(py::module_& module) {
  py::enum_<Weighting>(module, "Weighting")
      .value("k3", Weighting::k3)
      .value("hamming", Weighting::hamming)
      .value("none", Weighting::none)
      .value("given", Weighting::given);
  py::enum_<Norm>(module, "Norm").value("l1", Norm::l1).value("l2", Norm::l2);
  py::enum_<Solver>(module, "Solver")
      .value("auto", Solver::automatic)
      .value("ldlt", Solver::ldlt)
      .value("dual", Solver::dual);

  py::class_<Options>(module, "Options")
      .def(py::init())
      .def_readwrite("min_coverage", &Options::min_coverage)
      .def_readwrite("max_sequences", &Options::max_sequences)
      .def_readwrite("query_row", &Options::query_row)
      .def_readwrite("weighting", &Options::weighting)
      .def("set_weights",
           [](Options& options, const Array<double>& weights) {
             options.weights.assign(weights.data(), weights.data() + weights.size());
           })
      .def_readwrite("threshold", &Options::threshold)
      .def_readwrite("regularization", &Options::regularization)
      .def_readwrite("pseudocount", &Options::pseudocount)
      .def_readwrite("zero_diagonal_blocks", &Options::zero_diagonal_blocks)
      .def_readwrite("norm", &Options::norm)
      .def_readwrite("refine", &Options::refine)
      .def_readwrite("positions", &Options::positions)
      .def_readwrite("chains", &Options::chains)
      .def_readwrite("solver", &Options::solver)
      .def_readwrite("threads", &Options::threads)
      .def_readwrite("max_memory", &Options::max_memory);
}

py::dict fields_of(Prediction result, const MsaView& msa) {
  using namespace py::literals;
  const std::size_t length = result.length;
  const Parameters& used = result.parameters;
  py::object probabilities = py::none();
  if (!result.probabilities.empty())
    probabilities = to_array(std::move(result.probabilities), {length, length});
  return py::dict(
      "probabilities"_a = probabilities, "warnings"_a = result.warnings,
      "scores"_a = to_array(std::move(result.scores), {length, length}),
      "raw_scores"_a = to_array(std::move(result.raw_scores), {length, length}),
      "weights"_a = to_array(std::move(result.weights), {msa.rows}),
      "profile"_a = to_array(std::move(result.profile), {length, state_count(msa.alphabet) + 1}),
      "meff"_a = result.meff, "solver"_a = py::cast(result.solver).attr("name"),
      "timings"_a = py::dict(py::cast(result.timings)),
      "parameters"_a = py::dict(
          "weighting"_a = py::cast(used.weighting).attr("name"), "threshold"_a = used.threshold,
          "regularization"_a = used.regularization, "pseudocount"_a = used.pseudocount,
          "zero_diagonal_blocks"_a = used.zero_diagonal_blocks,
          "norm"_a = py::cast(used.norm).attr("name"), "refine"_a = used.refine,
          "double_precision"_a = result.double_precision));
}

py::dict estimate_fields(const Estimate& result, const MsaView& /*msa*/) {
  using namespace py::literals;
  return py::dict("used_rows"_a = result.used_rows, "meff"_a = result.meff,
                  "solver"_a = py::cast(result.solver).attr("name"),
                  "double_precision"_a = result.double_precision,
                  "peak_memory"_a = result.peak_memory, "memory_limit"_a = result.memory_limit);
}

py::dict input_fields(detail::RefinerInputs inputs, const MsaView& msa) {
  const std::size_t length = msa.columns;
  const std::size_t per_column = inputs.columns.size() / length;
  const std::size_t per_pair = inputs.pairs.size() / length / length;
  py::dict fields = fields_of(std::move(inputs.prediction), msa);
  fields["columns"] = to_array(std::move(inputs.columns), {length, per_column});
  fields["pairs"] = to_array(std::move(inputs.pairs), {length, length, per_pair});
  return fields;
}

Array<float> terms_array(const Array<float>& scores, const Array<float>& profile, double meff) {
  Prediction prediction;
  const std::size_t length = prediction.length = side_of(scores);
  prediction.scores.assign(scores.data(), scores.data() + scores.size());
  prediction.profile.assign(profile.data(), profile.data() + profile.size());
  prediction.meff = meff;
  std::vector<float> terms = detail::score_terms(prediction);
  const std::size_t per_pair = terms.size() / length / length;
  return to_array(std::move(terms), {length, length, per_pair});
}

}  // namespace

void bind_method(py::module_& module) {
  bind_options(module);
  def_on_codes(module, "predict", predict, fields_of);
  def_on_codes(module, "estimate", estimate, estimate_fields);
  def_on_codes(module, "refiner_inputs", detail::refiner_inputs, input_fields);
  module.def("score_terms", &terms_array);
  def_on_codes(module, "sequence_weights", sequence_weights,
               [](std::vector<double> weights, const MsaView& msa) {
                 return to_array(std::move(weights), {msa.rows});
               });
  def_on_codes(module, "covariance", covariance, [](std::vector<double> s, const MsaView& msa) {
    const std::size_t n = msa.columns * state_count(msa.alphabet);
    return to_array(std::move(s), {n, n});
  });
  bind_matrix_stages<float>(module);
  bind_matrix_stages<double>(module);
  module.def("sufficient_depth", &sufficient_depth);
  module.def("simd_level", &simd_level);
}

}  // namespace rlscontact::bindings
