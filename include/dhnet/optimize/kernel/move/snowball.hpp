#pragma once

// From single units, large sparse communities are slow to form, and the first that does can swallow
// the others in a way that refinement cannot undo. So where a large level is still busy after a few
// laps, the rest of its laps run at a higher resolution. Later levels join what that keeps apart.

#include <utility>

#include "dhnet/optimize/kernel/communities.hpp"

namespace dhnet::detail {

class SnowballGuard {
 public:
  explicit SnowballGuard(bool armed) : armed_(armed) {}

  void watch(int laps_done, Communities& communities) {
    if (laps_done == free_laps && std::exchange(armed_, false)) communities.scale_null(factor);
  }

 private:
  /// A level with small or dense communities has calmed down by then.
  static constexpr int free_laps = 2;
  static constexpr double factor = 2;

  bool armed_;
};

}  // namespace dhnet::detail
