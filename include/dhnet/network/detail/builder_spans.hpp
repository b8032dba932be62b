#pragma once

// The lasting edges of a NetworkBuilder. They wait for build(), when the last snapshot is known.

#include <algorithm>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/network/detail/spans.hpp"

namespace dhnet::detail {

class BuilderSpans {
 public:
  /// Throws Error unless so many more edges can have this range.
  void check(SnapshotRange range, std::size_t edges) const {
    if (range.last < range.first)
      fail("until must be at least the snapshot, ", range.first, ", got ", range.last);
    if (range.last == open_end) return;
    refuse(
        Cover::excess_of(range.steps() + 1, copies_ + range.steps() * static_cast<double>(edges)));
  }

  void add(std::size_t relation, Edge edge, double weight, SnapshotRange range) {
    edges_.push_back({relation, edge, weight, range});
    if (range.last != open_end) copies_ += range.steps();
  }

  void spread_over(RelationDrafts& drafts) {
    if (edges_.empty()) return;
    Snapshot last = edges_[0].range.first;
    for (std::size_t index = 0; index < drafts.size(); ++index) {
      if (drafts.kind(index).timed && !drafts[index].layers.empty())
        last = std::max(last, drafts[index].layers.rbegin()->first);
    }
    for (const Lasting& own : edges_)
      last = std::max(last, own.range.last == open_end ? own.range.first : own.range.last);
    Cover cover;
    for (const Lasting& own : edges_) cover.add({own.range.first, std::min(own.range.last, last)});
    refuse(cover.excess());
    require_memory(cover.copies * bytes_per_copy, 1, "counting each span in its snapshots");
    const std::vector<Snapshot> snapshots = cover.snapshots();
    for (const Lasting& own : edges_)
      spread(own.edge, own.weight, own.range, snapshots, drafts[own.relation]);
  }

 private:
  struct Lasting {
    std::size_t relation;
    Edge edge;
    double weight;
    SnapshotRange range;
  };

  static void refuse(const std::string& excess) {
    if (!excess.empty())
      fail("counting each whole number from snapshot to until gives ", excess,
           "; number the snapshots by a coarser unit, such as years");
  }

  std::vector<Lasting> edges_;
  double copies_ = 0;
};

}  // namespace dhnet::detail
