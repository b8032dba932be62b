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
    sums_.assign(key_count, 0.0);
    make_room(keys_, key_count + 1);
  }

  /// Runs source(add), where add(key, value) adds to a sum.
  template <class Source>
  void collect(const Source& source) {
    double* sums = sums_.data();
    std::uint32_t* end = keys_.data() + size_;
    // Whether a key is new cannot be predicted, so the loop does not branch on it.
    source([&](std::uint32_t key, double value) {
      const double old = sums[key];
      *end = key;
      end += static_cast<std::ptrdiff_t>(std::bit_cast<std::uint64_t>(old) == 0);
      sums[key] = (old + value) + marker;
    });
    size_ = static_cast<std::size_t>(end - keys_.data());
  }

  void add(std::uint32_t key, double value) {
    collect([&](const auto& add_one) { add_one(key, value); });
  }

  /// In order of first use.
  [[nodiscard]] std::span<const std::uint32_t> keys() const { return {keys_.data(), size_}; }

  double operator[](std::uint32_t key) const { return sums_[key]; }

  /// Calls visit(key, sum) for each key and empties the tally.
  template <class Visit>
  void drain(const Visit& visit) {
    for (const std::uint32_t key : keys()) {
      visit(key, sums_[key]);
      sums_[key] = 0;
    }
    size_ = 0;
  }

  void clear() {
    drain([](std::uint32_t, double) {});
  }

 private:
  // Keeps a sum that cancels from looking unused. It vanishes beside any value above 1e-284.
  static constexpr double marker = 1e-300;

  Buffer<double> sums_;
  Buffer<std::uint32_t> keys_;
  std::size_t size_ = 0;
};

}  // namespace dhnet::detail
