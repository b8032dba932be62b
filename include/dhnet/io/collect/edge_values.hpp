#pragma once

// Reads the weight and the time of each row of one table.

#include <optional>
#include <string>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/text/two_way_column.hpp"

namespace dhnet::detail {

/// For an option whose values are automatic, the first way and the second way.
template <class Option>
std::optional<std::size_t> chosen_way(Option option) {
  return option == Option::automatic ? std::nullopt
                                     : std::optional(static_cast<std::size_t>(option) - 1);
}

class WeightColumn {
 public:
  WeightColumn(const Origin& table, std::size_t column, DecimalMark mark, bool semicolons = false)
      : table_(&table),
        column_(column),
        values_(table, column, {{"a decimal point", "a decimal comma"}, "--decimal"},
                chosen_way(mark)),
        semicolons_(semicolons) {}

  /// Gives a weight to the stretch's last edge.
  void read(std::string_view text, std::size_t line, Stretch& stretch) {
    // NaN is the result of a failed sum, and not a gap.
    if (text == "NA" || text == "NULL") text = "";
    if (text.empty() && column_ != no_column) blanks_.note(line);
    const std::optional<double> whole = text.empty() ? 1 : parse_digits(text);
    if (whole == 1 && stretch.weights.empty()) return;
    stretch.weights.resize(stretch.edges.size() - 1, 1);
    if (whole) return stretch.weights.push_back(*whole);
    // Once a point has proved to be the decimal mark, most values need no second reading.
    if (const auto plain = points_ ? parse<double>(text) : std::nullopt;
        plain && is_weight(*plain)) {
      return stretch.weights.push_back(*plain);
    }
    const Readings readings{parse_number(text, '.'), parse_number(text, ',')};
    const std::optional<double> any = readings[0] ? readings[0] : readings[1];
    if (!any) table_->refuse(line, column_, "the weight ", quote(text), " is not a finite number");
    if (*any < 0) table_->refuse(line, column_, "the weight ", quote(text), " is negative");
    values_.append(readings, text, line, stretch.weights);
    points_ = points_ || !readings[1];
    commas_ = commas_ || text.find(',') != std::string_view::npos;
  }

  /// The same for a number in memory, where NaN is a gap.
  void take(double weight, std::size_t line, Stretch& stretch) {
    if (std::isnan(weight)) return read("", line, stretch);
    if (!is_weight(weight))
      table_->refuse(line, column_, "the weight ", weight,
                     std::isinf(weight) ? " is not a finite number" : " is negative");
    if (weight == 1 && stretch.weights.empty()) return;
    stretch.weights.resize(stretch.edges.size() - 1, 1);
    stretch.weights.push_back(weight);
  }

  /// Whether a point has proved to be the decimal mark.
  [[nodiscard]] bool has_points() const { return points_; }

  void finish() const {
    table_->warn(blanks_, "an empty weight counts as 1");
    const std::string doubt = values_.doubt();
    if (!doubt.empty() && commas_) fail(doubt);
    // 1.234 is a thousand only where commas are decimal, and there semicolons separate.
    if (!doubt.empty() && semicolons_) fail(doubt);
  }

 private:
  const Origin* table_;
  std::size_t column_;
  TwoWayColumn values_;
  bool semicolons_;
  Incidents blanks_;
  bool points_ = false;
  bool commas_ = false;
};

class TimeColumn {
 public:
  TimeColumn(const Origin& table, std::size_t column, DateOrder order)
      : table_(&table),
        column_(column),
        dates_(table, column, {{"the day first", "the month first"}, "--date-order"},
               chosen_way(order)) {}

  /// Gives a time to the stretch's last edge.
  void read(std::string_view text, std::size_t line, Stretch& stretch) {
    if (const auto day = stretch.dates ? parse_iso_time(text) : std::nullopt)
      return stretch.times.push_back(*day);
    std::optional<double> number = parse_digits(text);
    if (!number) number = parse<double>(text);
    ParsedDate date;
    if (!number) date = DateParser::parse(text);
    if (!number && !date) number = parse_number(text, ',');
    if (!date && !(number && std::isfinite(*number))) {
      table_->refuse(line, column_, quote(text),
                     " is not a time; write a number, or a date such as 2020-12-31");
    }
    if (stretch.times.empty()) stretch.dates = static_cast<bool>(date);
    if (stretch.dates != static_cast<bool>(date)) {
      table_->refuse(line, column_, quote(text), " is a ", date ? "date" : "number",
                     ", but the relation's earlier times are ", date ? "numbers" : "dates");
    }
    if (number) return stretch.times.push_back(*number);
    dates_.append(date.readings, text, line, stretch.times);
  }

  /// The same for a number in memory. With `kind`, it is the seconds of a date or a duration.
  void take(double time, const MemoryTable::Times* kind, std::size_t line, Stretch& stretch) const {
    stretch.dates = kind != nullptr && kind->calendar;
    stretch.durations = kind != nullptr && !kind->calendar;
    if (stretch.dates ? !on_calendar(time) : !std::isfinite(time))
      table_->refuse(line, column_,
                     stretch.dates ? "the date is not within the years 1 to 9999"
                                   : concat(time, " is not a time"));
    stretch.times.push_back(time);
  }

  /// Sets the scale of the table's stretches that have numbers.
  void finish(std::span<Stretch* const> stretches, TimeNumbers wanted) const {
    if (const std::string doubt = dates_.doubt(); !doubt.empty()) fail(doubt);
    ScaleFinder finder;
    for (const Stretch* stretch : stretches) {
      if (!stretch->dates && !stretch->durations) finder.see(stretch->times);
    }
    for (Stretch* stretch : stretches) {
      if (!stretch->dates)
        stretch->scale = finder.scale(stretch->durations ? TimeNumbers::plain : wanted);
    }
    warn_of_odd_years(stretches, wanted);
    if (wanted == TimeNumbers::automatic && finder.looks_serial()) {
      table_->warn(
          "the times were read as plain numbers; if they are a spreadsheet's dates, add "
          "--time-numbers serial");
    }
  }

 private:
  /// Such years come from numbers that mean something else, or from a stand-in such as 9999-12-31.
  void warn_of_odd_years(std::span<Stretch* const> stretches, TimeNumbers wanted) const {
    for (const Stretch* stretch : stretches) {
      const TimeNumbers kind = stretch->scale.kind;
      if (stretch->times.empty() || kind == TimeNumbers::plain || kind == TimeNumbers::years)
        continue;
      const bool guessed =
          !stretch->dates && kind == TimeNumbers::seconds && wanted == TimeNumbers::automatic;
      const auto [first, last] = std::minmax_element(stretch->times.begin(), stretch->times.end());
      for (const double time : {*last, *first}) {
        const int year = date_of(stretch->scale.to_calendar(time).value_or(0)).year;
        if (year >= (guessed ? 1900 : 1000) && year < (guessed ? 2040 : 2200)) continue;
        return table_->warn(concat("some times fall in the year ", year,
                                   stretch->dates
                                       ? "; --since and --until can leave them out"
                                       : "; say what the numbers mean with --time-numbers"));
      }
    }
  }

  const Origin* table_;
  std::size_t column_;
  TwoWayColumn dates_;
};

}  // namespace dhnet::detail
