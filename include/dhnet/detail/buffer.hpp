#pragma once

// Arrays for the hot paths. They start uninitialised, so that room reserved and never written costs
// no memory.

#include <cstddef>
#include <new>
#include <vector>

#include "dhnet/detail/pages.hpp"

namespace dhnet::detail {

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class Other>
  explicit BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bytes(count * sizeof(T))); }
  void deallocate(T* items, std::size_t count) { free_bytes(items, count * sizeof(T)); }

  template <class Item>
  void construct(Item* item) {
    ::new (static_cast<void*>(item)) Item;
  }

  bool operator==(const BufferAllocator&) const = default;
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

/// Resizes without keeping or clearing the contents.
template <class T>
void make_room(Buffer<T>& buffer, std::size_t size) {
  if (size > buffer.capacity()) buffer = Buffer<T>();
  buffer.resize(size);
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
#endif
}

}  // namespace dhnet::detail
