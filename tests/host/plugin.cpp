// Uses the templates of Eigen that rlscontact uses, with an index type that changes their layout.
#include <Eigen/Cholesky>
#include <cstdio>
#include <cstdlib>
#include <rlscontact/rlscontact.hpp>

#if !defined(__FAST_MATH__) || defined(_OPENMP) || defined(Eigen)
#error "rlscontact's settings have reached its host"
#endif

namespace {

int fault_unless(bool holds, const char* what) {
  if (!holds) std::printf("FAILED: %s\n", what);
  return holds ? 0 : 1;
}

}  // namespace

int count_faults(const char* path) {
  const auto alignment = rlscontact::read_alignment(path);
  rlscontact::Options options;
  options.solver = rlscontact::Solver::ldlt;
  const auto primal = rlscontact::predict(alignment.view(), options);
  options.solver = rlscontact::Solver::dual;
  const auto dual = rlscontact::predict(alignment.view(), options);

  const auto n = static_cast<Eigen::Index>(primal.length);
  const Eigen::MatrixXd p = Eigen::MatrixXf::Map(primal.scores.data(), n, n).cast<double>();
  const Eigen::MatrixXd d = Eigen::MatrixXf::Map(dual.scores.data(), n, n).cast<double>();
  int faults = fault_unless(p.norm() > 0 && p.isApprox(d, 1e-3), "the solvers agree");

  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(n, n);
  const Eigen::MatrixXd definite = p * p + identity;
  const Eigen::MatrixXd inverse = Eigen::LDLT<Eigen::MatrixXd>(definite).solve(identity);
  faults += fault_unless((definite * inverse).isApprox(identity, 1e-8), "the host's LDLT works");

  options.weights.assign(alignment.rows, 1);
  options.weights[0] = std::strtod("inf", nullptr);
  std::string refusal;
  try {
    rlscontact::sequence_weights(alignment.view(), options);
  } catch (const std::invalid_argument& error) {
    refusal = error.what();
  }
  return faults + fault_unless(refusal.find("finite") != std::string::npos, "infinity is refused");
}
