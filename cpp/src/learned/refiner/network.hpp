// Stage 5, on request: a trained network turns the features into log-odds of contact.
#pragma once

#include <cstddef>
#include <vector>

#include "learned/refiner/features.hpp"
#include "runtime/team.hpp"

namespace rlscontact::detail {

inline constexpr std::size_t kBand = 48;

// L x L, symmetric, with 0 on the diagonal. No bit of it depends on the rows in a band.
std::vector<float> contact_log_odds(Team& team, const Features& features, std::size_t band = kBand);

// What that allocates, beyond the features and its result.
double network_bytes(std::size_t length, std::size_t chains, std::size_t skips,
                     std::size_t threads);

}  // namespace rlscontact::detail
