#pragma once

// A column that was found only by the name "time" may say how long a trip or a call takes. Times
// of events mostly are whole or come in order, and have no distance beside them.

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/io/collect/collection.hpp"

namespace dhnet::detail {

/// What tells times from durations, for some rows that follow each other.
struct TimeRun {
  std::size_t count;
  double first;
  double last;
  double least;
  double most;
  /// The first time that is not whole, or 0.
  double fraction;
  bool sorted;

  /// There must be some.
  static TimeRun of(std::span<const double> times) {
    const auto [least, most] = std::minmax_element(times.begin(), times.end());
    const auto fraction = std::find_if(times.begin(), times.end(),
                                       [](double time) { return time != std::floor(time); });
    return {.count = times.size(),
            .first = times.front(),
            .last = times.back(),
            .least = *least,
            .most = *most,
            .fraction = fraction == times.end() ? 0 : *fraction,
            .sorted = std::is_sorted(times.begin(), times.end())};
  }

  void append(const TimeRun& next) {
    sorted = sorted && next.sorted && last <= next.first;
    count += next.count;
    last = next.last;
    least = std::min(least, next.least);
    most = std::max(most, next.most);
    if (fraction == 0) fraction = next.fraction;
  }

  [[nodiscard]] bool looks_like_durations(bool beside_a_distance) const {
    const bool in_order = count >= 10 && sorted && first < last;
    const bool years = least >= 1000 && most < 2200;
    return !in_order && !years && least >= 0 && (fraction != 0 || beside_a_distance);
  }
};

/// A run for each relation to which a table gave plain numbers, over the pieces of all its ranks.
inline std::vector<TimeRun> time_runs(const Collection& collection, std::size_t table,
                                      Peers& peers) {
  std::string message;
  for (const Stretch& own : collection.stretches) {
    if (own.table != table || own.scale.kind != TimeNumbers::plain || !own.spells.empty() ||
        own.times.empty())
      continue;
    const RelationKind& kind = collection.relations.kind(own.place.index);
    const Edge types = own.place.orient({kind.source_type, kind.target_type});
    std::string key;
    pack(key, fold_case(collection.types[types.source].name),
         fold_case(collection.types[types.target].name), fold_case(kind.name), own.direction);
    pack(message, key, fold_ranges(own.times.size(), [&](std::size_t begin, std::size_t end) {
           return TimeRun::of(std::span(own.times).subspan(begin, end - begin));
         }));
  }
  const Parcels<char> received = peers.gather(message);
  std::vector<TimeRun> runs;
  std::map<std::string_view, std::size_t> places;
  for (std::span<const char> rest = received.items; !rest.empty();) {
    std::string_view key;
    TimeRun run{};
    unpack(rest, key, run);
    const auto [place, is_new] = places.try_emplace(key, runs.size());
    is_new ? runs.push_back(run) : runs[place->second].append(run);
  }
  return runs;
}

/// `name` is that of the column of times, and `names` are those of all columns.
inline void warn_of_durations(const Collection& collection, const Origin& table, std::size_t index,
                              const std::string& name, const Cells& names) {
  if (collection.options.snapshot != "auto" || !is_among(keyword(name), "time t")) return;
  const bool measured =
      find_column(names, "distance dist length km miles speed maxspeed") != no_column;
  for (const TimeRun& run : time_runs(collection, index, table.peers())) {
    if (!run.looks_like_durations(measured) || table.peers().rank() > 0) continue;
    return table.warn(concat(
        quote(name), " looks like a duration, with values such as ",
        run.fraction == 0 ? run.first : run.fraction,
        ", but was cut into snapshots; time=none in --table makes the edges static, and time=",
        name, " confirms it"));
  }
}

}  // namespace dhnet::detail
