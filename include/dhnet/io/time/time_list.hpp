#pragma once

// Times as they were written. What they mean is settled only when all have been read.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/io/text/origin.hpp"
#include "dhnet/io/time/span.hpp"
#include "dhnet/io/time/time_scale.hpp"

namespace dhnet::detail {

/// What is known of a spell besides its two times. A spell is one entry of the times of an edge or
/// a node: a moment, or a span.
struct SpellMark {
  bool is_span = true;
  bool excludes_begin = false;
  bool excludes_end = false;
  /// Whether it says when a weight holds, and not when the edge is there.
  bool of_weight = false;
  /// Whether it belongs to the same edge as the spell before it.
  bool continues = false;
  Grain begin{};
  Grain end{};
  std::size_t line = 0;
};

inline bool is_year(double number) {
  return number >= 1000 && number <= 9999 && number == std::floor(number);
}

struct TimeList {
  std::string origin{};  // Where its first row stands.
  /// One for each row. With `spells` there are two, which are infinite where a span is open.
  std::vector<double> times{};
  std::vector<SpellMark> spells{};
  /// For messages about single spells.
  std::optional<Origin> source{};
  bool dates = false;      // Whether the times were written as dates, rather than as numbers.
  bool durations = false;  // Whether the times are seconds that have no place on the calendar.
  bool has_times = false;  // Whether any is finite, and so has settled these two.
  TimeScale scale{};
  /// Once a time has been one instant everywhere: what a time in UTC is moved by.
  std::optional<double> from_utc{};

  /// The quick way to a date that is written as the list's earlier ones.
  [[nodiscard]] std::optional<double> iso_time(std::string_view text) const {
    const std::optional<double> time = dates ? parse_iso_time(text) : std::nullopt;
    if (!time || text.back() != 'Z') return time;
    return from_utc ? std::optional(*time + *from_utc) : std::nullopt;
  }

  /// Turns numbers into seconds on the calendar.
  void put_on_calendar() {
    for (std::size_t at = 0; at < times.size() && !dates; ++at) {
      if (std::isinf(times[at])) continue;
      const auto converted = scale.to_calendar(times[at]);
      if (!converted)
        fail(origin, ": the column's time ", times[at],
             " is not on the calendar; see --time-numbers");
      if (!spells.empty())
        (at % 2 == 0 ? spells[at / 2].begin : spells[at / 2].end) = scale.grain_of(times[at]);
      times[at] = *converted;
    }
  }

  void open_ends_at(double stand_in) {
    for (std::size_t row = 0; 2 * row + 1 < times.size() && !spells.empty(); ++row) {
      if (spells[row].is_span && times[2 * row + 1] == stand_in) times[2 * row + 1] = forever;
    }
  }

  /// Lets dates follow, if the numbers so far are years at the ends of spans.
  bool years_to_dates() {
    const auto fits = [](double time) { return std::isinf(time) || is_year(time); };
    if (spells.empty() || !std::all_of(times.begin(), times.end(), fits)) return false;
    scale = {TimeNumbers::years};
    open_ends_at(9999);
    put_on_calendar();
    scale = {};
    dates = true;
    return true;
  }

  /// With `steps`, a whole number lasts until the next, as a year or a day does.
  [[nodiscard]] Span span(std::size_t row, bool steps) const {
    const SpellMark& mark = spells[row];
    const double begin = times[2 * row];
    const double end = times[2 * row + 1];
    const auto after = [&](double time, Grain grain) {
      return grain ? grain.after(time) : std::max(just_after(time), steps ? time + 1 : time);
    };
    Span span{begin, end, after(end, mark.end)};
    if (span.empty()) source->refuse(mark.line, no_column, "the span ends before it begins");
    if (mark.excludes_end && begin < end) span.stop = end;
    // Leaving out a mere instant changes no snapshot.
    if (mark.excludes_begin && std::isfinite(begin) && (steps || mark.begin) &&
        after(begin, mark.begin) < span.stop)
      span.begin = after(begin, mark.begin);
    span.end = std::max(span.begin, end);
    return span;
  }
};

}  // namespace dhnet::detail
