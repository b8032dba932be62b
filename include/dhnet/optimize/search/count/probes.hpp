#pragma once

// The search for a number of groups doubles or halves a knob until it has passed the count, and
// then bisects towards the lowest value that reaches it.

#include <algorithm>
#include <cmath>
#include <functional>

#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

struct CountProbe {
  /// Searches a problem at one value. It is given the last answer that had enough groups, if any.
  std::function<Found(const Problem&, const Labels&)> find;
  /// Does to labels from elsewhere what find() does to its own at its end.
  std::function<void(Labels&)> finish = [](Labels&) {};
};

/// Says which value of a knob to probe next. A higher value gives more communities.
class Bisection {
 public:
  explicit Bisection(double first) : value_(first) {}

  [[nodiscard]] double value() const { return value_; }

  /// Takes whether the value was high enough, and returns whether there is another to try.
  bool next(bool high) {
    (high ? high_enough_ : too_low_) = std::max(value_, ++probes_ == 1 ? 0x1p-10 : 0);
    const bool bounded = too_low_ > 0 && high_enough_ > 0;
    value_ = bounded ? std::sqrt(too_low_ * high_enough_) : high_enough_ / 2 + too_low_ * 2;
    return probes_ < most_probes && (!bounded || high_enough_ > too_low_ * close_ratio);
  }

 private:
  static constexpr int most_probes = 30;
  /// Searches at values this close differ more by chance than by the value.
  static constexpr double close_ratio = 1.02;

  double value_;
  double too_low_ = 0;
  double high_enough_ = 0;
  int probes_ = 0;
};

}  // namespace dhnet::detail
