#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "dhnet/detail/buffer.hpp"

namespace dhnet::detail {

/// Sums by key, at a cost that follows the keys used and not the keys possible.
class Tally {
 public:
  Tally() = default;
  explicit Tally(std::size_t key_count) { allow(key_count); }

  /// Makes keys below `key_count` valid. The tally must be empty.
  void allow(std::size_t key_count) {
    if (key_count <= sums_.size()) return;
    sums_.assign(key_count, unused);
    make_room(keys_, key_count + 1);
  }

  /// Runs source(add), where add(key, value) adds to a sum.
  template <class Source>
  void collect(const Source& source) {
    std::uint64_t* sums = sums_.data();
    std::uint32_t* end = keys_.data() + size_;
    // Whether a key is new cannot be predicted, so the loop does not branch on it.
    source([&](std::uint32_t key, double value) {
      const std::uint64_t old = sums[key];
      *end = key;
      end += static_cast<std::ptrdiff_t>(old == unused);
      sums[key] = std::bit_cast<std::uint64_t>(std::bit_cast<double>(old) + (value + 0.0));
    });
    size_ = static_cast<std::size_t>(end - keys_.data());
  }

  void add(std::uint32_t key, double value) {
    collect([&](const auto& add_one) { add_one(key, value); });
  }

  /// In order of first use.
  [[nodiscard]] std::span<const std::uint32_t> keys() const { return {keys_.data(), size_}; }

  double operator[](std::uint32_t key) const { return std::bit_cast<double>(sums_[key]); }

  /// Calls visit(key, sum) for each key and empties the tally.
  template <class Visit>
  void drain(const Visit& visit) {
    for (const std::uint32_t key : keys()) {
      visit(key, (*this)[key]);
      sums_[key] = unused;
    }
    size_ = 0;
  }

  void clear() {
    drain([](std::uint32_t, double) {});
  }

 private:
  // The bits of −0.0, which adds like 0 but is never a sum: one that cancels is +0.0.
  static constexpr std::uint64_t unused = std::uint64_t{1} << 63;

  Buffer<std::uint64_t> sums_;
  Buffer<std::uint32_t> keys_;
  std::size_t size_ = 0;
};

}  // namespace dhnet::detail
