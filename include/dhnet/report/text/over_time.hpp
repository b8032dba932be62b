#pragma once

// Each community's share of the edges over time, as a table and in words.

#include <string>
#include <vector>

#include "dhnet/describe/detail/timetable.hpp"
#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

inline std::string period_of(const Bins& bins, std::size_t bin, const Timeline& timeline) {
  return timeline.period(bins.first(bin), bins.last(bin));
}

/// A column for each snapshot, or for as few together as fit in so many characters.
inline Rows share_rows(const Findings& found, const std::vector<CommunitySummary>& communities,
                       std::size_t width, const Mention& mention = by_number) {
  constexpr std::size_t least_cell = 6;
  const std::vector<Snapshot> snapshots = found.data.network.snapshots();
  Rows rows(1);
  Bins bins(snapshots, 1);
  for (std::size_t most = width / least_cell, used = width + 1; used > width && most > 1; --most) {
    bins = Bins(snapshots, most);
    rows[0] = {"community"};
    used = 0;
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
      rows[0].push_back(period_of(bins, bin, found.data.timeline));
      used += std::max(rows[0].back().size() + 2, least_cell);
    }
  }
  const std::vector<double> totals = edges_by_bin(found.activity, bins);
  for (const CommunitySummary& community : communities) {
    const auto edges = edges_by_bin(rows_of(found.activity, community.community), bins);
    rows.push_back({mention(community.community)});
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
      rows.back().push_back(edges[bin] > 0 ? percent(edges[bin], totals[bin]) : "-");
  }
  return rows;
}

inline const char* step_word(const Trend& trend, std::size_t stage) {
  return trend.stages[stage].share > trend.stages[stage - 1].share ? "rose" : "fell";
}

/// "rose", "fell", "rose and fell" or "fell and rose".
inline std::string trend_words(const Trend& trend) {
  return concat(step_word(trend, 1),
                trend.stages.size() > 2 ? concat(" and ", step_word(trend, 2)) : "");
}

/// "rose from 1.0% (1990 to 1999) to 8.1% (2000 to 2009), and fell to 2.0% (2010 to 2018)".
inline std::string describe_trend(const Trend& trend, const Timeline& timeline) {
  const auto stage = [&](std::size_t at) {
    const Trend::Stage& own = trend.stages[at];
    return concat(percent(own.share, 1), " (", timeline.period(own.first, own.last), ')');
  };
  return concat(
      step_word(trend, 1), " from ", stage(0), " to ", stage(1),
      trend.stages.size() > 2 ? concat(", and ", step_word(trend, 2), " to ", stage(2)) : "");
}

inline constexpr const char* no_trend = "No community rose or fell beyond chance.";

}  // namespace dhnet::detail::report
