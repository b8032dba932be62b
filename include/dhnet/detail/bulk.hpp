#pragma once

// Loops over many cheap items, on the crew of the enclosing CrewScope. Each gives what a plain loop
// in rising order would.

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <numeric>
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

/// Calls visit(chunk, begin, end) for each of `chunks` equal parts of [0, count).
template <class Visit>
void for_each_chunk(std::size_t count, std::size_t chunks, const Visit& visit) {
  parallel_for(chunks, chunks, [&](std::size_t chunk, std::size_t) {
    visit(chunk, count * chunk / chunks, count * (chunk + 1) / chunks);
  });
}

/// Joins of(begin, end) over [0, count), which must not be empty, by whole.append(part).
template <class Of>
auto fold_ranges(std::size_t count, const Of& of) {
  if (workers_for_items(count) == 1) return of(0, count);
  std::vector<decltype(of(0, 0))> parts((count + bulk_grain - 1) / bulk_grain);
  for_each_range(count, [&](std::size_t begin, std::size_t end) {
    parts[begin / bulk_grain] = of(begin, end);
  });
  for (std::size_t at = 1; at < parts.size(); ++at) parts[0].append(parts[at]);
  return parts[0];
}

/// Has the workers share the cost of a buffer's fresh pages, before all of them write all over it.
template <class T>
void touch(Buffer<T>& buffer) {
  constexpr std::size_t page = 4096 / sizeof(T);
  if (crew_size() == 1) return;
  parallel_ranges(crew_size(), buffer.size(), 512 * page,
                  [&](std::size_t at, std::size_t end, auto) {
                    for (; at < end; at += page) buffer[at] = {};
                  });
}

/// The indices for which keep(index) holds, in rising order.
template <class Keep>
Buffer<std::size_t> select_indices(std::size_t count, const Keep& keep) {
  // Whether an index stays cannot be predicted, so nothing branches on it.
  Buffer<std::uint8_t> flags(count);
  std::vector<std::size_t> starts((count + bulk_grain - 1) / bulk_grain + 1);
  for_each_range(count, [&](std::size_t begin, std::size_t end) {
    std::size_t kept = 0;
    for (std::size_t index = begin; index < end; ++index) kept += flags[index] = keep(index);
    starts[begin / bulk_grain + 1] = kept;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<std::size_t> kept(starts.back());
  for_each_range(count, [&](std::size_t index, std::size_t) {
    const std::size_t end = starts[index / bulk_grain + 1];
    for (std::size_t at = starts[index / bulk_grain]; at < end; at += flags[index++])
      kept[at] = index;
  });
  return kept;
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

/// Sets a value on which all threads agree. Looking first keeps its cache line shared.
template <class T>
void set_alike(std::atomic<T>& shared, T value) {
  if (shared.load(std::memory_order_relaxed) != value)
    shared.store(value, std::memory_order_relaxed);
}

template <class T>
void set_bits(std::atomic<T>& shared, T bits) {
  if ((shared.load(std::memory_order_relaxed) & bits) != bits) shared |= bits;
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
    detail::for_each_chunk(items_, chunks_,
                           [&](std::size_t chunk, std::size_t begin, std::size_t end) {
                             std::uint32_t* const own = places_.data() + chunk * stride();
                             if (!settled_) std::fill_n(own, keys_, 0);
                             visit(begin, end, own);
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
