#include "solve/primal.hpp"

#include <algorithm>
#include <array>

#include "covariance/covariance.hpp"
#include "solve/cost.hpp"
#include "solve/ldlt.hpp"
#include "solve/sparse_square.hpp"

namespace rlscontact::detail {
namespace {

constexpr std::size_t kMostStates = state_count(Alphabet::protein);

bool squares_from_rows(const JobSize& size) {
  return sparse_square_seconds(size) < dense_square_seconds(size);
}

// Calls body(offset, strip, count) for the one or two runs of a column's states in strip `column`.
template <class T, class Body>
void for_each_run(const Tiles<T>& tiles, Range rows, std::size_t column, Body body) {
  const std::size_t cut = std::min(rows.end, round_up(rows.begin + 1, kTile));
  body(std::size_t{0}, &tiles.at(rows.begin, column), cut - rows.begin);
  if (cut < rows.end) body(cut - rows.begin, &tiles.at(cut, column), rows.end - cut);
}

template <class T>
void write_covariance(Team& team, const Sample& sample, const Incidence& z,
                      const LdltSystem<T>& system) {
  const Tiles<T> s = system.values();
  const std::size_t q = sample.states;
  compute_covariance(team, sample, z, [&](std::size_t i, const double* rows, std::size_t stride) {
    const auto copy = [&](Range to, std::size_t column) {
      const double* from = rows + (to.begin - i * q) * stride + column;
      for_each_run(s, to, column, [&](std::size_t offset, T* strip, std::size_t count) {
        for (std::size_t a = 0; a < count; ++a)
          strip[a] = static_cast<T>(from[(offset + a) * stride]);
      });
    };
    for (std::size_t column = 0; column < (i + 1) * q; ++column) {
      copy({std::max(i * q, column), (i + 1) * q}, column);
    }
  });
  system.complete_diagonal(team);
}

template <class T>
void emit_blocks(Team& team, const Sample& sample, const Tiles<T>& theta, const BlockSink& sink) {
  const std::size_t q = sample.states;
  team.for_each(sample.columns, [&](std::size_t task, std::size_t) {
    const std::size_t j = sample.columns - 1 - task;
    std::array<float, kMostStates * kMostStates> block{};
    for (std::size_t i = 0; i < j; ++i) {
      for (std::size_t a = 0; a < q; ++a) {
        for_each_run(theta, {j * q, (j + 1) * q}, i * q + a,
                     [&](std::size_t offset, const T* strip, std::size_t count) {
                       float* out = &block[a * q + offset];
                       for (std::size_t c = 0; c < count; ++c)
                         out[c] = static_cast<float>(strip[c]);
                     });
      }
      sink(i, j, block.data());
    }
    team.advance(1 / static_cast<double>(sample.columns));
  });
}

template <class T>
void solve_in(Team& team, const Sample& sample, double eta, const BlockSink& sink) {
  team.begin_stage("covariance");
  const LdltSystem<T> system(sample.dimension());
  {
    const Incidence z(team, sample);
    write_covariance(team, sample, z, system);
    team.begin_stage("square");
    if (squares_from_rows(size_of(sample, team, sizeof(T) == sizeof(double)))) {
      square_from_rows(team, sample, z, system);
    } else {
      system.square(team);
    }
  }
  team.begin_stage("solve");
  system.solve(team, eta);
  team.begin_stage("blocks");
  emit_blocks(team, sample, system.values(), sink);
}

template <class T>
double bytes_in(const JobSize& size) {
  const std::size_t n = size.dimension();
  const std::size_t squaring =
      squares_from_rows(size)
          ? sparse_square_numbers(size.rows, size.columns, size.states, size.threads)
          : Panel<T, 1>::numbers(ceil_div(n, kTile));
  const double building = Incidence::bytes(size.rows, n, size.entries) +
                          std::max(covariance_scratch_bytes(n, size.states, size.threads),
                                   static_cast<double>(squaring) * sizeof(T));
  return LdltSystem<T>::bytes(n) + std::max(building, LdltSystem<T>::solving_bytes(n));
}

}  // namespace

void solve_primal(Team& team, const Sample& sample, double eta, bool double_precision,
                  const BlockSink& sink) {
  (double_precision ? solve_in<double> : solve_in<float>)(team, sample, eta, sink);
}

double primal_bytes(const JobSize& size) {
  return size.double_precision ? bytes_in<double>(size) : bytes_in<float>(size);
}

}  // namespace rlscontact::detail
