#pragma once

#include <algorithm>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

/// Snapshots in at most so many runs of equal length.
struct Bins {
  std::vector<Snapshot> snapshots;
  std::size_t length;

  Bins(std::vector<Snapshot> all, std::size_t most)
      : snapshots(std::move(all)),
        length(std::max<std::size_t>((snapshots.size() + most - 1) / most, 1)) {}

  [[nodiscard]] std::size_t size() const { return (snapshots.size() + length - 1) / length; }

  /// There must be one.
  [[nodiscard]] std::size_t of(Snapshot snapshot) const {
    const auto found = std::lower_bound(snapshots.begin(), snapshots.end() - 1, snapshot);
    return static_cast<std::size_t>(found - snapshots.begin()) / length;
  }

  [[nodiscard]] Snapshot first(std::size_t bin) const { return snapshots[bin * length]; }
  [[nodiscard]] Snapshot last(std::size_t bin) const {
    return snapshots[std::min((bin + 1) * length, snapshots.size()) - 1];
  }
};

}  // namespace dhnet::detail
