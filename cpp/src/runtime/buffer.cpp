#include "runtime/buffer.hpp"

#include <cstdint>
#include <cstring>
#include <new>

// AddressSanitizer checks the bounds of heap blocks only.
#if defined(__linux__) && !defined(RLSCONTACT_SANITIZE)
#include <sys/mman.h>
#include <unistd.h>
#define RLSCONTACT_MMAP
#endif

namespace rlscontact::detail {
namespace {

constexpr std::align_val_t kCacheLine{64};

#ifdef RLSCONTACT_MMAP
constexpr std::size_t kLarge = std::size_t{256} << 10;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

std::size_t whole_pages(std::size_t bytes) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return (bytes + page - 1) / page * page;
}

// Maps more than was asked for, and trims it so that it starts on a huge page.
void* map_aligned(std::size_t bytes) {
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = (0 - reinterpret_cast<std::uintptr_t>(mapped)) % kHugePage;
  char* start = static_cast<char*>(mapped) + lead;
  if (lead > 0) munmap(mapped, lead);
  munmap(start + bytes, kHugePage - lead);
  madvise(start, bytes, MADV_HUGEPAGE);
  return start;
}
#endif

}  // namespace

void* allocate_zeroed(std::size_t bytes) {
#ifdef RLSCONTACT_MMAP
  if (bytes >= kLarge) return map_aligned(whole_pages(bytes));
#endif
  return std::memset(::operator new(bytes, kCacheLine), 0, bytes);
}

void Release::operator()(void* memory) const noexcept {
#ifdef RLSCONTACT_MMAP
  if (bytes >= kLarge) {
    munmap(memory, whole_pages(bytes));
    return;
  }
#endif
  ::operator delete(memory, kCacheLine);
}

}  // namespace rlscontact::detail
