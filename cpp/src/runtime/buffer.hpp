// Zeroed, cache-aligned memory for the large arrays.
#pragma once

#include <cstddef>
#include <memory>

namespace rlscontact::detail {

struct Release {
  std::size_t bytes = 0;
  void operator()(void* memory) const noexcept;
};

// Large blocks come straight from the system, in huge pages where it has them: they cost few page
// faults, and go back at once when freed, which keeps the memory estimate true.
void* allocate_zeroed(std::size_t bytes);

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t count)
      : memory_(allocate_zeroed(count * sizeof(T)), Release{count * sizeof(T)}) {}

  T* data() const { return static_cast<T*>(memory_.get()); }
  T& operator[](std::size_t index) const { return data()[index]; }

 private:
  std::unique_ptr<void, Release> memory_{nullptr, Release{}};
};

}  // namespace rlscontact::detail
