#pragma once

// What edges that a partition has not seen say about it.

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dhnet::detail {

/// The chance of lying more than z standard deviations above the mean.
inline double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

/// Chance hardly ever gives a surplus of this many standard deviations.
inline constexpr double clear_z = 3;

/// Held-out weight, in units such that it varies by chance as a count of single edges would.
struct Evidence {
  double edges = 0;
  double inside = 0;
  /// The part that lies inside communities once the edges are rewired.
  double expected = 0;

  Evidence& operator+=(const Evidence& other) {
    edges += other.edges;
    inside += other.inside;
    expected += other.expected;
    return *this;
  }

  [[nodiscard]] Evidence scaled(double factor) const {
    return {edges * factor, inside * factor, expected * factor};
  }

  /// The log-likelihood that the observed share gains over the expected one, or 0 without a
  /// surplus.
  [[nodiscard]] double gain() const {
    const double chance = chance_share();
    if (inside <= chance * edges) return 0;
    const double outside = edges - inside;
    return inside * std::log(inside / edges / chance) +
           (outside > 0 ? outside * std::log(outside / edges / (1 - chance)) : 0);
  }

  /// The surplus in standard deviations. Taken from the likelihood, it also suits small counts.
  [[nodiscard]] double z() const { return std::sqrt(2 * std::max(gain(), 0.0)); }

  [[nodiscard]] bool is_clear() const { return z() >= clear_z; }

  /// The chance of such a surplus without structure.
  [[nodiscard]] double p() const { return gain() > 0 ? normal_tail(z()) : 1; }

  /// Whether so few edges would give a surplus of under two standard deviations even if a tenth of
  /// those that chance leaves outside lay inside, as in a faint community.
  [[nodiscard]] bool is_too_little() const {
    const double chance = chance_share();
    return Evidence{edges, edges * (chance + (1 - chance) / 10), expected}.z() < 2;
  }

 private:
  static constexpr double prior_edges = 0.5;

  /// A share that was estimated as 0 would make a single edge infinitely surprising.
  [[nodiscard]] double chance_share() const {
    return (expected + prior_edges / 2) / (edges + prior_edges);
  }
};

}  // namespace dhnet::detail
