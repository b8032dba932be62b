#pragma once

#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet {

/// A community's part of the timed edges of one snapshot. An edge counts half for each end, and by
/// its weight over the mean of its relation.
struct Activity {
  Community community = 0;  ///< Its label.
  Snapshot snapshot = 0;    ///< The snapshot.
  double edges = 0;         ///< Its edges then.
  double share = 0;         ///< Those over all of that snapshot.
};

/// A community whose share of the edges changed beyond chance.
struct Trend {
  /// A run of snapshots.
  struct Stage {
    Snapshot first = 0;  ///< Its first.
    Snapshot last = 0;   ///< Its last.
    double share = 0;    ///< The community's share of all their edges.
  };

  Community community = 0;  ///< Its label.
  /// Two where it rose or fell, and three where it did both. They cover all snapshots.
  std::vector<Stage> stages{};
};

}  // namespace dhnet
