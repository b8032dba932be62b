#pragma once

// Large arrays get a mapping of their own on Linux's huge pages, which spare TLB misses and page
// faults. With operator new instead, a search of 12 million edges took a fifth longer.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <new>
#include <span>

#ifdef __linux__
#include <sys/mman.h>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif

namespace dhnet::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// Tells AddressSanitizer, if it is on, whether these bytes may be touched.
inline void* mark_usable(void* address, [[maybe_unused]] std::size_t bytes,
                         [[maybe_unused]] bool usable) {
#ifdef ASAN_POISON_MEMORY_REGION
  ASAN_UNPOISON_MEMORY_REGION(address, usable ? bytes : 0);
  ASAN_POISON_MEMORY_REGION(address, usable ? 0 : bytes);
#endif
  return address;
}

/// Whole huge pages, of which the first `bytes` will be used. Older kernels do not align a mapping
/// by themselves. A last page that is mostly unused stays in small pages.
inline std::byte* map_pages(std::size_t bytes) {
  const std::size_t size = round_up(bytes, huge_page);
  void* map =
      mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (map == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(map);
  const std::size_t lead = round_up(address, huge_page) - address;
  std::byte* start = static_cast<std::byte*>(map) + lead;
  if (lead > 0) munmap(map, lead);
  munmap(start + size, huge_page - lead);
  madvise(start, (bytes + huge_page / 2) / huge_page * huge_page, MADV_HUGEPAGE);
  mark_usable(start + bytes, size - bytes, false);
  return start;
}

inline void unmap_pages(std::span<std::byte> mapping) {
  munmap(mark_usable(mapping.data(), mapping.size(), true), mapping.size());
}

/// Asks for huge pages within memory that came from elsewhere.
inline void advise_huge_pages(void* address, std::size_t bytes) {
  const std::size_t lead = (0 - reinterpret_cast<std::uintptr_t>(address)) % huge_page;
  if (bytes >= lead + huge_page)
    madvise(static_cast<std::byte*>(address) + lead, (bytes - lead) / huge_page * huge_page,
            MADV_HUGEPAGE);
}

/// While one lives, the mappings that were freed last are kept for the next arrays of their size,
/// since the kernel must clear a fresh one. The room of all that live adds up.
class SparePages {
 public:
  explicit SparePages(std::size_t room) : room_(room) {
    const std::lock_guard lock(mutex);
    total_room += room_;
  }
  SparePages(const SparePages&) = delete;
  SparePages& operator=(const SparePages&) = delete;
  ~SparePages() {
    std::unique_lock lock(mutex);
    total_room -= room_;
    trim(lock);
  }

  /// Null if none has this size.
  static std::byte* take(std::size_t size) {
    const std::lock_guard lock(mutex);
    for (std::size_t at = count; at-- > 0;) {
      if (kept[at].size() == size) return remove(at).data();
    }
    return nullptr;
  }

  /// Returns whether it takes the mapping over.
  static bool keep(std::span<std::byte> mapping) {
    std::unique_lock lock(mutex);
    if (mapping.size() > total_room / 2) return false;
    mark_usable(mapping.data(), mapping.size(), false);
    kept[count++] = mapping;
    held += mapping.size();
    trim(lock);
    return true;
  }

 private:
  static std::span<std::byte> remove(std::size_t at) {
    std::rotate(&kept[at], &kept[at] + 1, kept.data() + count);
    held -= kept[--count].size();
    return kept[count];
  }

  static void trim(std::unique_lock<std::mutex>& lock) {
    for (; held > total_room || count == kept.size(); lock.lock()) {
      const std::span<std::byte> oldest = remove(0);
      lock.unlock();
      unmap_pages(oldest);
    }
  }

  std::size_t room_;
  static inline std::mutex mutex;
  static inline std::size_t total_room = 0;
  static inline std::size_t held = 0;
  static inline std::size_t count = 0;
  static inline std::array<std::span<std::byte>, 16> kept;
};

inline void* allocate_bytes(std::size_t bytes) {
  if (bytes < huge_page / 2) return ::operator new(bytes);
  std::byte* const spare = SparePages::take(round_up(bytes, huge_page));
  return spare != nullptr ? mark_usable(spare, bytes, true) : map_pages(bytes);
}

inline void free_bytes(void* address, std::size_t bytes) {
  if (bytes < huge_page / 2) return ::operator delete(address);
  const std::span mapping(static_cast<std::byte*>(address), round_up(bytes, huge_page));
  if (!SparePages::keep(mapping)) unmap_pages(mapping);
}

}  // namespace dhnet::detail

#else

namespace dhnet::detail {

struct SparePages {
  explicit SparePages(std::size_t /*room*/) {}
};

inline void advise_huge_pages(void* /*address*/, std::size_t /*bytes*/) {}
inline void* allocate_bytes(std::size_t bytes) { return ::operator new(bytes); }
inline void free_bytes(void* address, std::size_t /*bytes*/) { ::operator delete(address); }

}  // namespace dhnet::detail

#endif
