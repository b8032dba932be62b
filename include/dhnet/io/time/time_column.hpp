#pragma once

// Reads the times of one table.

#include <span>
#include <string>

#include "dhnet/io/text/id_column.hpp"
#include "dhnet/io/text/two_way_column.hpp"
#include "dhnet/io/time/time_set.hpp"

namespace dhnet::detail {

/// Whether a cell says that a span has no start, or with `is_end` no end.
inline bool is_open(const TimeCell& cell, bool is_end) {
  if (!std::isnan(cell.number)) return cell.number == (is_end ? forever : -forever);
  if (cell.text.empty() || is_digit(cell.text[0]) || is_digit(cell.text.back()))
    return cell.text.empty();
  const std::string word = keyword(cell.text);
  return word.empty() || is_missing_word(cell.text) || is_among(word, "inf infinity none") ||
         (is_end && is_among(word, "present current ongoing now today open"));
}

class TimeColumn {
 public:
  TimeColumn(const Origin& table, const ReadOptions& options)
      : table_(&table),
        options_(&options),
        zone_(options.time_zone),
        dates_(table, {{"the day first", "the month first"}, "--date-order"},
               chosen_way(options.date_order)) {}

  /// Takes the zone of the times of day that have none, where the file states one.
  void imply_zone(const std::string& name) {
    implied_zone_ = DateParser::parse_zone(name);
    if (implied_zone_ || name.empty()) return;
    // Any offset gives the same clock.
    if (zone_.as_written) implied_zone_ = 0;
    if (!zone_.as_written)
      table_->warn(concat("zones with names, such as ", quote(name),
                          ", are not known, so times without an offset were cut as they stand; "
                          "--time-zone written confirms it"));
  }

  /// Appends a time, and returns how long the period is that it names.
  Grain read(const TimeCell& cell, std::size_t line, TimeList& list) {
    if (!std::isnan(cell.number)) return take(cell, line, list);
    const auto time = implied_zone_ ? std::nullopt : list.iso_time(cell.text);
    if (!time) return read_text(cell, line, list);
    list.times.push_back(*time);
    return {.days = cell.text.size() == 10 ? 1 : 0};
  }

  void read(const Spell& spell, std::size_t line, TimeList& list) {
    if (!list.source) list.source = *table_;
    list.spells.push_back(spell.mark);
    list.spells.back().line = line;
    for (const bool is_end : {false, true}) {
      const TimeCell& cell = is_end ? spell.end : spell.begin;
      const bool open = spell.mark.is_span && is_open(cell, is_end);
      if (open) list.times.push_back(is_end ? forever : -forever);
      const Grain grain = open ? Grain{} : read(cell, line, list);
      // Databases write the first or the last day that they have, for want of an open end.
      double& time = list.times.back();
      if (!open && spell.mark.is_span && list.dates && date_of(time).year == (is_end ? 9999 : 1))
        time = is_end ? forever : -forever;
      (is_end ? list.spells.back().end : list.spells.back().begin) =
          std::isinf(time) ? Grain{} : grain;
    }
  }

  /// Sets the scale of the table's lists that have numbers.
  void finish(std::span<TimeList* const> lists) {
    dates_.agree();
    if (const std::string doubt = dates_.doubt(); !doubt.empty()) fail(doubt);
    const TimeNumbers wanted = options_->time_numbers;
    open_last_days(lists);
    ScaleFinder finder;
    for (const TimeList* list : lists) {
      if (!list->dates && !list->durations) finder.see(list->times);
    }
    finder.pool(table_->peers());
    for (TimeList* list : lists) {
      if (list->dates) continue;
      list->scale = finder.scale(list->durations ? TimeNumbers::plain : wanted);
      list->scale.offset = zone_.offset;
      if (list->scale.is_unix() && !zone_.as_written) list->from_utc = zone_.offset;
    }
    const std::string odd = odd_years(lists, wanted);
    if (table_->peers().first(!odd.empty()) == table_->peers().rank()) table_->warn(odd);
    if (wanted == TimeNumbers::automatic && finder.looks_serial()) {
      table_->warn(
          "the times were read as plain numbers; if they are a spreadsheet's dates, add "
          "--time-numbers serial");
    }
  }

 private:
  Grain read_text(const TimeCell& cell, std::size_t line, TimeList& list) {
    const std::string_view text = cell.text;
    std::optional<double> number = parse_digits(text);
    if (!number) number = parse<double>(text);
    ParsedDate date;
    if (!number) date = DateParser::parse(text);
    if (!number && !date) number = parse_number(text, ',');
    if (!date && !(number && std::isfinite(*number))) {
      table_->refuse(line, cell.column, quote(text),
                     " is not a time; write a number, or a date such as 2020-12-31",
                     line == no_line || !list.spells.empty()
                         ? ""
                         : ", or make the edges static with time=none in --table");
    }
    if (number) return append_number(*number, cell, line, list);
    expect(true, cell, line, list);
    if (!date.zone && !date.grain() && implied_zone_) {
      date.zone = implied_zone_;
      for (std::optional<double>& reading : date.readings) {
        if (reading) *reading -= *implied_zone_;
      }
    }
    if (date.zone) list.from_utc = zone_.offset;
    zone_.apply(date);
    dates_.append(date.readings, text, line, cell.column, list.times);
    return date.grain();
  }

  Grain take(const TimeCell& cell, std::size_t line, TimeList& list) const {
    const bool date = cell.kind != nullptr && cell.kind->calendar;
    if (date ? !on_calendar(cell.number) : !std::isfinite(cell.number))
      table_->refuse(line, cell.column,
                     date ? "the date is not within the years 1 to 9999"
                          : concat(cell.number, " is not a time"));
    if (cell.kind == nullptr) return append_number(cell.number, cell, line, list);
    list.durations = !date;
    expect(date, cell, line, list);
    if (date && cell.kind->utc) list.from_utc = zone_.offset;
    list.times.push_back(cell.number + (date && cell.kind->utc ? zone_.offset : 0));
    return cell.grain;
  }

  /// Spans are often known only to the year at some of their ends, so years may stand among dates.
  Grain append_number(double number, const TimeCell& cell, std::size_t line, TimeList& list) const {
    if (list.dates && !list.spells.empty() && is_year(number)) {
      list.times.push_back(month_start(12 * static_cast<int>(number)));
      return {.months = 12};
    }
    expect(false, cell, line, list);
    list.times.push_back(number);
    return {};
  }

  void expect(bool date, const TimeCell& cell, std::size_t line, TimeList& list) const {
    if (!std::exchange(list.has_times, true)) list.dates = date;
    if (list.dates == date) return;
    if (!date || !list.years_to_dates())
      table_->refuse(line, cell.column, cell.text.empty() ? "this" : quote(cell.text), " is a ",
                     date ? "date" : "number", ", but the relation's earlier times are ",
                     date ? "numbers" : "dates");
  }

  /// 9999 is an open end among years, and 99991231 among such days.
  void open_last_days(std::span<TimeList* const> lists) const {
    ScaleFinder others;
    for (const TimeList* list : lists) {
      for (std::size_t at = 0; at < 2 * list->spells.size() && !list->dates; ++at) {
        const double time = list->times[at];
        if (at % 2 == 0 || (time != 9999 && time != 99991231)) others.see({&time, 1});
      }
    }
    others.pool(table_->peers());
    const TimeNumbers kind = others.scale(options_->time_numbers).kind;
    for (TimeList* list : lists) {
      if (!list->dates && (kind == TimeNumbers::years || kind == TimeNumbers::yyyymmdd))
        list->open_ends_at(kind == TimeNumbers::years ? 9999 : 99991231);
    }
  }

  /// A warning, or nothing. Such years come from numbers that mean something else, or from a
  /// stand-in such as 9999-12-31.
  static std::string odd_years(std::span<TimeList* const> lists, TimeNumbers wanted) {
    for (const TimeList* list : lists) {
      const TimeNumbers kind = list->scale.kind;
      if (kind == TimeNumbers::plain || kind == TimeNumbers::years) continue;
      const bool guessed =
          !list->dates && kind == TimeNumbers::seconds && wanted == TimeNumbers::automatic;
      const auto [first, last, whole] = Extremes::of(list->times);
      for (const double time : {last, first}) {
        if (first > last) break;
        const int year = date_of(list->scale.to_calendar(time).value_or(0)).year;
        if (year >= (guessed ? 1900 : 1000) && year < (guessed ? 2040 : 2200)) continue;
        return concat("some times fall in the year ", year,
                      list->dates ? "; --since and --until can leave them out"
                                  : "; say what the numbers mean with --time-numbers");
      }
    }
    return {};
  }

  const Origin* table_;
  const ReadOptions* options_;
  Zone zone_;
  std::optional<double> implied_zone_;
  TwoWayColumn dates_;
};

}  // namespace dhnet::detail
