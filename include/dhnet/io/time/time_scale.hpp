#pragma once

// What a column of bare numbers means as time.

#include <cmath>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "dhnet/detail/peers.hpp"
#include "dhnet/io/options.hpp"
#include "dhnet/io/text/number.hpp"
#include "dhnet/io/time/extremes.hpp"
#include "dhnet/io/time/zone.hpp"

namespace dhnet::detail {

/// The period that digits such as 20201231 or 20201231235900 name.
inline ParsedDate parse_compact(double number) {
  if (number != std::floor(number) || number < 1e4 || number >= 1e14) return {};
  auto digits = static_cast<std::int64_t>(number);
  std::int64_t clock_size = 1;
  while (digits / clock_size >= 100'000'000) clock_size *= 100;
  const auto clock = static_cast<int>(digits % clock_size * (1'000'000 / clock_size));
  const auto day = static_cast<int>(digits / clock_size);
  std::optional<double> start = day_start(day / 10000, day / 100 % 100, day % 100);
  if (!start || clock / 10000 > 23 || clock / 100 % 100 > 59 || clock % 100 > 60) return {};
  const int seconds = clock / 10000 * 3600 + clock / 100 % 100 * 60 + std::min(clock % 100, 59);
  *start += seconds;
  return {{start, start},
          0,
          clock_size == 1       ? day_seconds
          : clock_size == 100   ? hour_seconds
          : clock_size == 10000 ? 60
                                : 1};
}

struct TimeScale {
  TimeNumbers kind = TimeNumbers::seconds;
  double per_second = 1;
  /// For Unix time: that of the Zone.
  double offset = 0;

  [[nodiscard]] bool is_unix() const {
    return kind == TimeNumbers::seconds || kind == TimeNumbers::milliseconds;
  }

  /// Seconds since 1970, if the number is a time on this scale. Plain numbers count as seconds.
  [[nodiscard]] std::optional<double> to_calendar(double number) const {
    if (kind == TimeNumbers::yyyymmdd) return parse_compact(number).readings[0];
    if (kind == TimeNumbers::years) {
      const bool whole = number == std::floor(number) && std::abs(number) < 1e8;
      return whole ? day_start(static_cast<int>(number), 1, 1) : std::nullopt;
    }
    constexpr double serial_of_1970 = 25569;
    const double time = kind == TimeNumbers::serial
                            ? std::round((number - serial_of_1970) * day_seconds)
                            : number / per_second + (is_unix() ? offset : 0);
    return on_calendar(time) ? std::optional(time) : std::nullopt;
  }

  [[nodiscard]] Grain grain_of(double number) const {
    if (kind == TimeNumbers::yyyymmdd) return parse_compact(number).grain();
    if (kind == TimeNumbers::years) return {.months = 12};
    return {.days = kind == TimeNumbers::serial && number == std::floor(number) ? 1 : 0};
  }
};

/// Tells the scale from all numbers of a column.
class ScaleFinder {
 public:
  void see(std::span<const double> numbers) {
    seen_.append(Extremes::of(numbers));
    dates_ = dates_ && std::all_of(numbers.begin(), numbers.end(), [](double number) {
               return std::isinf(number) || is_compact(number);
             });
  }

  /// As if it had seen the numbers of all ranks.
  void pool(Peers& peers) {
    seen_ = {peers.least(seen_.least), peers.most(seen_.most), peers.all(seen_.whole)};
    dates_ = peers.all(dates_);
  }

  [[nodiscard]] TimeScale scale(TimeNumbers wanted) const {
    if (wanted != TimeNumbers::automatic)
      return {wanted, wanted == TimeNumbers::milliseconds ? 1e3 : 1};
    if (seen_.whole && seen_.least >= 1000 && seen_.most < 2200) return {TimeNumbers::years};
    if (dates_) return {TimeNumbers::yyyymmdd};
    // Unix time in seconds passed 1e8 in 1973, and reaches 1e11 in the year 5138.
    const double size = std::max(seen_.most, -seen_.least);
    if (size < 1e8) return {TimeNumbers::plain};
    TimeScale unix_time;
    while (size / unix_time.per_second >= 1e11 && unix_time.per_second < 1e9)
      unix_time.per_second *= 1000;
    return unix_time;
  }

  /// Whether the numbers are those of a spreadsheet's days from 1982 to 2064.
  [[nodiscard]] bool looks_serial() const {
    return seen_.least >= 30000 && seen_.most <= 60000 && seen_.least <= seen_.most;
  }

 private:
  /// Unix time looks like this only from the year 2027 on, and then only by rare chance.
  static bool is_compact(double number) {
    const std::optional<double> time = parse_compact(number).readings[0];
    return time && date_of(*time).year >= 1800 && date_of(*time).year < 2200;
  }

  Extremes seen_;
  bool dates_ = true;
};

/// The times from `begin` up to but not including `end`.
struct Period {
  double begin;
  double end;
};

/// The period that a bound such as "2020", "2020-03" or "17" names.
inline Period parse_period(std::string_view text, bool calendar,
                           DateOrder order = DateOrder::automatic, const Zone& zone = {}) {
  const auto instant = [](double time) {
    return Period{time, std::nextafter(time, std::numeric_limits<double>::infinity())};
  };
  ParsedDate date = DateParser::parse(text);
  zone.apply(date);
  if (const auto number = parse<double>(text); number && std::isfinite(*number)) {
    if (!calendar) return instant(*number);
    ScaleFinder finder;
    finder.see({&*number, 1});
    TimeScale scale = finder.scale(TimeNumbers::automatic);
    if (text.size() == 4 && parse_digits(text)) scale.kind = TimeNumbers::years;
    scale.offset = zone.offset;
    const auto time = scale.to_calendar(*number);
    if (time && scale.kind != TimeNumbers::years && scale.kind != TimeNumbers::yyyymmdd)
      return instant(*time);
    date = scale.kind == TimeNumbers::years ? ParsedDate{{time, time}, 12} : parse_compact(*number);
  }
  if (!date) fail(quote(text), " is not a time");
  if (!calendar) fail(quote(text), " is a date, but the edges' times are plain numbers");
  const auto& [day_first, month_first] = date.readings;
  if (day_first && month_first && day_first != month_first && order == DateOrder::automatic) {
    fail(quote(text), " could have the day or the month first; write it as YYYY-MM-DD");
  }
  const double begin = day_first && (order != DateOrder::month_first || !month_first)
                           ? *day_first
                           : month_first.value_or(0);
  return {begin, date.months == 0 ? begin + date.seconds : date.grain().after(begin)};
}

}  // namespace dhnet::detail
