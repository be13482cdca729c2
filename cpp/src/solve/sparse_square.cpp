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
  RowTimesCovariance(Team& team, const Sample& sample, const Incidence& z,
                     const Reduction& reduction)
      : sample_(sample),
        z_(z),
        reduction_(reduction),
        q_(sample.states),
        tables_(sample.columns * 3 * q_ * q_) {
    team.for_each(sample.columns, [&](std::size_t i, std::size_t) { tabulate(i); });
  }

  void run(const LdltSystem<T>& system, std::size_t tile_row, T* scratch) const {
    const std::size_t numbers = round_up(sample_.dimension(), kTile) * kTile;
    T* const x = scratch;
    T* const by_slot = x + numbers;
    T* const product = by_slot + numbers;
    T* const by_row = product + numbers;
    const std::size_t strips = std::min((tile_row + 1) * kTile, reduction_.dimension());
    const std::size_t columns = reduction_.source(strips - 1) / q_ + 1;

    system.values().gather_row(x, tile_row, {0, system.side()});
    for (std::size_t i = 0; i < sample_.columns; ++i) {
      const Range own = reduction_.of_column(i);
      kernel_.mix(by_slot + at(i), x + own.begin * kTile, table(i, kToSlots), q_, own.size(), q_);
    }
    times_slot_covariance(product, columns * q_, by_slot, by_row);

    for (std::size_t i = 0; i < columns; ++i) {
      const Range own = reduction_.of_column(i);
      const std::size_t outputs = round_up(own.size(), 4);
      kernel_.mix(by_slot, product + at(i), table(i, kToStates), q_, q_, outputs);
      kernel_.mix(product + at(i), x + own.begin * kTile, table(i, kExcess), q_, own.size(),
                  outputs);
      for (std::size_t k = 0; k < std::min(own.end, strips) - own.begin; ++k) {
        T* const out = &system.squared().at(tile_row * kTile, own.begin + k);
        const T* const first = by_slot + k * kTile;
        const T* const second = product + at(i) + k * kTile;
        for (std::size_t r = 0; r < kTile; ++r) out[r] = first[r] + second[r];
      }
    }
  }

 private:
  enum Table { kToSlots, kToStates, kExcess };

  T* table(std::size_t i, Table which) const { return &tables_[(3 * i + which) * q_ * q_]; }
  std::size_t at(std::size_t column) const { return column * q_ * kTile; }

  // Q_i^T B_i^T, its transpose, and Q_i^T D_i Q_i.
  void tabulate(std::size_t i) const {
    for (std::size_t a = 0; a < q_; ++a) {
      const std::size_t k = reduction_.index(i * q_ + a) - reduction_.of_column(i).begin;
      for (std::size_t slot = 0; slot < q_; ++slot) {
        const auto entry = static_cast<T>(sample_.basis(i, slot, a) * reduction_.value(i * q_ + a));
        table(i, kToSlots)[k * q_ + slot] += entry;
        table(i, kToStates)[slot * q_ + k] += entry;
      }
    }
    const auto excess = reduction_.reduce_block(
        i, [&](std::size_t a, std::size_t c) { return sample_.diagonal_excess(i, a, c); });
    std::transform(excess.begin(), excess.end(), table(i, kExcess), [](double x) { return T(x); });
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
  const Reduction& reduction_;
  std::size_t q_;
  Buffer<T> tables_;
  const TileKernels<T>& kernel_ = tile_kernels<T>();
};

}  // namespace

template <class T>
void square_from_rows(Team& team, const Sample& sample, const Incidence& z,
                      const Reduction& reduction, const LdltSystem<T>& system) {
  const RowTimesCovariance<T> multiplier(team, sample, z, reduction);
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

template void square_from_rows(Team&, const Sample&, const Incidence&, const Reduction&,
                               const LdltSystem<float>&);
template void square_from_rows(Team&, const Sample&, const Incidence&, const Reduction&,
                               const LdltSystem<double>&);

}  // namespace rlscontact::detail
