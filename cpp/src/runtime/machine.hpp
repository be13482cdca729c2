// What this process may use of the machine, container limits included.
#pragma once

#include <cstddef>
#include <string>

namespace rlscontact::detail {

// `root` is put before /proc and /sys, for tests.

// OMP_NUM_THREADS, or else the `cores` of the affinity mask, cut down to the container's quota.
std::size_t default_threads(int cores, const std::string& root = "");

// Bytes that can still be allocated without swapping or being killed.
std::size_t available_memory(const std::string& root = "");

}  // namespace rlscontact::detail
