#pragma once

// Arrays for the hot paths. They start uninitialised, so that room reserved and never written costs
// no memory. All of them share one class that holds bytes, since a std::vector for each type of
// item makes a program that calls detect() noticeably slower to compile.

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/pages.hpp"

namespace dhnet::detail {

struct BufferBytes {
  std::byte* begin = nullptr;
  std::byte* end = nullptr;
  std::size_t capacity = 0;

  BufferBytes() = default;
  BufferBytes(const BufferBytes& other) { append(other.begin, other.size()); }
  BufferBytes(BufferBytes&& other) noexcept { swap(other); }
  BufferBytes& operator=(const BufferBytes& other) {
    if (this == &other) return *this;
    end = begin;
    append(other.begin, other.size());
    return *this;
  }
  BufferBytes& operator=(BufferBytes&& other) noexcept {
    BufferBytes(std::move(other)).swap(*this);
    return *this;
  }
  ~BufferBytes() {
    if (begin != nullptr) free_bytes(begin, capacity);
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end - begin); }

  void swap(BufferBytes& other) noexcept {
    std::swap(begin, other.begin);
    std::swap(end, other.end);
    std::swap(capacity, other.capacity);
  }

  [[gnu::noinline]] void grow(std::size_t room) {
    BufferBytes grown;
    grown.begin = static_cast<std::byte*>(allocate_bytes(room));
    grown.end = std::copy(begin, end, grown.begin);
    grown.capacity = room;
    swap(grown);
  }

  void resize(std::size_t bytes) {
    if (bytes > capacity) grow(std::max(bytes, 2 * size()));
    end = begin + bytes;
  }

  void append(const void* from, std::size_t bytes) {
    if (bytes == 0) return;
    resize(size() + bytes);
    std::memcpy(end - bytes, from, bytes);
  }
};

/// As a std::vector, for items that can be copied as bytes. It takes no list of items in braces.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  using value_type = T;

  Buffer() = default;
  explicit Buffer(std::size_t count) { resize(count); }
  explicit Buffer(std::size_t count, T value) { resize(count, value); }

  [[nodiscard]] T* data() { return reinterpret_cast<T*>(bytes_.begin); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(bytes_.begin); }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] T* end() { return reinterpret_cast<T*>(bytes_.end); }
  [[nodiscard]] const T* end() const { return reinterpret_cast<const T*>(bytes_.end); }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end() - begin()); }
  [[nodiscard]] std::size_t capacity() const { return bytes_.capacity / sizeof(T); }
  [[nodiscard]] bool empty() const { return bytes_.begin == bytes_.end; }

  T& operator[](std::size_t index) { return data()[checked(index)]; }
  const T& operator[](std::size_t index) const { return data()[checked(index)]; }
  [[nodiscard]] T back() const { return (*this)[size() - 1]; }

  void clear() { bytes_.end = bytes_.begin; }
  void push_back(T value) { bytes_.append(&value, sizeof(T)); }
  void pop_back() { bytes_.end = bytes_.begin + checked(size() - 1) * sizeof(T); }
  void swap(Buffer& other) noexcept { bytes_.swap(other.bytes_); }

  void reserve(std::size_t count) {
    if (count > capacity()) bytes_.grow(bytes_for(count));
  }

  void resize(std::size_t count) {
    const std::size_t old = size();
    bytes_.resize(bytes_for(count));
    T* const items = data();
    for (std::size_t index = old; index < count; ++index) ::new (items + index) T;
  }

  void resize(std::size_t count, T value) {
    const std::size_t old = size();
    bytes_.resize(bytes_for(count));
    T* const items = data();
    for (std::size_t index = old; index < count; ++index) items[index] = value;
  }

  void assign(std::size_t count, T value) {
    clear();
    resize(count, value);
  }

 private:
  static std::size_t bytes_for(std::size_t count) {
    if (count > std::numeric_limits<std::size_t>::max() / 2 / sizeof(T)) throw std::bad_alloc();
    return count * sizeof(T);
  }

  /// It checks wherever the standard library checks the indices of a vector.
  [[nodiscard]] std::size_t checked(std::size_t index) const {
#if defined(_GLIBCXX_ASSERTIONS) || defined(_LIBCPP_DEBUG)
    if (index >= size()) std::abort();
#endif
    return index;
  }

  BufferBytes bytes_;
};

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

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
  // Without this, g++ finds that a function which only prefetches has no effect, and drops the
  // calls to it that it does not inline.
  __asm__ volatile("" :);
#endif
}

/// Keeps the `most` smallest items, in rising order.
template <class T>
void keep_least(std::vector<T>& items, std::size_t most) {
  const auto end = items.begin() + static_cast<std::ptrdiff_t>(std::min(items.size(), most));
  std::partial_sort(items.begin(), end, items.end());
  items.erase(end, items.end());
}

}  // namespace dhnet::detail
