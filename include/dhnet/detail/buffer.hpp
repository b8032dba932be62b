#pragma once

// Large arrays that are read at random. They start uninitialised, so that room reserved and never
// written costs no memory, and they ask Linux for huge pages, which spares most TLB misses.

#include <cstddef>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace dhnet::detail {

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class Other>
  explicit BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
#ifdef __linux__
    // Mapped directly, so that a freed array returns to the system at once.
    if (const std::size_t bytes = mapped_bytes(count)) {
      void* map = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (map == MAP_FAILED) throw std::bad_alloc();
      madvise(map, bytes, MADV_HUGEPAGE);
      return static_cast<T*>(map);
    }
#endif
    return static_cast<T*>(::operator new(count * sizeof(T)));
  }

  void deallocate(T* items, [[maybe_unused]] std::size_t count) {
#ifdef __linux__
    if (const std::size_t bytes = mapped_bytes(count)) {
      munmap(items, bytes);
      return;
    }
#endif
    ::operator delete(items);
  }

  template <class Item>
  void construct(Item* item) {
    ::new (static_cast<void*>(item)) Item;
  }

  bool operator==(const BufferAllocator&) const = default;

 private:
  static std::size_t mapped_bytes(std::size_t count) {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    const std::size_t bytes = count * sizeof(T);
    return bytes < huge_page / 2 ? 0 : (bytes + huge_page - 1) / huge_page * huge_page;
  }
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
