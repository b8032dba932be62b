#pragma once

// Times on the calendar are seconds since 1970 in UTC, so that no result depends on the time zone.

#include <chrono>
#include <cmath>
#include <optional>
#include <string>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

inline constexpr double hour_seconds = 3600;
inline constexpr double day_seconds = 86400;

/// From the year 1 to the end of 9999.
inline constexpr double calendar_begin = -62135596800;
inline constexpr double calendar_end = 253402300800;

inline bool on_calendar(double time) { return time >= calendar_begin && time < calendar_end; }

/// The start of a day, if the calendar has it.
inline std::optional<double> day_start(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31)
    return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) * day_seconds;
}

struct Date {
  int year;
  int month;
  int day;
};

inline Date date_of(double time) {
  const std::chrono::days days(static_cast<int>(std::floor(time / day_seconds)));
  const std::chrono::year_month_day date{std::chrono::sys_days(days)};
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

/// The start of a month, counted from the year 0.
inline double month_start(int month) {
  return day_start(month / 12, month % 12 + 1, 1)
      .value_or(month < 12 ? calendar_begin : calendar_end);
}

/// How long the period is that a time names, such as a month for 2020-03. Nothing for an instant.
struct Grain {
  int months = 0;
  int days = 0;

  explicit operator bool() const { return months > 0 || days > 0; }

  /// Where the period ends that begins at `time`.
  [[nodiscard]] double after(double time) const {
    if (months == 0) return time + days * day_seconds;
    const Date date = date_of(time);
    return month_start(date.year * 12 + date.month - 1 + months);
  }
};

/// The Monday of a time's week. 1970 began on a Thursday.
inline double week_start(double time) {
  return (std::floor((time / day_seconds + 3) / 7) * 7 - 3) * day_seconds;
}

inline std::string two_digits(int value) { return concat(value < 10 ? "0" : "", value); }

/// ISO 8601, without the time of day where that is midnight.
inline std::string format_time(double time) {
  const Date date = date_of(time);
  std::string text = concat(date.year, '-', two_digits(date.month), '-', two_digits(date.day));
  const auto seconds = static_cast<int>(time - std::floor(time / day_seconds) * day_seconds);
  if (seconds > 0)
    text += concat('T', two_digits(seconds / 3600), ':', two_digits(seconds / 60 % 60));
  if (seconds % 60 > 0) text += concat(':', two_digits(seconds % 60));
  return text;
}

}  // namespace dhnet::detail
