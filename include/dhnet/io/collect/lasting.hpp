#pragma once

// Edges that last for an interval. Each counts in every snapshot that its interval touches.

#include <algorithm>
#include <limits>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"

namespace dhnet::detail {

class LastingEdges {
 public:
  /// Takes the intervals out of a stretch whose times are on their final scale.
  void take_from(Stretch& stretch) {
    if (stretch.intervals.empty()) return;
    std::vector<bool> taken(stretch.edges.size());
    for (const Interval& interval : stretch.intervals) {
      const double begin = interval.has_begin ? stretch.times[interval.row]
                                              : -std::numeric_limits<double>::infinity();
      const double end = interval.has_end ? stretch.times[interval.row + 1]
                                          : std::numeric_limits<double>::infinity();
      if (end < begin) fail(stretch.origin, ": an interval in this column ends before it begins");
      edges_.push_back({stretch.place.index, stretch.edges[interval.row],
                        stretch.weight(interval.row), begin, end,
                        interval.includes_end || begin == end});
      taken[interval.row] = taken[interval.row + 1] = true;
    }
    stretch.keep_rows([&](std::size_t row) { return !taken[row]; });
  }

  /// Keeps what lies in a period, and returns how many edges that is.
  std::size_t select(Period period) {
    period_ = period;
    std::erase_if(edges_, [&](const Lasting& edge) {
      return edge.begin >= period.end || !edge.reaches(period.begin);
    });
    for (Lasting& edge : edges_) edge.begin = std::max(edge.begin, period.begin);
    return edges_.size();
  }

  /// The times that make snapshots.
  const std::vector<double>& bounds() {
    for (const Lasting& edge : edges_) {
      if (edge.begin > -forever) bounds_.push_back(edge.begin);
      if (edge.end < period_.end && (edge.includes_end || edge.begin == -forever))
        bounds_.push_back(edge.end);
    }
    return bounds_;
  }

  /// Returns how many edges that gave.
  std::size_t distribute(const SnapshotRule& rule, const Timeline& timeline,
                         RelationDrafts& relations) const {
    std::size_t count = 0;
    for (const Lasting& edge : edges_) {
      auto at = edge.begin > -forever ? timeline.snapshots.lower_bound(rule.snapshot_of(edge.begin))
                                      : timeline.snapshots.begin();
      for (; at != timeline.snapshots.end() && edge.reaches(at->second.start); ++at) {
        relations[edge.relation].layer(at->first).add(edge.edge, edge.weight);
        if (++count % (1 << 20) == 0)
          require_memory(50.0 * static_cast<double>(count), 1,
                         "counting each interval in its snapshots",
                         "; choose a coarser --snapshot");
      }
    }
    return count;
  }

 private:
  static constexpr double forever = std::numeric_limits<double>::infinity();

  struct Lasting {
    std::size_t relation;
    Edge edge;
    double weight;
    double begin;
    double end;
    bool includes_end;

    [[nodiscard]] bool reaches(double time) const {
      return includes_end ? time <= end : time < end;
    }
  };

  std::vector<Lasting> edges_;
  std::vector<double> bounds_;
  Period period_{-forever, forever};
};

}  // namespace dhnet::detail
