#pragma once

// Memory on Linux's huge pages. They spare most TLB misses in large arrays, and most page faults,
// which on a virtual machine can cost a short search a quarter of its time. A large array gets its
// own mapping, so that it returns to the system at once. Middling ones share pages, but only within
// a search, since one that outlived its neighbours would keep their whole page alive.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#if defined(__linux__) && !defined(DHNET_NO_HUGE_PAGES)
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

inline void unmap_pages(void* address, std::size_t bytes) {
  const std::size_t size = round_up(bytes, huge_page);
  munmap(mark_usable(address, size, true), size);
}

/// While one exists, its thread's middling arrays share pages, so none of them should be kept. A
/// page is handed out from front to back. It begins with the count of its users, and whichever
/// thread is the last unmaps it.
class SharedPages {
 public:
  /// Shared arrays lie this far past a multiple of `line`, and the others on one.
  static constexpr std::size_t line = 128;
  static constexpr std::size_t shift = line / 2;

  /// One within another does nothing, since a fresh page would have to be cleared.
  SharedPages() {
    if (current() == nullptr) current() = this;
  }
  SharedPages(const SharedPages&) = delete;
  SharedPages& operator=(const SharedPages&) = delete;
  ~SharedPages() {
    if (current() == this) current() = nullptr;
    release(page_);
  }

  static SharedPages*& current() {
    thread_local SharedPages* pages = nullptr;
    return pages;
  }

  void* take(std::size_t bytes) {
    if (page_ == nullptr || used_ + room_for(bytes) > huge_page) {
      std::byte* fresh = map_pages(huge_page);
      new (fresh) Users(1);
      mark_usable(fresh + shift, huge_page - shift, false);
      release(std::exchange(page_, fresh));
      used_ = shift;
    } else if (users(page_) == 1) {
      used_ = shift;
    }
    ++users(page_);
    return mark_usable(page_ + std::exchange(used_, used_ + room_for(bytes)), bytes, true);
  }

  /// Scratch arrays mostly end in reverse order, and then their room is used again.
  static void give_back(void* address, std::size_t bytes) {
    SharedPages* own = current();
    if (own != nullptr && own->page_ != nullptr &&
        static_cast<std::byte*>(address) + room_for(bytes) == own->page_ + own->used_)
      own->used_ -= room_for(bytes);
    release(mark_usable(address, bytes, false));
  }

 private:
  using Users = std::atomic<std::size_t>;

  /// A gap after each array lets AddressSanitizer see a write past its end.
  static std::size_t room_for(std::size_t bytes) { return round_up(bytes + 1, line); }

  static Users& users(std::byte* page) { return *std::launder(reinterpret_cast<Users*>(page)); }

  static void release(void* address) {
    if (address == nullptr) return;
    std::byte* page =
        static_cast<std::byte*>(address) - reinterpret_cast<std::uintptr_t>(address) % huge_page;
    if (--users(page) == 0) unmap_pages(page, huge_page);
  }

  std::byte* page_ = nullptr;
  std::size_t used_ = 0;
};

inline constexpr std::size_t least_shared_bytes = 16 << 10;

inline void* allocate_bytes(std::size_t bytes) {
  if (bytes < least_shared_bytes) return ::operator new(bytes);
  if (bytes >= huge_page / 2) return map_pages(bytes);
  if (SharedPages* pages = SharedPages::current()) return pages->take(bytes);
  return ::operator new(bytes, std::align_val_t(SharedPages::line));
}

inline void free_bytes(void* address, std::size_t bytes) {
  if (bytes < least_shared_bytes) return ::operator delete(address);
  if (bytes >= huge_page / 2) return unmap_pages(address, bytes);
  if (reinterpret_cast<std::uintptr_t>(address) % SharedPages::line == SharedPages::shift)
    return SharedPages::give_back(address, bytes);
  ::operator delete(address, std::align_val_t(SharedPages::line));
}

}  // namespace dhnet::detail

#else

namespace dhnet::detail {

class [[maybe_unused]] SharedPages {};

inline void advise_huge_pages(void* /*address*/, std::size_t /*bytes*/) {}
inline void* allocate_bytes(std::size_t bytes) { return ::operator new(bytes); }
inline void free_bytes(void* address, std::size_t /*bytes*/) { ::operator delete(address); }

}  // namespace dhnet::detail

#endif
