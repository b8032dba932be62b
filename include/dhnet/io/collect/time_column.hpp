#pragma once

// Reads the time of each row of one table.

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/text/two_way_column.hpp"

namespace dhnet::detail {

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
