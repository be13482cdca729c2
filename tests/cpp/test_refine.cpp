// The refiner's kernels against plain loops, and its bands against one pass over the whole map.
#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <sstream>

#include "api/internals.hpp"
#include "check.hpp"
#include "families.hpp"
#include "learned/refiner/canvas.hpp"
#include "learned/refiner/image.hpp"
#include "learned/refiner/network.hpp"
#include "learned/refiner/triangle.hpp"
#include "rlscontact/alignment.hpp"
#include "rlscontact/errors.hpp"
#include "simd/kernels.hpp"

using namespace rlscontact;
using namespace rlscontact::detail;

namespace {

std::vector<float> noise(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<float> values(count);
  for (float& value : values) value = static_cast<float>(random() % 2001) / 1000 - 1;
  return values;
}

Layer zero_layer(std::size_t inputs, std::size_t outputs) {
  Layer layer{inputs, outputs, Buffer<float>(inputs * outputs), Buffer<float>(outputs)};
  std::fill_n(layer.weights.data(), inputs * outputs, 0.0F);
  std::fill_n(layer.bias.data(), outputs, 0.0F);
  return layer;
}

Options refining(int threads = 1) {
  Options options;
  options.refine = true;
  options.threads = threads;
  return options;
}

}  // namespace

TEST(a_linear_layer_matches_plain_loops) {
  const std::size_t inputs = 5, step = 2, stride = 11, outputs = 48;
  const auto weights = noise(inputs * outputs, 1), bias = noise(outputs, 2);
  for (std::size_t pixels = 1; pixels <= 21; ++pixels) {
    const auto in = noise(pixels * stride, 3), addend = noise(pixels * outputs, 4);
    std::vector<float> sum(addend.size());
    kernels().linear({in.data(), stride, step, inputs, pixels, weights.data(), outputs, bias.data(),
                      addend.data(), sum.data()});
    for (std::size_t at = 0; at < sum.size(); ++at) {
      double expected = bias[at % outputs] + addend[at];
      for (std::size_t k = 0; k < inputs; ++k)
        expected += in[at / outputs * stride + k * step] * weights[k * outputs + at % outputs];
      CHECK_NEAR(sum[at], expected, 1e-5);
    }
  }
}

// Training takes its convolutions from the same kernel, so PyTorch's result does not check it.
TEST(winograd_matches_plain_loops) {
  constexpr std::size_t channels = kCoarseChannels, side = 23;
  const auto taps = noise(9 * channels * channels, 1), bias = noise(channels, 2);
  std::vector<std::uint8_t> is_blank(side);
  is_blank[9] = 1;
  const Image image(is_blank, side);
  const auto pixels = noise(side * side * channels, 3);
  std::copy(pixels.begin(), pixels.end(), image.memory.data());

  const auto plain = [&](const std::vector<float>& in) {
    std::vector<float> out(in.size());
    for (std::size_t at = 0; at < side * side; ++at) {
      std::copy(bias.begin(), bias.end(), &out[at * channels]);
      for (std::size_t k = 0; k < 9 * channels; ++k) {
        const std::size_t i = at / side + k / channels / 3 - 1,
                          j = at % side + k / channels % 3 - 1;
        if (i >= side || j >= side || is_blank[i] != 0 || is_blank[j] != 0) continue;
        const float x = std::max(in[(i * side + j) * channels + k % channels], 0.0F);
        for (std::size_t c = 0; c < channels; ++c)
          out[at * channels + c] += x * taps[k * channels + c];
      }
    }
    return out;
  };
  Team team(2);
  Convolver(team, image, 8)
      .run({Filter(taps.data(), bias.data()), Filter(taps.data(), bias.data())});
  const std::vector<float> added = plain(plain(pixels));
  const float largest = *std::max_element(added.begin(), added.end());
  for (std::size_t k = 0; k < pixels.size(); ++k) {
    const bool counts = is_blank[k / channels / side] == 0 && is_blank[k / channels % side] == 0;
    CHECK_NEAR(image.memory[k], pixels[k] + (counts ? added[k] : 0), 1e-5 * largest);
  }
}

TEST(a_triangle_update_hears_from_no_more_neighbours_than_there_is_room_for) {
  const TriangleLayers layers{zero_layer(kCoarseChannels, 3 * kPaths),
                              zero_layer(2 * kPaths, kCoarseChannels)};
  layers.legs.bias[0] = layers.legs.bias[kPaths] = 2;  // Each k adds 1 to the first path,
  layers.legs.bias[2 * kPaths] = 30;                   // is surely near,
  layers.exit.weights[0] = 1;                          // and shows in the first channel.
  Team team(2);
  for (const auto& [side, heard] : {std::pair<std::size_t, float>(20, 20), {36, 35}, {100, 35}}) {
    const std::vector<std::uint8_t> is_blank(side);
    const Image image(is_blank, side);
    std::fill_n(image.memory.data(), side * side * kCoarseChannels, 0.0F);
    Triangles(side).update(team, layers, image);
    CHECK_NEAR(image.rows[side - 1][0], heard, 1e-3);
  }
}

TEST(the_summary_of_a_block_matches_plain_loops) {
  const auto block = noise(kResidues * kResidues, 1);
  std::array<ColumnTerms, 2> terms{};
  for (unsigned side = 0; side < 2; ++side) {
    const auto values = noise(kResidues * (2 + kDescriptors), 2 + side);
    const float* next = values.data();
    for (std::size_t a = 0; a < kResidues; ++a) {
      terms[side].frequency[a] = (1 + *next++) / kResidues;
      terms[side].rarity[a] = 1 + *next++;
      for (std::size_t d = 0; d < kDescriptors; ++d) terms[side].descriptors[a][d] = *next++;
    }
  }
  const auto& [left, right] = terms;
  BlockSummary summary;
  kernels().summarize(block.data(), left, right, summary);

  double relative = 0, avoided = 0, projected = 0;
  for (std::size_t at = 0; at < block.size(); ++at) {
    const std::size_t a = at / kResidues, c = at % kResidues;
    double centred = 0;
    for (std::size_t k = 0; k < block.size(); ++k) {
      centred += ((k / kResidues == a ? 1.0 : 0.0) - left.frequency[a]) * block[k] *
                 ((k % kResidues == c ? 1.0 : 0.0) - right.frequency[c]);
    }
    (centred < 0 ? avoided : relative) += centred * centred * left.rarity[a] * right.rarity[c];
    projected += left.descriptors[a][1] * centred * right.descriptors[c][kDescriptors - 1];
    if (a == c) CHECK_NEAR(summary.diagonal[a], centred, 1e-5);
  }
  CHECK_NEAR(summary.total, std::accumulate(block.begin(), block.end(), 0.0), 1e-4);
  CHECK_NEAR(summary.relative, relative + avoided, 1e-3);
  CHECK_NEAR(summary.avoided, avoided, 1e-3);
  CHECK_NEAR(summary.projection[1][kDescriptors - 1], projected, 1e-4);
}

TEST(no_coarse_pixel_spans_a_skip_or_two_chains) {
  Options options;
  options.positions = {1, 3, 4, 9, 10, 11, 20, 22};
  options.chains = {0, 0, 0, 0, 0, 0, 1, 1};
  const Canvas canvas(Layout(options, 8));
  CHECK((canvas.column == std::vector<std::size_t>{0, 0, 1, 2, 3, 4, 5, 5, 5, 5, 6, 6, 7, 7}));
  CHECK((canvas.chain == std::vector<std::size_t>{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1}));
  CHECK((canvas.is_blank == std::vector<std::uint8_t>{0, 1, 0, 0, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1}));
  CHECK((canvas.is_coarse_blank == std::vector<std::uint8_t>{0, 0, 0, 0, 1, 0, 0}));
}

TEST(bands_of_any_height_give_the_same_bits) {
  const Family family(60, 43);
  const auto compare_bands = [](Team& team, const Features& features) {
    std::vector<float> whole = contact_log_odds(team, features);
    CHECK(*std::min_element(whole.begin(), whole.end()) < -1);
    for (const std::size_t band : {4, 12}) CHECK(contact_log_odds(team, features, band) == whole);
    return whole;
  };
  run_stages(family.view, refining(2), {compare_bands});
}

TEST(the_network_needs_few_bytes_for_each_pair_of_a_long_protein) {
  CHECK(network_bytes(3000, 1, 0, 8) < 3000.0 * 3000 * 104);
}

TEST(only_the_refiner_has_probabilities_between_chains) {
  std::istringstream text("#4,3\t1,1\n>a\nACDEFGH\n>b\nCCDEYGH\n>c\nACKEFGW\n");
  const Alignment alignment = read_alignment(text);
  const Options options = options_for(alignment);
  const Prediction prediction = predict(alignment.view(), options);
  CHECK(prediction.scores == predict(alignment.view()).scores);
  CHECK(prediction.probabilities[3] > 0 && prediction.probabilities[3] < 1);
  CHECK(std::isnan(prediction.probabilities[4]));
  const float between = predict(alignment, refining()).probabilities[4];
  CHECK(between > 0 && between < 1);
}

TEST(a_numbering_must_cover_the_columns) {
  const Family family(5, 8);
  Options options;
  options.positions = {1, 2, 3};
  CHECK_THROWS(std::invalid_argument, "one entry for each column", predict(family.view, options));
}
