#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/io/time/time_scale.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet {

/// What a network's snapshots stand for. Years and whole plain numbers are their own snapshots.
struct Timeline {
  /// One snapshot.
  struct Entry {
    double start;       ///< In seconds since 1970 if `calendar`, otherwise as in the input.
    std::string label;  ///< Such as "2020", "2020-Q1", "2020-03" or "2020-03-09".
    /// Where the label names only its start, as of a week or of five years: the last time in it.
    /// The last snapshot ends where the edges do.
    std::string until{};
  };

  /// As for ReadOptions::snapshot, but never "auto". Empty for a static network.
  std::string unit;
  /// Whether the times are on the calendar.
  bool calendar = false;
  /// The snapshots that have edges.
  std::map<Snapshot, Entry> snapshots;

  /// The label of a snapshot, or its number if it has none.
  [[nodiscard]] std::string label(Snapshot snapshot) const {
    const auto found = snapshots.find(snapshot);
    return found == snapshots.end() ? detail::concat(snapshot) : found->second.label;
  }

  /// Where a snapshot ends, such as "1994" for the five years that have the label "1990".
  [[nodiscard]] std::string until(Snapshot snapshot) const {
    const auto found = snapshots.find(snapshot);
    return found == snapshots.end() || found->second.until.empty() ? label(snapshot)
                                                                   : found->second.until;
  }

  /// The time from the start of one snapshot to the end of another: "1990 to 2018", or "1990".
  [[nodiscard]] std::string period(Snapshot first, Snapshot last) const {
    const std::string end = until(last);
    return label(first) == end ? end : detail::concat(label(first), " to ", end);
  }

  /// The first and last snapshot that start within the periods from `first` to `last`, such as
  /// "2005" and "2008-06". Throws Error if none does.
  [[nodiscard]] std::pair<Snapshot, Snapshot> between(std::string_view first,
                                                      std::string_view last) const {
    const double begin = detail::parse_period(first, calendar).begin;
    const double end = detail::parse_period(last, calendar).end;
    std::vector<Snapshot> inside;
    for (const auto& [snapshot, entry] : snapshots) {
      if (entry.start >= begin && entry.start < end) inside.push_back(snapshot);
    }
    if (inside.empty()) detail::fail("no snapshot starts between ", first, " and ", last);
    return {inside.front(), inside.back()};
  }
};

}  // namespace dhnet
