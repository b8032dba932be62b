#pragma once

// How times are cut into snapshots.

#include <bit>
#include <cmath>
#include <string>

#include "dhnet/io/time/span.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/detail/spans.hpp"

namespace dhnet::detail {

class SnapshotRule {
 public:
  static bool needs_calendar(std::string_view unit) {
    return is_among(unit, "hour day week month quarter year");
  }

  static void validate(std::string_view unit) {
    const double width = parse<double>(unit).value_or(0);
    if (needs_calendar(unit) || unit == "auto" || unit == "each" ||
        (width > 0 && std::isfinite(width)))
      return;
    fail(
        "the snapshot must be auto, each, hour, day, week, month, quarter, year or a width above "
        "0, got ",
        quote(unit));
  }

  /// `whole` says that all times are integers, which can then be their own snapshots.
  SnapshotRule(std::string_view unit, bool calendar, bool whole)
      : unit_(unit), calendar_(calendar), whole_(whole) {
    if (unit == "year" || unit == "quarter" || unit == "month") {
      months_ = 1 + 2 * static_cast<int>(unit == "quarter") + 11 * static_cast<int>(unit == "year");
    } else if (unit == "week") {
      width_ = 7 * day_seconds;
      origin_ = week_start(0);
    } else if (needs_calendar(unit)) {
      width_ = unit == "day" ? day_seconds : hour_seconds;
    } else {
      width_ = parse<double>(unit).value_or(whole ? 1 : 0);
    }
  }

  [[nodiscard]] const std::string& unit() const { return unit_; }

  /// Whether each whole number is a snapshot. Otherwise only the times that the input names are.
  [[nodiscard]] bool is_gapless() const { return unit_ != "each" || (width_ == 1 && !calendar_); }

  [[nodiscard]] Snapshot snapshot_of(double time) const {
    if (months_ > 0) {
      const Date date = date_of(time);
      return (date.year * 12 + date.month - 1) / months_;
    }
    // Without a width, a time's bits serve, which sort as the times do.
    if (width_ == 0) return (time < 0 ? -1 : 1) * std::bit_cast<Snapshot>(std::abs(time));
    const double index = std::floor((time - origin_) / width_ + margin());
    if (std::abs(index) > 9e18)
      fail("the time ", time, " is too large for snapshots of width ", width_);
    return static_cast<Snapshot>(index);
  }

  [[nodiscard]] double start_of(Snapshot snapshot) const {
    if (months_ > 0) return month_start(static_cast<int>(snapshot) * months_);
    return width_ == 0 ? std::copysign(std::bit_cast<double>(std::abs(snapshot)),
                                       static_cast<double>(snapshot))
                       : origin_ + static_cast<double>(snapshot) * width_;
  }

  /// The snapshots that a span without open ends touches.
  [[nodiscard]] SnapshotRange range_of(const Span& span) const {
    const Snapshot first = snapshot_of(span.begin);
    const Snapshot named = span.end < span.stop ? snapshot_of(span.end) : first;
    if (span.stop == just_after(span.end)) return {first, named};
    const Snapshot next = snapshot_of(span.stop);
    return {first,
            std::max(named, start_of(next) < span.stop - margin() * width_ ? next : next - 1)};
  }

  /// `latest` is the last time that any edge has.
  [[nodiscard]] Timeline::Entry describe(Snapshot snapshot, double latest) const {
    const double start = start_of(snapshot);
    if (months_ > 0) {
      const auto month = static_cast<int>(snapshot) * months_;
      std::string label = concat(month / 12);
      if (months_ == 3) label += concat("-Q", month % 12 / 3 + 1);
      if (months_ == 1) label += concat('-', two_digits(month % 12 + 1));
      return {start, label};
    }
    if (is_among(unit_, "each hour")) return {start, spelled(start)};
    const bool steps = (whole_ || calendar_) && width_ == std::floor(width_);
    double end = std::min(start_of(snapshot + 1) - (steps ? 1 : 0), latest);
    if (calendar_ && std::fmod(width_, day_seconds) == 0)
      end = std::floor(end / day_seconds) * day_seconds;
    return {start, spelled(start), end > start ? spelled(end) : ""};
  }

 private:
  [[nodiscard]] std::string spelled(double time) const {
    if (calendar_ && on_calendar(time)) return format_time(time);
    return time == std::floor(time) && std::abs(time) < 1e18 ? fixed(time, 0) : concat(time);
  }

  /// It lets 0.3 fall into the snapshot that begins at 3 x 0.1.
  [[nodiscard]] double margin() const { return width_ == std::floor(width_) ? 0 : 1e-9; }

  std::string unit_;
  bool calendar_;
  bool whole_;
  int months_ = 0;
  double width_ = 0;
  double origin_ = 0;
};

}  // namespace dhnet::detail
