#pragma once

// Arrays for the hot paths.

#include <algorithm>
#include <cstddef>
#include <functional>
#include <new>
#include <vector>

#include "dhnet/detail/machine/pages.hpp"

namespace dhnet::detail {

/// Takes large arrays from machine/pages.hpp, and leaves new items uninitialised, so that room that
/// is never written costs no memory.
template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class Other>
  PageAllocator(const PageAllocator<Other>& /*other*/) {}
  bool operator==(const PageAllocator&) const = default;

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bytes(count * sizeof(T))); }
  void deallocate(T* items, std::size_t count) {
    free_bytes(static_cast<void*>(items), count * sizeof(T));
  }
  void construct(T* item) { ::new (static_cast<void*>(item)) T; }
};

template <class T>
using Buffer = std::vector<T, PageAllocator<T>>;

/// Resizes without keeping or clearing the contents.
template <class T>
void make_room(Buffer<T>& buffer, std::size_t size) {
  if (size > buffer.capacity()) buffer = Buffer<T>();
  buffer.resize(size);
}

/// Lets a plain vector take `more` items. Room that is never written costs nothing, while each copy
/// touches fresh pages, so a vector of middling size grows fourfold.
template <class T>
void reserve_more(std::vector<T>& items, std::size_t more) {
  constexpr std::size_t middling = 1 << 24;
  if (items.size() + more <= items.capacity()) return;
  std::vector<T> grown;
  grown.reserve(std::max(items.size() + more, items.size() * (items.size() < middling ? 4 : 2)));
  advise_huge_pages(grown.data(), grown.capacity() * sizeof(T));
  grown.assign(items.begin(), items.end());
  items.swap(grown);
}

/// A plain vector, on huge pages if it is large.
template <class T>
std::vector<T> zeros(std::size_t size) {
  std::vector<T> items;
  reserve_more(items, size);
  items.resize(size);
  return items;
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
  // Without this, g++ finds that a function which only prefetches has no effect, and drops the
  // calls to it that it does not inline.
  __asm__ volatile("" :);
#endif
}

/// Keeps the `most` smallest items, in rising order.
template <class T, class Less = std::less<>>
void keep_least(std::vector<T>& items, std::size_t most, const Less& less = {}) {
  const auto end = items.begin() + static_cast<std::ptrdiff_t>(std::min(items.size(), most));
  std::partial_sort(items.begin(), end, items.end(), less);
  items.erase(end, items.end());
}

}  // namespace dhnet::detail
