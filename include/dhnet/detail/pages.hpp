#pragma once

// Memory on Linux's huge pages. They spare most TLB misses in large arrays, and most page faults,
// which on a virtual machine can cost a short search a quarter of its time. A large array gets its
// own mapping, so that it returns to the system at once; middling ones share pages.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(DHNET_NO_HUGE_PAGES)
#include <sys/mman.h>

namespace dhnet::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// `bytes` is a multiple of the page. Older kernels do not align a mapping by themselves.
inline std::byte* map_pages(std::size_t bytes) {
  void* map =
      mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (map == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(map);
  const std::size_t lead = round_up(address, huge_page) - address;
  std::byte* start = static_cast<std::byte*>(map) + lead;
  if (lead > 0) munmap(map, lead);
  munmap(start + bytes, huge_page - lead);
  madvise(start, bytes, MADV_HUGEPAGE);
  return start;
}

/// Hands out one thread's current page from front to back. A page begins with the count of its
/// users, and whichever thread is the last unmaps it.
class SharedPages {
 public:
  /// The calling thread's. It has no destructor, since static objects free memory after that.
  static SharedPages& own() {
    thread_local SharedPages pages;
    return pages;
  }

  void* take(std::size_t bytes) {
    if (page_ == nullptr || used_ + bytes > huge_page) {
      thread_local const ThreadEnd thread_end;
      std::byte* fresh = map_pages(huge_page);
      new (fresh) Users(1);
      release(std::exchange(page_, fresh));
      used_ = line;
    } else if (users(page_) == 1) {
      used_ = line;
    }
    ++users(page_);
    return page_ + std::exchange(used_, used_ + round_up(bytes, line));
  }

  /// Scratch arrays mostly end in reverse order, and then their room is used again.
  void give_back(void* address, std::size_t bytes) {
    const std::size_t size = round_up(bytes, line);
    if (page_ != nullptr && static_cast<std::byte*>(address) + size == page_ + used_) used_ -= size;
    release(address);
  }

 private:
  struct ThreadEnd {
    ~ThreadEnd() { release(std::exchange(own().page_, nullptr)); }
  };
  using Users = std::atomic<std::size_t>;
  static constexpr std::size_t line = 128;

  static Users& users(std::byte* page) { return *std::launder(reinterpret_cast<Users*>(page)); }

  static void release(void* address) {
    if (address == nullptr) return;
    std::byte* page =
        static_cast<std::byte*>(address) - reinterpret_cast<std::uintptr_t>(address) % huge_page;
    if (--users(page) == 0) munmap(page, huge_page);
  }

  std::byte* page_ = nullptr;
  std::size_t used_ = 0;
};

inline constexpr std::size_t least_shared_bytes = 16 << 10;

inline void* allocate_bytes(std::size_t bytes) {
  if (bytes < least_shared_bytes) return ::operator new(bytes);
  if (bytes >= huge_page / 2) return map_pages(round_up(bytes, huge_page));
  return SharedPages::own().take(bytes);
}

inline void free_bytes(void* address, std::size_t bytes) {
  if (bytes < least_shared_bytes) return ::operator delete(address);
  if (bytes < huge_page / 2) return SharedPages::own().give_back(address, bytes);
  munmap(address, round_up(bytes, huge_page));
}

}  // namespace dhnet::detail

#else

namespace dhnet::detail {

inline void* allocate_bytes(std::size_t bytes) { return ::operator new(bytes); }
inline void free_bytes(void* address, std::size_t /*bytes*/) { ::operator delete(address); }

}  // namespace dhnet::detail

#endif
