#pragma once

// Edges that last. Each counts in every snapshot from its first to its last, so a few rows can ask
// for more edges than any machine holds. They are therefore counted before they are made.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/network/detail/draft.hpp"

namespace dhnet::detail {

inline constexpr std::size_t most_snapshots = 1'000'000;
/// Of the edges that spans add beyond their first snapshot. A search of so many takes some 6 GB.
inline constexpr std::size_t most_span_copies = 100'000'000;
inline constexpr double bytes_per_copy = 50;

/// Both are included.
struct SnapshotRange {
  Snapshot first;
  Snapshot last;

  /// In floating point, since the difference may not fit an integer.
  [[nodiscard]] double steps() const {
    return static_cast<double>(static_cast<std::uint64_t>(last) -
                               static_cast<std::uint64_t>(first));
  }
};

/// The snapshots that some edges touch.
class Cover {
 public:
  /// How often the edges count beyond their first snapshot.
  double copies = 0;

  void add(SnapshotRange range) {
    copies += range.steps();
    Snapshot& last = reach_.try_emplace(range.first, range.last).first->second;
    last = std::max(last, range.last);
  }

  /// Adds what the other ranks cover.
  void pool(Peers& peers) {
    const double all_copies = peers.reduce(copies, std::plus());
    for (const SnapshotRange range : peers.gather(joined()).items) add(range);
    copies = all_copies;
  }

  [[nodiscard]] double count() const {
    double count = 0;
    for (const SnapshotRange range : joined()) count += range.steps() + 1;
    return count;
  }

  /// In order. Ask for excess() first.
  [[nodiscard]] std::vector<Snapshot> snapshots() const {
    std::vector<Snapshot> all;
    for (const SnapshotRange range : joined()) {
      all.push_back(range.first);
      while (all.back() < range.last) all.push_back(all.back() + 1);
    }
    return all;
  }

  /// The limit that they pass, to follow "gives", or nothing.
  [[nodiscard]] std::string excess() const { return excess_of(count(), copies); }

  static std::string excess_of(double snapshots, double copies) {
    if (snapshots > most_snapshots)
      return concat("more than the limit of ", most_snapshots, " snapshots");
    if (copies <= most_span_copies) return {};
    return concat("the spans ", fixed(copies, 0), " further edges, more than the limit of ",
                  most_span_copies);
  }

 private:
  [[nodiscard]] std::vector<SnapshotRange> joined() const {
    std::vector<SnapshotRange> ranges;
    for (const auto& [first, last] : reach_) {
      if (ranges.empty() || first > ranges.back().last) ranges.push_back({first, last});
      ranges.back().last = std::max(ranges.back().last, last);
    }
    return ranges;
  }

  /// For each first snapshot, the latest last one.
  std::map<Snapshot, Snapshot> reach_;
};

/// Adds an edge to each of the sorted `snapshots` that lie in its range, and returns their number.
inline std::size_t spread(Edge edge, double weight, SnapshotRange range,
                          std::span<const Snapshot> snapshots, RelationDraft& draft) {
  const auto first = std::lower_bound(snapshots.begin(), snapshots.end(), range.first);
  const auto end = std::upper_bound(first, snapshots.end(), range.last);
  RelationDraft::Layers& layers = draft.layers_for(weight);
  auto next = layers.lower_bound(range.first);
  for (auto at = first; at != end; ++at, ++next) {
    next = layers.try_emplace(next, *at, *at);
    next->second.add(edge, std::abs(weight));
  }
  return static_cast<std::size_t>(end - first);
}

}  // namespace dhnet::detail
