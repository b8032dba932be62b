#pragma once

// Sums one sparse row by key, which is where the search spends most of its time. An array indexed
// by key is quickest while it fits in cache. Past that, a short row goes into a small hash table.

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "dhnet/detail/tally.hpp"

namespace dhnet::detail {

class RowSum {
 public:
  static constexpr std::size_t spare_entries = 32;

  /// Begins a row of at most `most_entries` entries, and the spare ones, with keys below
  /// `key_count`.
  void start(std::size_t most_entries, std::size_t key_count) {
    hashed_ = key_count > cached_keys && most_entries <= slot_count / 4;
    if (!hashed_) tally_.allow(key_count);
  }

  /// Runs source(add), where add(key, value) adds to a sum.
  template <class Source>
  void collect(const Source& source) {
    if (!hashed_) return tally_.collect(source);
    std::size_t used = used_count_;
    // As in Tally, a new key takes no branch; only the rare collision does.
    source([&](std::uint32_t key, double value) {
      const std::uint32_t tag = key + 1;
      std::uint32_t slot = (key * 0x9E3779B9U) >> (32 - slot_bits);
      while (std::min(tags_[slot], tags_[slot] ^ tag) != 0) slot = (slot + 1) % slot_count;
      used_[used] = static_cast<std::uint16_t>(slot);
      used += static_cast<std::size_t>(tags_[slot] == 0);
      tags_[slot] = tag;
      sums_[slot] += value;
    });
    used_count_ = used;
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
    for (const std::uint16_t slot : std::span(used_.data(), used_count_)) {
      visit(tags_[slot] - 1, sums_[slot]);
      tags_[slot] = 0;
      sums_[slot] = 0;
    }
    used_count_ = 0;
  }

 private:
  static constexpr std::size_t cached_keys = 1 << 16;
  static constexpr int slot_bits = 11;
  static constexpr std::uint32_t slot_count = 1U << slot_bits;

  Tally tally_;
  bool hashed_ = false;
  std::array<std::uint32_t, slot_count> tags_{};
  std::array<double, slot_count> sums_{};
  std::array<std::uint16_t, slot_count / 4 + spare_entries + 1> used_{};
  std::size_t used_count_ = 0;
};

}  // namespace dhnet::detail
