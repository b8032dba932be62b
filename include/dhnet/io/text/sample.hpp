#pragma once

// The first rows of a table, from which its separator, header and layout are told.

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/text/record.hpp"

namespace dhnet::detail {

using Cells = std::vector<std::string>;

/// Digits with at most signs, marks and an exponent among them.
inline bool looks_numeric(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789+-.,eE") == std::string_view::npos &&
         !is_letter(cell[0]) && is_digit(cell.back());
}

/// How many rows a table's layout is told from.
inline constexpr std::size_t sample_rows = 1000;

template <class Test>
bool nearly_all(const std::vector<std::string_view>& cells, const Test& test) {
  const auto passed = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), test));
  return passed * 10 > cells.size() * 9;
}

struct SampleRow {
  Cells cells;
  std::size_t begin;  // Offsets in the text.
  std::size_t end;
};

struct Sample {
  char separator;
  std::vector<SampleRow> rows{};
  std::vector<std::string> comments{};  // Those above the first row.
  std::size_t usual_width = 0;
  std::size_t usual_rows = 0;

  Sample(std::string_view text, char field_separator, std::size_t most_rows)
      : separator(field_separator) {
    RecordScanner scanner;
    std::map<std::size_t, std::size_t> rows_of_width;
    for (std::string_view rest = text; !rest.empty() && rows.size() < most_rows;) {
      const std::size_t begin = text.size() - rest.size();
      const std::string_view line = rest.substr(0, rest.find('\n') + 1);
      scanner.clear();
      if (is_comment(line)) {
        if (rows.empty()) comments.emplace_back(line);
        rest.remove_prefix(line.size());
        continue;
      }
      // A bad quote is reported when its row is read. Here it only must not hide the rest.
      if (scanner.scan(rest, separator) != RecordScanner::Status::done) {
        scanner.fields.push_back(rest.substr(0, rest.find('\n')));
        rest.remove_prefix(rest.find('\n') + 1);
      }
      const auto& fields = scanner.fields;
      if (std::all_of(fields.begin(), fields.end(), [](auto field) { return field.empty(); }))
        continue;
      rows.push_back({Cells(fields.begin(), fields.end()), begin, text.size() - rest.size()});
      const std::size_t count = ++rows_of_width[fields.size()];
      if (count > usual_rows || (count == usual_rows && fields.size() > usual_width)) {
        usual_rows = count;
        usual_width = fields.size();
      }
    }
  }

  /// The first row below the titles.
  [[nodiscard]] std::size_t first_row() const {
    std::size_t row = 0;
    // A spreadsheet fills a title up with empty cells.
    const auto is_title = [&](const Cells& cells) {
      return cells.size() != usual_width ||
             (usual_width > 2 && row + 1 < rows.size() && cells[0].find(' ') != std::string::npos &&
              std::count(cells.begin(), cells.end(), "") + 1 == std::ssize(cells));
    };
    while (row < rows.size() && is_title(rows[row].cells)) ++row;
    // Rows of numbers are data with a field too many or too few, which must be reported.
    while (row > (begins_with_count() ? 1U : 0U) && looks_numeric(rows[row - 1].cells[0])) --row;
    return row;
  }

  /// Whether the first row only says how many follow.
  [[nodiscard]] bool begins_with_count() const {
    if (usual_width < 2 || rows[0].cells.size() != 1) return false;
    const std::size_t count = parse<std::size_t>(rows[0].cells[0]).value_or(0);
    return count == rows.size() - 1 || (count >= rows.size() && rows.size() > sample_rows / 10);
  }

  /// Whether rows may differ in width on purpose. No id holds a tab, so a tab is no slip.
  [[nodiscard]] bool is_ragged() const {
    const std::size_t others = rows.size() - usual_rows;
    return separator == '\t' || (others > 1 && others * 10 > rows.size());
  }

  /// The non-empty cells of a column, from a row on.
  [[nodiscard]] std::vector<std::string_view> column(std::size_t index, std::size_t from) const {
    std::vector<std::string_view> cells;
    for (std::size_t row = from; row < rows.size(); ++row) {
      const Cells& own = rows[row].cells;
      if (index < own.size() && !own[index].empty()) cells.emplace_back(own[index]);
    }
    return cells;
  }

  /// Whether a column has cells from a row on, and nearly all pass the test.
  template <class Test>
  [[nodiscard]] bool mostly(std::size_t index, std::size_t from, const Test& test) const {
    return nearly_all(column(index, from), test);
  }

  /// Whether a cell of a row stands again further down, beside others than before.
  [[nodiscard]] bool recurs(std::size_t row) const {
    const Cells& cells = rows[row].cells;
    for (const SampleRow& later : std::span(rows).subspan(row + 1)) {
      for (std::size_t at = 0; at < std::min(cells.size(), later.cells.size()); ++at) {
        if (later.cells[at] == cells[at] && !cells[at].empty() && later.cells != cells) return true;
      }
    }
    return false;
  }

  /// Whether a row has words above a column of numbers or dates, as a header would.
  [[nodiscard]] bool stands_out(std::size_t row) const {
    const auto starts_with_digit = [](std::string_view cell) {
      return is_digit(cell[0]) || looks_numeric(cell);
    };
    const Cells& cells = rows[row].cells;
    if (std::any_of(cells.begin(), cells.end(), looks_numeric)) return false;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      if (!cells[index].empty() && !starts_with_digit(cells[index]) &&
          mostly(index, row + 1, starts_with_digit))
        return true;
    }
    return false;
  }
};

/// The separator that gives most rows the same number of fields. Ids often hold spaces, so spaces
/// win only where nothing else splits the rows, or where they leave nothing but numbers.
inline char detect_separator(std::string_view text) {
  constexpr std::size_t rows = 100;
  const auto score = [](const Sample& sample) {
    if (sample.usual_width < 2) return 0.0;
    return static_cast<double>(sample.usual_rows) / static_cast<double>(sample.rows.size());
  };
  Sample best(text, '\t', rows);
  for (const char separator : {';', ',', '|'}) {
    Sample other(text, separator, rows);
    if (score(other) > score(best)) best = std::move(other);
  }
  const Sample spaced(text, blanks, rows);
  if (score(best) == 0) return score(spaced) > 0 ? blanks : ',';
  if (score(spaced) < score(best)) return best.separator;
  const bool header_is_whole = best.rows[0].cells.size() == 1 && score(spaced) == 1;
  bool numbers = spaced.usual_width > best.usual_width;
  for (std::size_t index = 0; index < spaced.usual_width; ++index) {
    numbers = numbers && spaced.mostly(index, 0, looks_numeric);
  }
  return numbers || (header_is_whole && spaced.usual_width > best.usual_width) ? blanks
                                                                               : best.separator;
}

/// Stands in the text for the separator "::", which is then one byte like the others.
inline constexpr char double_colon = '\x1F';

inline void mark_double_colons(std::string& text) {
  std::size_t end = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool both = text[at] == ':' && text[at + 1] == ':';
    text[end++] = both ? double_colon : text[at];
    at += static_cast<std::size_t>(both);
  }
  text.resize(end);
}

/// Rows such as "1::Title::Drama|Crime". Ids can hold "::" too, but then the later fields have it.
inline bool has_double_colons(std::string_view text) {
  if (text.substr(0, 1000).find("::") == std::string_view::npos) return false;
  const Sample other(text, detect_separator(text), 100);
  const auto has_colons = [](std::string_view cell) {
    return cell.find("::") != std::string_view::npos;
  };
  const auto after_number = [](std::string_view cell) {
    const std::size_t digits = cell.find_first_not_of("0123456789");
    return digits > 0 && digits < cell.size() && cell.substr(digits).starts_with("::");
  };
  const auto second_is_id = [&](std::string_view cell) {
    return has_colons(cell) && is_digit(cell[0]);
  };
  return other.mostly(0, other.rows.size() > 1 ? 1 : 0, after_number) &&
         !other.mostly(1, 0, second_is_id);
}

}  // namespace dhnet::detail
