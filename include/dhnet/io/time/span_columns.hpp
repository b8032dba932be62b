#pragma once

// Finds the two columns that say when an edge starts and ends. Their names differ in one pair of
// words, as start_date and end_date do. So do start_station and end_station, so the cells count
// too.

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/text/columns.hpp"
#include "dhnet/io/time/time_column.hpp"

namespace dhnet::detail {

struct SpanColumns {
  std::size_t start = no_column;
  std::size_t end = no_column;

  explicit operator bool() const { return start != no_column || end != no_column; }
};

/// Gives the first cells of a column that are not empty.
using CellsOf = std::function<std::vector<std::string_view>(std::size_t)>;

/// Whether what is left of a name, such as "validdate", speaks of nothing but time.
inline bool only_time_words(std::string rest) {
  for (const std::string_view word :
       split("timestamp datetime date time year month week day period snapshot "
             "wave valid effective active term ts dt at on",
             " ")) {
    if (const std::size_t at = rest.find(word); at != std::string::npos)
      rest.erase(at, word.size());
  }
  return rest.empty();
}

/// The column of Gephi's time sets, under the name that it exports or the one that it shows.
inline std::size_t find_time_sets(const Table& table) {
  const std::size_t exported = find_column(table.header(), "timeset timeinterval");
  const std::size_t shown = find_column(table.header(), "interval timestamp");
  return exported != no_column || !table.mostly(shown, is_time_set) ? exported : shown;
}

/// The warning for a span that gives way to the column `time`, or to none.
inline std::string unused_span(std::string_view start, std::string_view end,
                               std::string_view time) {
  return concat(quote(start), " and ", quote(end),
                " look like a span, but were not used; add start=", start, ",end=", end,
                " to its --table, or else time=", time.empty() ? no_time : time);
}

/// Columns whose name is empty are not looked at.
inline SpanColumns find_span_columns(const Cells& names, const CellsOf& cells_of) {
  constexpr std::string_view pairs =
      "start:end start:stop start:finish started:ended begin:end from:to from:until from:thru "
      "since:until onset:terminus first:last admit:disch admit:discharge admission:discharge "
      "admitted:discharged checkin:checkout :end";
  Cells words;
  std::map<std::string, std::size_t> places;
  for (const std::string& name : names) {
    words.push_back(keyword(name));
    places.emplace(words.back(), words.size() - 1);
  }
  for (const std::string_view pair : split(pairs, " ")) {
    const std::string_view opening = pair.substr(0, pair.find(':'));
    for (std::size_t start = 0; start < words.size(); ++start) {
      const std::size_t at = words[start].find(opening);
      if (at == std::string::npos || words[start].empty()) continue;
      const std::string before = words[start].substr(0, at);
      const std::string after = words[start].substr(at + opening.size());
      const auto closing = places.find(concat(before, pair.substr(opening.size() + 1), after));
      if (closing == places.end()) continue;
      const std::size_t end = closing->second;
      const bool plainly = only_time_words(before + after);
      const auto holds_times = [&](std::size_t column) {
        std::vector<std::string_view> cells = cells_of(column);
        std::erase_if(cells, [&](std::string_view cell) { return is_open({cell}, column == end); });
        if (cells.empty()) return plainly || column == end;
        const auto is_time = [&](std::string_view cell) {
          return parse_number(cell, '.') || parse_number(cell, ',')
                     ? plainly
                     : static_cast<bool>(DateParser::parse(cell));
        };
        // A slip among times is then refused, with its place.
        return std::count_if(cells.begin(), cells.end(), is_time) * 2 >= std::ssize(cells);
      };
      if (holds_times(start) && holds_times(end)) return {start, end};
    }
  }
  return {};
}

}  // namespace dhnet::detail
