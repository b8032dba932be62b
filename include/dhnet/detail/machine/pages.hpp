#pragma once

// Large arrays get a mapping of their own on Linux's huge pages, which spare TLB misses and page
// faults. With operator new instead, a search of 12 million edges took a fifth longer.

#include <cstddef>
#include <cstdint>
#include <new>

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

/// Asks for huge pages within memory that came from elsewhere.
inline void advise_huge_pages(void* address, std::size_t bytes) {
  const std::size_t lead = (0 - reinterpret_cast<std::uintptr_t>(address)) % huge_page;
  if (bytes >= lead + huge_page)
    madvise(static_cast<std::byte*>(address) + lead, (bytes - lead) / huge_page * huge_page,
            MADV_HUGEPAGE);
}

inline void* allocate_bytes(std::size_t bytes) {
  return bytes < huge_page / 2 ? ::operator new(bytes) : map_pages(bytes);
}

inline void free_bytes(void* address, std::size_t bytes) {
  if (bytes < huge_page / 2) return ::operator delete(address);
  const std::size_t size = round_up(bytes, huge_page);
  munmap(mark_usable(address, size, true), size);
}

}  // namespace dhnet::detail

#else

namespace dhnet::detail {

inline void advise_huge_pages(void* /*address*/, std::size_t /*bytes*/) {}
inline void* allocate_bytes(std::size_t bytes) { return ::operator new(bytes); }
inline void free_bytes(void* address, std::size_t /*bytes*/) { ::operator delete(address); }

}  // namespace dhnet::detail

#endif
