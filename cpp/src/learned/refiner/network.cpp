// The embedding of the pairs goes down to a coarse image, with a quarter of the pixels and twice
// the channels. Convolutions and triangle updates take turns there, and the result goes back up.
#include "learned/refiner/network.hpp"

#include <algorithm>

#include "learned/refiner/embedding.hpp"
#include "learned/refiner/image.hpp"
#include "learned/refiner/triangle.hpp"

namespace rlscontact::detail {
namespace {

// Fills in one row of the coarse image.
void go_down(const Model& model, const Embedding& embedding, const Image& coarse, std::size_t row) {
  const Canvas& canvas = embedding.canvas();
  for (std::size_t k = 0; k < kStride; ++k) {
    const std::size_t place = row * kStride + k;
    std::vector<float> fine = embedding.row(place);
    rectify(fine);
    for (std::size_t other = 0; other < canvas.side(); ++other) {
      if (!canvas.is_pair(place, other))
        std::fill_n(&fine[other * kFineChannels], kFineChannels, 0.0F);
    }
    model.down[k].apply(fine.data(), coarse.side(), coarse.rows[row], coarse.rows[row]);
  }
}

void run_blocks(Team& team, const Model& model, const Image& coarse, std::size_t band) {
  const Convolver convolver(team, coarse, band);
  const Triangles triangles(coarse.side());
  for (std::size_t k = 0; k < kCoarseBlocks; ++k) {
    convolver.run(model.coarse_blocks[k]);
    if (k < model.triangles.size()) triangles.update(team, model.triangles[k], coarse);
    team.advance(0.8 / kCoarseBlocks);
  }
}

// Writes the log-odds of one row of pairs, from its embedding and what the coarse image adds.
void go_up(const Model& model, const Embedding& embedding, const Image& coarse, std::size_t place,
           float* out) {
  const Canvas& canvas = embedding.canvas();
  const float* const pixels = coarse.rows[place / kStride];
  std::vector<float> row(pixels, pixels + coarse.side() * kCoarseChannels);
  rectify(row);
  std::vector<float> fine = embedding.row(place);
  model.up[place % kStride].apply(row.data(), coarse.side(), fine.data(), fine.data());
  rectify(fine);
  const std::vector<float> outputs = model.exit.of(fine.data(), canvas.side());
  for (std::size_t other = 0; other < canvas.side(); ++other) {
    const std::size_t output = canvas.chain[place] == canvas.chain[other] ? 0 : 1;
    if (canvas.is_pair(place, other))
      out[canvas.column[other]] = outputs[other * model.exit.outputs + output];
  }
}

void make_symmetric(std::vector<float>& matrix, std::size_t length) {
  for (std::size_t i = 0; i < length; ++i) {
    matrix[i * length + i] = 0;
    for (std::size_t j = 0; j < i; ++j) {
      float& lower = matrix[i * length + j];
      matrix[j * length + i] = lower = (lower + matrix[j * length + i]) / 2;
    }
  }
}

}  // namespace

std::vector<float> contact_log_odds(Team& team, const Features& features, std::size_t band) {
  const Model& model = trained_model();
  const std::size_t length = features.length();
  const Canvas canvas(features.layout());
  const Embedding embedding(model, features, canvas);
  const Image coarse(canvas.is_coarse_blank, canvas.side());
  team.for_each(coarse.side(), [&](std::size_t row, std::size_t) {
    go_down(model, embedding, coarse, row);
    team.advance(0.1 / static_cast<double>(coarse.side()));
  });
  run_blocks(team, model, coarse, band);
  std::vector<float> result(length * length);
  team.for_each(canvas.side(), [&](std::size_t place, std::size_t) {
    go_up(model, embedding, coarse, place, &result[canvas.column[place] * length]);
    team.advance(0.1 / static_cast<double>(canvas.side()));
  });
  make_symmetric(result, length);
  return result;
}

double network_bytes(std::size_t length, std::size_t chains, std::size_t skips,
                     std::size_t threads) {
  // Of the coarse image, at the most.
  const std::size_t side = (length + skips * (kStride - 1)) / kStride + 2 * chains;
  // The blocks along the chain, and each thread, hold a few rows' worth of channels.
  const double rows = static_cast<double>(16 + 4 * threads) * Image::bytes(side, 1);
  return model_bytes() + Image::bytes(side, side) + Convolver::bytes(side, kBand, threads) +
         Triangles::bytes(side) + rows;
}

}  // namespace rlscontact::detail
