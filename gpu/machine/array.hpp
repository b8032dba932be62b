#pragma once

// Arrays in the machine's memory. Copies share the items, so a turn captures what it needs by
// value, and only a turn can read an item.

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#ifdef __CUDACC__
#include "gpu/machine/cuda.hpp"
#else
#include "gpu/machine/loops.hpp"
#endif

namespace dhnet::detail::DHNET_MACHINE {

using Index = std::uint32_t;
using Flag = std::uint8_t;
/// Whatever several turns add up is a whole number, so that their order cannot change the sum.
using Whole = unsigned long long;

template <class T>
class Array {
 public:
  Array() = default;

  /// The items are rubbish.
  explicit Array(std::size_t size) : size_(size) {
    if (size == 0) return;
    auto holders = std::make_unique<std::atomic<int>>(1);
    items_ = static_cast<T*>(allocate(bytes()));
    holders_ = holders.release();
  }

  /// All of whose bytes are alike.
  Array(std::size_t size, int byte) : Array(size) {
    if (size > 0) fill(items_, byte, bytes());
  }

  explicit Array(std::span<const T> items) : Array(items.size()) {
    if (size_ > 0) copy(items_, items.data(), bytes());
  }

  DHNET_ANYWHERE Array(const Array& other)
      : items_(other.items_), size_(other.size_), holders_(other.holders_) {
#ifndef __CUDA_ARCH__
    if (holders_ != nullptr) ++*holders_;
#endif
  }

  Array& operator=(Array other) {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(holders_, other.holders_);
    return *this;
  }

  DHNET_ANYWHERE ~Array() {
#ifndef __CUDA_ARCH__
    let_go();
#endif
  }

  [[nodiscard]] DHNET_ANYWHERE std::size_t size() const { return size_; }
  [[nodiscard]] DHNET_ANYWHERE bool empty() const { return size_ == 0; }
  [[nodiscard]] T* data() const { return items_; }

  DHNET_TURN T& operator[](std::size_t at) const {
    assert(at < size_);
    return items_[at];
  }

  [[nodiscard]] Array clone() const { return Array(std::span<const T>(items_, size_)); }

  /// Into the processor's memory.
  void download(T* to) const {
    if (size_ > 0) copy(to, items_, bytes());
  }

  [[nodiscard]] std::vector<T> download() const {
    std::vector<T> items(size_);
    download(items.data());
    return items;
  }

  [[nodiscard]] T download_last() const {
    T last;
    copy(&last, items_ + size_ - 1, sizeof(T));
    return last;
  }

 private:
  [[nodiscard]] std::size_t bytes() const { return size_ * sizeof(T); }

  [[gnu::noinline]] void let_go() {
    if (holders_ == nullptr || --*holders_ > 0) return;
    delete holders_;
    release(items_, bytes());
  }

  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::atomic<int>* holders_ = nullptr;
};

/// Whether a flag is set, where no flags mean that none is.
DHNET_TURN inline bool is_set(const Array<Flag>& flags, std::size_t at) {
  return !flags.empty() && flags[at] != 0;
}

/// The array of of(at).
template <class T, class Of>
Array<T> tabulate(std::size_t size, const Of& of) {
  const Array<T> items(size);
  each(size, [=] DHNET_TURN(std::size_t at) { items[at] = static_cast<T>(of(at)); });
  return items;
}

/// For each number up to and including `count`, the sum of of(at) over those below it.
template <class T, class Of>
Array<T> running_sums(std::size_t count, const Of& of) {
  const Array<T> sums(count + 1);
  each(count + 1,
       [=] DHNET_TURN(std::size_t at) { sums[at] = at < count ? static_cast<T>(of(at)) : 0; });
  scan(sums.data(), sums.size());
  return sums;
}

template <class Of>
Whole sum_of(std::size_t count, const Of& of) {
  // Turns that all add to one place would wait for each other.
  const Array<Whole> stripes(256, 0);
  const std::size_t turns = std::min<std::size_t>(count, 1 << 18);
  each(turns, [=] DHNET_TURN(std::size_t turn) {
    Whole sum = 0;
    for (std::size_t at = turn; at < count; at += turns) sum += static_cast<Whole>(of(at));
    add(stripes[turn % 256], sum);
  });
  Whole sum = 0;
  for (const Whole stripe : stripes.download()) sum += stripe;
  return sum;
}

template <class Value>
void sort_by_key(Array<Whole>& keys, Array<Value>& values, int bits) {
  const Array<Whole> spare_keys(keys.size());
  const Array<Value> spare_values(keys.size());
  if (keys.empty() ||
      !sort(keys.data(), values.data(), spare_keys.data(), spare_values.data(), keys.size(), bits))
    return;
  keys = spare_keys;
  values = spare_values;
}

/// How many of the rising `items` are below a value.
template <class T>
DHNET_TURN Index count_below(const Array<T>& items, Whole value) {
  std::size_t low = 0;
  for (std::size_t high = items.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    items[middle] < value ? low = middle + 1 : high = middle;
  }
  return static_cast<Index>(low);
}

/// For each item of ranges that begin at `starts`, the number of its range.
inline Array<Index> ranges_of(const Array<Index>& starts, std::size_t items) {
  return tabulate<Index>(
      items, [=] DHNET_TURN(std::size_t at) { return count_below(starts, at + 1) - 1; });
}

inline Array<Index> own_numbers(std::size_t count) {
  return tabulate<Index>(count, [] DHNET_TURN(std::size_t at) { return at; });
}

/// Closes the gaps between labels, which are below `bound`. Returns the old number of each.
inline Array<Index> close_gaps(const Array<Index>& labels, std::size_t bound) {
  const Array<Index> numbers(bound + 1, 0);
  each(labels.size(), [=] DHNET_TURN(std::size_t at) { poke(numbers[labels[at]], 1U); });
  scan(numbers.data(), numbers.size());
  each(labels.size(), [=] DHNET_TURN(std::size_t at) { labels[at] = numbers[labels[at]]; });
  return ranges_of(numbers, numbers.download_last());
}

}  // namespace dhnet::detail::DHNET_MACHINE
