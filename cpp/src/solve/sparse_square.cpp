#include "solve/sparse_square.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace rlscontact::detail {
namespace {

std::size_t strips_for_thread(std::size_t rows, std::size_t dimension) {
  return 3 * round_up(dimension, kTile) + std::min(rows + 1, Lists::kChunk);
}

// Multiplies one row of tiles of S, X, by S from the right.
template <class T>
class RowTimesCovariance {
 public:
  RowTimesCovariance(const Sample& sample, const Incidence& z)
      : sample_(sample), z_(z), q_(sample.states), tables_(sample.columns * 3 * q_ * q_) {
    for (std::size_t i = 0; i < sample.columns; ++i) {
      for (std::size_t a = 0; a < q_; ++a) {
        for (std::size_t c = 0; c < q_; ++c) {
          table(i, kToSlots)[a * q_ + c] = static_cast<T>(sample.basis(i, c, a));
          table(i, kToStates)[a * q_ + c] = static_cast<T>(sample.basis(i, a, c));
          table(i, kExcess)[a * q_ + c] = static_cast<T>(sample.diagonal_excess(i, a, c));
        }
      }
    }
  }

  void run(const LdltSystem<T>& system, std::size_t tile_row, T* scratch) const {
    const std::size_t numbers = system.side() * kTileArea;
    T* const x = scratch;
    T* const by_slot = x + numbers;
    T* const product = by_slot + numbers;
    T* const by_row = product + numbers;
    const std::size_t strips = (tile_row + 1) * kTile;
    const std::size_t columns = std::min(sample_.columns, ceil_div(strips, q_));

    system.values().gather_row(x, tile_row, {0, system.side()});
    for (std::size_t i = 0; i < sample_.columns; ++i) mix(by_slot + at(i), x + at(i), i, kToSlots);
    times_slot_covariance(product, columns * q_, by_slot, by_row);

    for (std::size_t i = 0; i < columns; ++i) {
      mix(by_slot, product + at(i), i, kToStates);
      mix(product + at(i), x + at(i), i, kExcess);
      for (std::size_t a = 0; a < q_ && i * q_ + a < strips; ++a) {
        T* const out = &system.squared().at(tile_row * kTile, i * q_ + a);
        const T* const first = by_slot + a * kTile;
        const T* const second = product + at(i) + a * kTile;
        for (std::size_t r = 0; r < kTile; ++r) out[r] = first[r] + second[r];
      }
    }
  }

 private:
  enum Table { kToSlots, kToStates, kExcess };

  T* table(std::size_t i, Table which) const { return &tables_[(3 * i + which) * q_ * q_]; }
  std::size_t at(std::size_t column) const { return column * q_ * kTile; }
  void mix(T* out, const T* in, std::size_t i, Table which) const {
    kernel_.mix(out, in, table(i, which), q_, q_, q_);
  }

  // In double: its error is the same for every row, so it would not average out.
  std::array<T, kTile> times_slot_means(const T* in) const {
    std::array<double, kTile> sum{};
    for (const double weight : sample_.slot_means()) {
      for (std::size_t r = 0; r < kTile; ++r) sum[r] += weight * in[r];
      in += kTile;
    }
    std::array<T, kTile> rounded{};
    std::transform(sum.begin(), sum.end(), rounded.begin(), [](double x) { return T(x); });
    return rounded;
  }

  // out = in Cov(z) = the sum over rows of share * (in z - in mean(z)) z^T, for the first slots.
  void times_slot_covariance(T* out, std::size_t slots, const T* in, T* by_row) const {
    const std::array<T, kTile> mean = times_slot_means(in);
    std::fill_n(out, slots * kTile, T{0});
    const Lists& slots_of_row = z_.slots_of_row;
    for (std::size_t part = 0; part < z_.rows_of_slot.chunks(); ++part) {
      const Range rows = z_.rows_of_slot.chunk(part);
      std::fill_n(by_row, rows.size() * kTile, T{0});
      for (std::size_t chunk = 0; chunk < slots_of_row.chunks(); ++chunk) {
        kernel_.add_listed(by_row, in + slots_of_row.chunk(chunk).begin * kTile,
                           slots_of_row.indices(), slots_of_row.starts(chunk, rows.begin),
                           rows.size());
      }
      for (std::size_t p = rows.begin; p < rows.end; ++p) {
        T* const strip = by_row + (p - rows.begin) * kTile;
        const auto entry = static_cast<T>(sample_.entry(p));
        const auto weight = static_cast<T>(sample_.share(p) * sample_.entry(p));
        for (std::size_t r = 0; r < kTile; ++r) strip[r] = weight * (entry * strip[r] - mean[r]);
      }
      kernel_.add_listed(out, by_row, z_.rows_of_slot.indices(), z_.rows_of_slot.starts(part, 0),
                         slots);
    }
  }

  const Sample& sample_;
  const Incidence& z_;
  std::size_t q_;
  Buffer<T> tables_;
  const TileKernels<T>& kernel_ = tile_kernels<T>();
};

}  // namespace

template <class T>
void square_from_rows(Team& team, const Sample& sample, const Incidence& z,
                      const LdltSystem<T>& system) {
  const RowTimesCovariance<T> multiplier(sample, z);
  const std::size_t numbers = strips_for_thread(sample.rows, sample.dimension()) * kTile;
  const Buffer<T> scratch(team.threads() * numbers);
  team.for_each(system.side(), [&](std::size_t task, std::size_t thread) {
    multiplier.run(system, system.side() - 1 - task, &scratch[thread * numbers]);
    team.advance(1 / static_cast<double>(system.side()));
  });
}

std::size_t sparse_square_numbers(std::size_t rows, std::size_t columns, std::size_t states,
                                  std::size_t threads) {
  return threads * strips_for_thread(rows, columns * states) * kTile +
         columns * 3 * states * states;
}

template void square_from_rows(Team&, const Sample&, const Incidence&, const LdltSystem<float>&);
template void square_from_rows(Team&, const Sample&, const Incidence&, const LdltSystem<double>&);

}  // namespace rlscontact::detail
