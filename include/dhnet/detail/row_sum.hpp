#pragma once

// Sums one sparse row by key, which is where the search spends most of its time. An array indexed
// by key is quickest while it fits in cache. Past that, a row that is short beside it goes into a
// hash table.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "dhnet/detail/tally.hpp"

namespace dhnet::detail {

class RowSum {
 public:
  static constexpr std::size_t spare_entries = 32;

  /// Begins a row of at most `most_entries` entries, and the spare ones, with keys below
  /// `key_count`.
  void start(std::size_t most_entries, std::size_t key_count) {
    hashed_ = key_count > cached_keys && most_entries <= key_count / 16;
    if (!hashed_) return tally_.allow(key_count);
    const std::size_t count = std::bit_ceil(std::max(4 * most_entries, least_slots));
    shift_ = 32 - std::countr_zero(count);
    if (count > tags_.size()) grow(count);
  }

  /// Runs source(add), where add(key, value) adds to a sum.
  template <class Source>
  void collect(const Source& source) {
    if (!hashed_) return tally_.collect(source);
    std::uint32_t* const tags = tags_.data();
    double* const sums = sums_.data();
    std::uint32_t* used = used_.data() + used_count_;
    const int shift = shift_;
    // As in Tally, a new key takes no branch; only the rare collision does.
    source([&](std::uint32_t key, double value) {
      const std::uint32_t tag = key + 1;
      std::uint32_t slot = (key * 0x9E3779B9U) >> shift;
      while (std::min(tags[slot], tags[slot] ^ tag) != 0) slot = (slot + 1) & (~0U >> shift);
      *used = slot;
      used += static_cast<std::ptrdiff_t>(tags[slot] == 0);
      tags[slot] = tag;
      sums[slot] += value;
    });
    used_count_ = static_cast<std::size_t>(used - used_.data());
  }

  /// Adds entries that have an index and a value.
  template <class Entries>
  void add(const Entries& entries) {
    collect([&](const auto& add_one) {
      for (const auto& entry : entries) add_one(entry.index, entry.value);
    });
  }

  /// The number of distinct keys.
  [[nodiscard]] std::size_t size() const { return hashed_ ? used_count_ : tally_.keys().size(); }

  /// Calls visit(key, sum) in order of first use, and ends the row.
  template <class Visit>
  void drain(const Visit& visit) {
    if (!hashed_) return tally_.drain(visit);
    for (const std::uint32_t slot : std::span(used_.data(), used_count_)) {
      visit(tags_[slot] - 1, sums_[slot]);
      tags_[slot] = 0;
      sums_[slot] = 0;
    }
    used_count_ = 0;
  }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    tags_.resize(count);
    sums_.resize(count);
    used_.resize(count / 4 + spare_entries + 1);
  }

  static constexpr std::size_t cached_keys = 1 << 16;
  static constexpr std::size_t least_slots = 2048;

  Tally tally_;
  bool hashed_ = false;
  int shift_ = 0;
  std::vector<std::uint32_t> tags_;
  std::vector<double> sums_;
  std::vector<std::uint32_t> used_;
  std::size_t used_count_ = 0;
};

}  // namespace dhnet::detail
