#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/detail/fail.hpp"

namespace dhnet::detail {

template <class Real>
struct Entry {
  std::uint32_t index;
  Real value;
};

/// Sparse rows in one flat array. A row may lie anywhere in it, so threads can write rows without
/// first agreeing on their sizes.
template <class Real>
struct SparseRows {
  /// Where a row lies, in one word: its start above its size.
  struct Extent {
    static constexpr int size_bits = 30;
    std::uint64_t bits;

    static constexpr Extent of(std::uint64_t begin, std::uint64_t size) {
      return {begin << size_bits | size};
    }
    [[nodiscard]] constexpr std::uint64_t begin() const { return bits >> size_bits; }
    [[nodiscard]] constexpr std::uint64_t size() const {
      return bits % (std::uint64_t{1} << size_bits);
    }
  };

  Buffer<Extent> extents;
  Buffer<Entry<Real>> entries;
  std::size_t entry_count = 0;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(extents.size()); }

  std::span<const Entry<Real>> operator[](std::size_t row) const {
    return {entries.data() + extents[row].begin(), static_cast<std::size_t>(extents[row].size())};
  }

  std::span<Entry<Real>> mutable_row(std::size_t row) {
    return {entries.data() + extents[row].begin(), (*this)[row].size()};
  }

  /// Lets push() fill the row anew.
  void empty_row(std::size_t row) { extents[row] = Extent::of(extents[row].begin(), 0); }

  // Filling takes two passes: start(), count() each entry, allocate(), then push() each entry.

  void start(std::size_t rows) {
    make_room(extents, rows);
    for_each_index(rows, [&](std::size_t row) { extents[row] = {}; });
  }

  void count(std::size_t row, std::size_t more = 1) { extents[row].bits += more; }

  /// Leaves each row empty, with room for the entries that were counted.
  void allocate() {
    const auto size_of = [&](std::size_t row) { return extents[row].bits; };
    entry_count = for_each_offset(extents.size(), size_of, [&](std::size_t row, std::size_t start) {
      extents[row] = checked(start, size_of(row));
      empty_row(row);
    });
    make_room(entries, entry_count);
  }

  static Extent checked(std::uint64_t begin, std::uint64_t size) {
    if (size >> Extent::size_bits != 0 || (begin + size) >> (64 - Extent::size_bits) != 0)
      fail("a search takes at most a billion edges at one node, and eight billion in all");
    return Extent::of(begin, size);
  }

  void push(std::size_t row, std::uint32_t index, double value) {
    const Extent extent{extents[row].bits++};
    entries[extent.begin() + extent.size()] = {index, static_cast<Real>(value)};
  }
};

}  // namespace dhnet::detail
