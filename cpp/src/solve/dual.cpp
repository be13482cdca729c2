#include "solve/dual.hpp"

#include <algorithm>
#include <array>

#include "solve/dual_system.hpp"

namespace rlscontact::detail {
namespace {

constexpr std::size_t kMostStates = state_count(Alphabet::protein);

// Columns j that share one pass over the matrix, and columns i that share one over N Z_j V_j.
constexpr std::size_t kBatch = 48;
constexpr std::size_t kSpan = 32;

std::size_t batch_count(std::size_t columns) {
  return ceil_div(columns, kBatch);
}

std::size_t batch_numbers(std::size_t columns, std::size_t side) {
  return ceil_div(columns, batch_count(columns)) * side * kTileArea;
}

std::size_t scratch_numbers(std::size_t states, std::size_t side) {
  return (kTile + 2 * kBatch * states + std::min(side * kTile, Lists::kChunk)) * kTile;
}

// Theta_ij = Re(V_i^T Z_i^T Y_j) with Y_j = N Z_j V_j, for a batch of columns j at a time. Y_j has
// a strip for each row of the sample: its real part, then its imaginary part.
template <class T>
class BlockStream {
 public:
  BlockStream(const Sample& sample, const Incidence& z, const DualColumns<T>& columns,
              const DualSystem<T>& system)
      : sample_(sample),
        rows_(z.rows_of_slot),
        columns_(columns),
        system_(system),
        q_(sample.states),
        y_(batch_numbers(sample.columns, system.side())) {}

  void run(Team& team, const BlockSink& sink) const {
    const std::size_t each = scratch_numbers(q_, system_.side());
    const Buffer<T> scratch(team.threads() * each);
    const std::size_t batches = batch_count(sample_.columns);
    for (std::size_t index = 0; index < batches; ++index) {
      const Range batch = Range{0, sample_.columns}.share(index, batches);
      team.for_each(system_.side(), [&](std::size_t tile, std::size_t thread) {
        compute_y(batch, tile, &scratch[thread * each]);
      });
      team.for_each(batch.size(), [&](std::size_t task, std::size_t thread) {
        emit_blocks(batch, batch.end - 1 - task, sink, &scratch[thread * each]);
      });
      team.advance(1 / static_cast<double>(batches));
    }
  }

 private:
  T* y(Range batch, std::size_t j) const {
    return &y_[(j - batch.begin) * system_.side() * kTileArea];
  }

  // One tile of rows of each Y_j.
  void compute_y(Range batch, std::size_t tile, T* scratch) const {
    T* const mixed = scratch;
    T* const sums = mixed + kTileArea;
    T* const row = sums + 2 * kBatch * q_ * kTile;
    const auto sums_of = [&](std::size_t j) { return sums + (j - batch.begin) * 2 * q_ * kTile; };
    std::fill(sums, sums_of(batch.end), T{0});

    for (std::size_t part = 0; part < 2; ++part) {
      for (std::size_t chunk = 0; chunk < rows_.chunks(); ++chunk) {
        const Range range = rows_.chunk(chunk);
        system_.matrix()[part].gather_row(row, tile,
                                          {range.begin / kTile, ceil_div(range.end, kTile)});
        for (std::size_t j = batch.begin; j < batch.end; ++j) {
          kernel_.add_listed(sums_of(j) + part * q_ * kTile, row, rows_.indices(),
                             rows_.starts(chunk, j * q_), q_);
        }
      }
    }
    for (std::size_t j = batch.begin; j < batch.end; ++j) {
      kernel_.mix(mixed, sums_of(j), columns_.mixer(j), 2 * q_, 2 * q_, 2 * q_);
      kernel_.transpose(y(batch, j) + tile * kTileArea, mixed, nullptr);
    }
  }

  void emit_blocks(Range batch, std::size_t j, const BlockSink& sink, T* scratch) const {
    T* const mixed = scratch;
    T* const sums = mixed + kTileArea;
    std::array<float, kMostStates * kMostStates> block{};
    for (std::size_t index = 0; index < ceil_div(j, kSpan); ++index) {
      const Range span = Range{0, j}.piece(index, kSpan);
      std::fill_n(sums, span.size() * q_ * kTile, T{0});
      for (std::size_t chunk = 0; chunk < rows_.chunks(); ++chunk) {
        kernel_.add_listed(sums, y(batch, j) + rows_.chunk(chunk).begin * kTile, rows_.indices(),
                           rows_.starts(chunk, span.begin * q_), span.size() * q_);
      }
      for (std::size_t i = span.begin; i < span.end; ++i) {
        // Re(V_i)^T and Im(V_i)^T times both parts of the sums; Theta takes Re Re - Im Im.
        kernel_.mix(mixed, sums + (i - span.begin) * q_ * kTile, columns_.mixer(i), 2 * q_, q_,
                    2 * q_);
        for (std::size_t a = 0; a < q_; ++a) {
          const T* const real = mixed + a * kTile;
          const T* const imaginary = mixed + (q_ + a) * kTile + q_;
          float* const out = &block[a * q_];
          for (std::size_t c = 0; c < q_; ++c) out[c] = static_cast<float>(real[c] - imaginary[c]);
        }
        sink(i, j, block.data());
      }
    }
  }

  const Sample& sample_;
  const Lists& rows_;
  const DualColumns<T>& columns_;
  const DualSystem<T>& system_;
  std::size_t q_;
  Buffer<T> y_;
  const TileKernels<T>& kernel_ = tile_kernels<T>();
};

template <class T>
void solve_in(Team& team, const Sample& sample, double eta, const BlockSink& sink) {
  team.begin_stage("system");
  const Incidence z(team, sample);
  const DualColumns<T> columns(team, sample, eta);
  const DualSystem<T> system(sample);
  system.build(team, z, columns);
  team.begin_stage("solve");
  system.invert(team);
  team.begin_stage("blocks");
  BlockStream<T>(sample, z, columns, system).run(team, sink);
}

}  // namespace

void solve_dual(Team& team, const Sample& sample, double eta, bool double_precision,
                const BlockSink& sink) {
  (double_precision ? solve_in<double> : solve_in<float>)(team, sample, eta, sink);
}

double dual_bytes(const JobSize& size) {
  const std::size_t side = ceil_div(size.rows + 1, kTile);
  const std::size_t streaming =
      batch_numbers(size.columns, side) + size.threads * scratch_numbers(size.states, side);
  const std::size_t numbers = size.columns * DualColumns<float>::numbers_per_column(size.states) +
                              DualSystem<float>::numbers(size) +
                              std::max(DualSystem<float>::working_numbers(size), streaming);
  return Incidence::bytes(size.rows, size.dimension(), size.entries) +
         static_cast<double>(numbers) * size.number_bytes();
}

}  // namespace rlscontact::detail
