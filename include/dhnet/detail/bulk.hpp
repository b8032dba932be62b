#pragma once

// Loops over many cheap items, on the crew of the enclosing CrewScope. Each gives what a plain loop
// in rising order would.

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <utility>
#include <vector>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/detail/machine/parallel.hpp"

namespace dhnet::detail {

/// So many items take about as long as it takes the workers to meet.
inline constexpr std::size_t bulk_grain = 4096;

inline std::size_t workers_for_items(std::size_t count) {
  return std::clamp<std::size_t>(count / (2 * bulk_grain), 1, crew_size());
}

/// Calls visit(begin, end) over [0, count).
template <class Visit>
void for_each_range(std::size_t count, const Visit& visit) {
  parallel_ranges(workers_for_items(count), count, bulk_grain,
                  [&](std::size_t begin, std::size_t end, std::size_t) { visit(begin, end); });
}

template <class Visit>
void for_each_index(std::size_t count, const Visit& visit) {
  for_each_range(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) visit(index);
  });
}

/// Calls place(index, sum of the sizes before it) for each index, and returns the sum of all.
template <class Size, class Place>
std::size_t for_each_offset(std::size_t count, const Size& size, const Place& place) {
  const auto walk = [&](std::size_t begin, std::size_t end, std::size_t sum, const auto& visit) {
    for (std::size_t index = begin; index < end; ++index) {
      const std::size_t own = size(index);
      visit(index, std::exchange(sum, sum + own));
    }
    return sum;
  };
  if (workers_for_items(count) == 1) return walk(0, count, 0, place);
  std::vector<std::size_t> sums((count + bulk_grain - 1) / bulk_grain);
  for_each_range(count, [&](std::size_t begin, std::size_t end) {
    sums[begin / bulk_grain] = walk(begin, end, 0, [](std::size_t, std::size_t) {});
  });
  std::size_t total = 0;
  for (std::size_t& sum : sums) total += std::exchange(sum, total);
  for_each_range(count, [&](std::size_t begin, std::size_t end) {
    walk(begin, end, sums[begin / bulk_grain], place);
  });
  return total;
}

/// Sets a value that threads share, if the new one is better.
template <class T, class Better>
void improve(std::atomic<T>& shared, T value, const Better& better) {
  T old = shared.load(std::memory_order_relaxed);
  while (better(value, old) &&
         !shared.compare_exchange_weak(old, value, std::memory_order_relaxed)) {
  }
}

/// The places of items that are sorted by key and otherwise keep their order. Each chunk of the
/// items has a number for each key. First it counts its items there. After settle(), that is where
/// its next one goes.
class CountingSort {
 public:
  CountingSort(std::size_t items, std::size_t keys)
      : items_(items),
        keys_(keys),
        chunks_(std::clamp<std::size_t>(2 * items / (keys + 1), 1, workers_for_items(items))),
        places_(chunks_ * stride()) {}

  /// Calls visit(begin, end, numbers by key) for each chunk.
  template <class Visit>
  void for_each_chunk(const Visit& visit) {
    parallel_for(chunks_, chunks_, [&](std::size_t chunk, std::size_t) {
      std::uint32_t* const own = places_.data() + chunk * stride();
      if (!settled_) std::fill_n(own, keys_, 0);
      visit(items_ * chunk / chunks_, items_ * (chunk + 1) / chunks_, own);
    });
  }

  /// first_place(key, items before it, its items) returns what the key's places count from.
  template <class FirstPlace>
  std::size_t settle(const FirstPlace& first_place) {
    settled_ = true;
    const auto size = [&](std::size_t key) {
      std::size_t sum = 0;
      for (std::size_t chunk = 0; chunk < chunks_; ++chunk) sum += places_[chunk * stride() + key];
      return sum;
    };
    return for_each_offset(keys_, size, [&](std::size_t key, std::size_t start) {
      std::uint32_t next = first_place(key, start, size(key));
      for (std::size_t chunk = 0; chunk < chunks_; ++chunk)
        next += std::exchange(places_[chunk * stride() + key], next);
    });
  }

 private:
  /// No two chunks write to one cache line.
  [[nodiscard]] std::size_t stride() const { return keys_ + worker_alignment / 4; }

  std::size_t items_;
  std::size_t keys_;
  std::size_t chunks_;
  Buffer<std::uint32_t> places_;
  bool settled_ = false;
};

}  // namespace dhnet::detail
