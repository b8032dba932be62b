#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

#include "dhnet/detail/bulk.hpp"

namespace dhnet::detail {

/// Of those times that are finite.
struct Extremes {
  double least = std::numeric_limits<double>::infinity();
  double most = -least;
  bool whole = true;

  static Extremes of(std::span<const double> times) {
    return fold_ranges(times.size(), [&](std::size_t begin, std::size_t end) {
      Extremes own;
      for (const double time : times.subspan(begin, end - begin)) {
        if (std::isinf(time)) continue;
        // The cast is quicker than std::floor, and no larger number has a fraction.
        const bool is_whole =
            std::abs(time) > 1e18 || time == static_cast<double>(static_cast<std::int64_t>(time));
        own.append({time, time, is_whole});
      }
      return own;
    });
  }

  void append(const Extremes& other) {
    *this = {std::min(least, other.least), std::max(most, other.most), whole && other.whole};
  }
};

}  // namespace dhnet::detail
