#pragma once

// The tail of a permutation test, without drawing permutations. To pick k of n values at random is
// to toss a coin for each and to keep only the outcomes with k heads. Tilting the coins until they
// fit the actual pick, which is a logistic regression, gives Chernoff's bound on the tail. That is
// exact where the pick holds the k largest values. Elsewhere the saddlepoint factor sharpens it.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "dhnet/optimize/search/evidence/evidence.hpp"

namespace dhnet::detail {

/// Coins whose log-odds are offset + slope × value, where the last `picked` values came up heads.
struct Tilt {
  double offset;
  double slope;
  double log_likelihood = 0;
  /// Of the likelihood's curvature.
  double determinant = 0;
  /// Newton's step from here.
  double offset_step = 0;
  double slope_step = 0;

  Tilt(std::span<const double> values, std::size_t picked, double at_offset, double at_slope)
      : offset(at_offset), slope(at_slope) {
    double by_offset = 0;
    double by_slope = 0;
    double spread = 0;
    double first_moment = 0;
    double second_moment = 0;
    for (std::size_t at = 0; at < values.size(); ++at) {
      const double sign = at + picked >= values.size() ? 1 : -1;
      const double for_outcome = sign * (offset + slope * values[at]);
      const double odds = std::exp(-std::abs(for_outcome));
      const double miss = (for_outcome > 0 ? odds : 1) / (1 + odds);
      log_likelihood += std::min(for_outcome, 0.0) - std::log1p(odds);
      by_offset += sign * miss;
      by_slope += sign * miss * values[at];
      spread += miss * (1 - miss);
      first_moment += miss * (1 - miss) * values[at];
      second_moment += miss * (1 - miss) * values[at] * values[at];
    }
    determinant = std::max(spread * second_moment - first_moment * first_moment, 0.0);
    if (determinant == 0) return;
    offset_step = (second_moment * by_offset - first_moment * by_slope) / determinant;
    slope_step = (spread * by_slope - first_moment * by_offset) / determinant;
  }
};

/// The chance that `picked` of the values, taken at random, sum to as much as the last so many do.
inline double permutation_tail(std::vector<double> values, std::size_t picked) {
  constexpr int most_steps = 100;
  if (picked == 0 || picked >= values.size()) return 1;
  const auto others = static_cast<double>(values.size() - picked);
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double base = *least;
  const double range = *most - base;
  if (!(range > 0)) return 1;
  for (double& value : values) value = (value - base) / range;

  Tilt tilt(values, picked, std::log(static_cast<double>(picked) / others), 0);
  double stride = 1;
  for (int step = 0; step < most_steps; ++step) {
    const Tilt next(values, picked, tilt.offset + stride * tilt.offset_step,
                    tilt.slope + stride * tilt.slope_step);
    const double gain = next.log_likelihood - tilt.log_likelihood;
    if (gain > 0) tilt = next;
    if (std::abs(gain) < 1e-4) break;
    stride = gain > 0 ? 1 : stride / 2;
  }
  if (tilt.slope <= 0) return 1;
  double log_picks = 0;
  for (std::size_t count = 1; count <= picked; ++count)
    log_picks += std::log1p(others / static_cast<double>(count));
  const double sharper = 2 * std::numbers::pi * tilt.slope * std::sqrt(tilt.determinant);
  return std::min(std::exp(-tilt.log_likelihood - log_picks) / std::max(sharper, 1.0), 1.0);
}

/// The tail that is left if the variance is `inflation` times as large, as for a normal variable.
inline double widened_tail(double tail, double inflation) {
  if (inflation <= 1 || tail >= 0.5) return tail;
  // No tail beyond 64 standard deviations is a double, and 30 halvings give nine digits.
  double z = 0;
  for (int halving = 1; halving <= 30; ++halving) {
    const double further = z + std::ldexp(64, -halving);
    if (normal_tail(further) > tail) z = further;
  }
  return normal_tail(z / std::sqrt(inflation));
}

}  // namespace dhnet::detail
