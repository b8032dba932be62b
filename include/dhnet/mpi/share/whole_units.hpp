#pragma once

// A sum of fractions depends on their order, and so on the number of ranks. A sum of whole numbers
// does not. So ranks sum weights in a unit so small that their total has about 61 bits.

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace dhnet::detail {

class WholeUnits {
 public:
  /// For sums whose size is below 2 to the power of `exponent`. Whole weights stay exact.
  explicit WholeUnits(int exponent)
      : first_(std::ldexp(1.0, (bits - exponent) / 2)),
        second_(std::ldexp(1.0, bits - exponent - (bits - exponent) / 2)) {}

  static WholeUnits up_to(double total) { return WholeUnits(exponent_above(total)); }

  static int exponent_above(double number) { return number > 0 ? std::ilogb(number) + 1 : 0; }

  [[nodiscard]] std::int64_t nearest(double value) const {
    return static_cast<std::int64_t>(value * first_ * second_ + std::copysign(0.5, value));
  }

  /// For a weight above 0, which stays so.
  [[nodiscard]] std::int64_t of_weight(double weight) const {
    return std::max<std::int64_t>(nearest(weight), 1);
  }

  [[nodiscard]] double value(std::int64_t units) const {
    return static_cast<double>(units) / first_ / second_;
  }

 private:
  static constexpr int bits = 61;

  // One factor alone could overflow.
  double first_;
  double second_;
};

}  // namespace dhnet::detail
