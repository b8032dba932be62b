#pragma once

// Dates as people and programs write them, without help from the locale.

#include <array>
#include <optional>
#include <string_view>

#include "dhnet/io/time/calendar.hpp"

namespace dhnet::detail {

struct ParsedDate {
  /// Read with the day first and with the month first. Equal if the order is not in question.
  std::array<std::optional<double>, 2> readings{};
  /// The length of the period that the text names: in months, or else in seconds.
  int months = 0;
  double seconds = day_seconds;
  /// The seconds that the written clock is ahead of UTC, if the text says so.
  std::optional<double> zone{};

  explicit operator bool() const { return readings[0] || readings[1]; }

  [[nodiscard]] Grain grain() const { return {months, static_cast<int>(seconds / day_seconds)}; }
};

/// A quick path for the commonest forms: YYYY-MM-DD, perhaps with HH:MM:SS and a Z after it.
inline std::optional<double> parse_iso_time(std::string_view text) {
  constexpr std::string_view form = "0000-00-00T00:00:00Z";
  if (text.size() != 10 && text.size() != 19 && text.size() != 20) return std::nullopt;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (form[at] == '0' ? !is_digit(text[at])
                        : text[at] != form[at] && (at != 10 || text[at] != ' '))
      return std::nullopt;
  }
  const auto pair = [&](std::size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); };
  const std::optional<double> day = day_start(pair(0) * 100 + pair(2), pair(5), pair(8));
  if (!day || text.size() == 10) return day;
  if (pair(11) > 23 || pair(14) > 59 || pair(17) > 59) return std::nullopt;
  return *day + pair(11) * hour_seconds + pair(14) * 60 + pair(17);
}

class DateParser {
 public:
  static ParsedDate parse(std::string_view text) { return DateParser(text).run(); }

  /// The seconds that a zone such as "UTC" or "-05:00" is ahead of UTC.
  static std::optional<double> parse_zone(std::string_view text) {
    DateParser parser(text);
    const std::optional<double> zone = parser.take_zone();
    return text.empty() || !parser.rest_.empty() ? std::nullopt : zone;
  }

 private:
  struct Part {
    int value = 0;
    std::size_t digits = 0;  // 0 for a month's name.
  };

  explicit DateParser(std::string_view text) : rest_(text) {}

  ParsedDate run() {
    if (take_name("monday tuesday wednesday thursday friday saturday sunday") > 0) skip(",. ");
    ParsedDate date = take_date();
    // XML Schema lets a day have a zone, but a day is cut as it stands.
    const bool zone_alone = rest_ == "Z" || (rest_.size() == 6 && parse_zone(rest_));
    if (!date || rest_.empty() || zone_alone) return date;
    skip("Tt, ");
    const std::optional<double> clock = take_clock(date.seconds);
    const bool zoned = !trim(rest_).empty() && !trim(rest_).starts_with('[');
    const std::optional<double> zone = take_zone();
    if (zoned) date.zone = zone;
    // Java and Neo4j name the zone too, as in +01:00[Europe/Oslo].
    if (rest_.starts_with('[') && rest_.ends_with(']')) rest_ = {};
    if (!clock || !zone || !rest_.empty() || date.months > 0) return {};
    for (std::optional<double>& reading : date.readings) {
      if (!reading) continue;
      *reading += *clock - *zone;
      if (!on_calendar(*reading)) return {};
    }
    return date;
  }

  bool skip(std::string_view characters) {
    const std::size_t count = std::min(rest_.find_first_not_of(characters), rest_.size());
    rest_.remove_prefix(count);
    return count > 0;
  }

  bool take(char c) {
    const bool found = !rest_.empty() && to_lower(rest_[0]) == c;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  Part take_digits(std::size_t most) {
    Part part;
    for (; part.digits < most && !rest_.empty() && is_digit(rest_[0]); ++part.digits) {
      part.value = part.value * 10 + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return part;
  }

  /// The place, from 1, of the name that the next word is or shortens to three letters or more.
  int take_name(std::string_view names) {
    std::size_t length = 0;
    while (length < rest_.size() && is_letter(rest_[length])) ++length;
    if (length < 2) return 0;
    const std::string word = fold_case(rest_.substr(0, length));
    int place = 1;
    for (const std::string_view name : split(names, " ")) {
      if (name == word || (length >= 3 && name.starts_with(word))) {
        rest_.remove_prefix(length);
        return place;
      }
      ++place;
    }
    return 0;
  }

  std::optional<Part> take_part() {
    if (const Part number = take_digits(8); number.digits > 0) {
      take_name("st nd rd th");
      return number;
    }
    const int month = take_name(
        "january february march april may june july august september october november december");
    return month > 0 ? std::optional(Part{month, 0}) : std::nullopt;
  }

  static ParsedDate certain(int year, int month, int day, int months = 0) {
    const auto start = day_start(year, month, day);
    return {{start, start}, months};
  }

  /// 2020-123 is the year's 123rd day.
  static ParsedDate ordinal(int year, int day) {
    const auto first = day_start(year, 1, 1);
    const double start = first.value_or(0) + (day - 1) * day_seconds;
    return first && date_of(start).year == year ? ParsedDate{{start, start}} : ParsedDate{};
  }

  /// The rest of 2020-W05 or 2020-W05-3. A week belongs to the year that has its Thursday.
  ParsedDate take_week(int year) {
    const Part week = take_digits(2);
    take('-');
    const Part day = take_digits(1);
    const auto in_first_week = day_start(year, 1, 4);
    if (!in_first_week || week.digits == 0 || (day.digits > 0 && (day.value < 1 || day.value > 7)))
      return {};
    const double monday = week_start(*in_first_week) + (week.value - 1) * 7 * day_seconds;
    const double start = monday + std::max(day.value - 1, 0) * day_seconds;
    if (date_of(monday + 3 * day_seconds).year != year || !on_calendar(start)) return {};
    return {{start, start}, 0, (day.digits > 0 ? 1 : 7) * day_seconds};
  }

  ParsedDate take_date() {
    const std::optional<Part> first = take_part();
    if (!first) return {};
    if (first->digits == 8)
      return certain(first->value / 10000, first->value / 100 % 100, first->value % 100);
    const bool dashes = rest_.starts_with('-');
    skip("-/., ");
    if (first->digits == 4 && take('w')) return take_week(first->value);
    if (first->digits == 4 && take('q')) {
      return certain(first->value, 3 * take_digits(1).value - 2, 1, 3);
    }
    const std::optional<Part> second = take_part();
    if (!second) return {};
    if (first->digits == 4 && second->digits == 3 && dashes)
      return ordinal(first->value, second->value);
    if (rest_.empty()) {
      if (first->digits == 4 && second->digits <= 2)
        return certain(first->value, second->value, 1, 1);
      return first->digits <= 2 && second->digits == 4 ? certain(second->value, first->value, 1, 1)
                                                       : ParsedDate{};
    }
    skip("-/., ");
    const Part third = take_digits(4);
    if (second->digits > 2 || third.digits == 0 || (first->digits == 0 && second->digits == 0))
      return {};
    if (first->digits == 4)
      return third.digits <= 2 ? certain(first->value, second->value, third.value) : ParsedDate{};
    return first->digits <= 2 ? year_last(*first, *second, third, dashes) : ParsedDate{};
  }

  static ParsedDate year_last(Part first, Part second, Part third, bool dashes) {
    const bool named = first.digits == 0 || second.digits == 0;
    // 20-01-31 could begin with the year as well.
    if (third.digits != 4 && (third.digits != 2 || (dashes && !named))) return {};
    const int century = third.value < 69 ? 2000 : 1900;
    const int year = third.value + (third.digits == 2 ? century : 0);
    if (first.digits == 0) return certain(year, first.value, second.value);
    if (second.digits == 0) return certain(year, second.value, first.value);
    return {
        {day_start(year, second.value, first.value), day_start(year, first.value, second.value)}};
  }

  std::optional<double> take_clock(double& precision) {
    Part hour = take_digits(2);
    take(':');
    const Part minute = take_digits(2);
    take(':');
    const Part second = take_digits(2);
    precision = second.digits > 0 ? 1 : 60;
    double fraction = 0;
    if (take('.') || take(',')) {
      const Part decimals = take_digits(9);
      fraction = decimals.value / std::pow(10.0, static_cast<double>(decimals.digits));
    }
    skip(" ");
    if (const int half = take_name("am pm"); half > 0) {
      if (hour.value < 1 || hour.value > 12) return std::nullopt;
      hour.value = hour.value % 12 + 12 * (half - 1);
    }
    // A leap second belongs to the day that it ends.
    const double time =
        hour.value * hour_seconds + minute.value * 60 + std::min(second.value, 59) + fraction;
    const bool valid = hour.digits > 0 && minute.digits == 2 && minute.value < 60 &&
                       second.value <= 60 && time <= day_seconds;
    return valid ? std::optional(time) : std::nullopt;
  }

  std::optional<double> take_zone() {
    skip(" ");
    if (take('z')) return 0;
    take_name("utc gmt");
    const bool behind = take('-');
    if (!behind && !take('+')) return 0;
    const Part hours = take_digits(2);
    take(':');
    const Part minutes = take_digits(2);
    if (hours.digits == 0 || hours.value > 18 || minutes.value > 59) return std::nullopt;
    return (behind ? -1 : 1) * (hours.value * hour_seconds + minutes.value * 60);
  }

  std::string_view rest_;
};

}  // namespace dhnet::detail
