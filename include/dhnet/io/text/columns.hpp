#pragma once

// Finds columns by the names that headers commonly give them, or by what the user called them.

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/text/number.hpp"
#include "dhnet/io/text/property_header.hpp"
#include "dhnet/io/text/table.hpp"

namespace dhnet::detail {

// As keywords, the likeliest first.
inline constexpr std::string_view source_words =
    "source from src sourceid fromid sourcenode fromnode fromnodeid node1 id1";
inline constexpr std::string_view target_words =
    "target to dst dest destination targetid toid targetnode tonode tonodeid node2 id2";
inline constexpr std::string_view source_type_words = "sourcetype fromtype srctype type1";
inline constexpr std::string_view target_type_words =
    "targettype totype dsttype desttype destinationtype type2";
inline constexpr std::string_view time_words =
    "time timestamp datetime date snapshot year ts t timeset timeinterval";
inline constexpr std::string_view weight_words = "weight weights edgeweight w";
inline constexpr std::string_view relation_words = "relation relationship edgetype";
inline constexpr std::string_view node_words = "node id nodeid vertex name";
inline constexpr std::string_view type_words = "type nodetype kind";

/// As EdgeFile::time, it says that the edges are static.
inline constexpr std::string_view no_time = "none";

/// The type of nodes that were given none.
inline constexpr std::string_view default_type = "node";

/// A header such as weight:double also goes by its name alone.
inline std::size_t find_column(const Cells& header, std::string_view words) {
  Cells keywords;
  for (const std::string& cell : header) keywords.push_back(keyword(cell));
  for (const std::string& cell : header) {
    const PropertyHeader property(cell);
    keywords.push_back(property.kind == "ignore" ? "" : keyword(property.name));
  }
  for (const std::string_view word : split(words, " ")) {
    if (word.empty()) continue;
    const auto found = std::find(keywords.begin(), keywords.end(), word);
    if (found != keywords.end())
      return static_cast<std::size_t>(found - keywords.begin()) % header.size();
  }
  return no_column;
}

/// As find_column(), but two columns of one name are an error.
inline std::size_t unique_column(const Table& table, std::string_view words) {
  const Cells& header = table.header();
  const std::size_t column = find_column(header, words);
  for (std::size_t other = column + 1; column != no_column && other < header.size(); ++other) {
    if (keyword(header[other]) != keyword(header[column])) continue;
    table.refuse_layout("columns ", column + 1, " and ", other + 1, " are both called ",
                        quote(header[column]));
  }
  return column;
}

inline bool is_column_number(std::string_view reference) {
  return parse<std::size_t>(reference).has_value();
}

/// "user" for a header such as "userId" or "user_id", and nothing for other headers.
inline std::string id_stem(std::string_view cell) {
  const bool marked = cell.ends_with("Id") || cell.ends_with("ID") ||
                      fold_case(cell).ends_with("_id") || fold_case(cell).ends_with(" id");
  const std::string word = keyword(cell);
  return marked ? word.substr(0, word.size() - 2) : "";
}

inline bool is_header_word(std::string_view cell) {
  const std::string word = keyword(cell);
  const auto lists = {source_words, target_words, source_type_words, target_type_words,
                      time_words,   weight_words, relation_words};
  return word.size() > 2 &&
         (!id_stem(cell).empty() || std::any_of(lists.begin(), lists.end(),
                                                [&](auto words) { return is_among(word, words); }));
}

/// A first column without a name holds the row numbers of pandas or R.
inline std::size_t index_columns(const Cells& header) {
  return header.size() > 2 && (header[0].empty() || header[0] == "Unnamed: 0") ? 1 : 0;
}

/// The names that pandas and R give to columns that have none, such as 0,1 and V1,V2.
inline bool is_default_header(const Cells& cells) {
  const std::size_t skipped = index_columns(cells);
  if (cells.size() < skipped + 2) return false;
  for (const auto& [prefix, first] : {std::pair("", 0U),
                                      {"V", 1U},
                                      {"X", 1U},
                                      {"X", 0U},
                                      {"Var", 1U},
                                      {"Column", 1U},
                                      {"column_", 1U},
                                      {"_c", 0U}}) {
    bool all = true;
    for (std::size_t at = skipped; all && at < cells.size(); ++at)
      all = cells[at] == concat(prefix, at - skipped + first) ||
            (at > skipped + 1 && cells[at] == "Freq");
    if (all) return true;
  }
  return false;
}

/// Whether nothing but their order tells what the columns are.
inline bool is_unnamed(const Table& table) {
  return table.header().empty() || (table.in_memory() && is_default_header(table.header()));
}

inline bool looks_like_header(const Sample& sample, std::size_t row) {
  const Cells& cells = sample.rows[row].cells;
  if (!is_default_header(cells)) {
    return sample.stands_out(row) || (std::none_of(cells.begin(), cells.end(), looks_numeric) &&
                                      std::any_of(cells.begin(), cells.end(), is_header_word));
  }
  // V1 and 0 can be nodes too, but then the cells below them look alike.
  const std::string prefix = cells[1].substr(0, cells[1].find_first_of("0123456789"));
  const auto unlike = [&](std::string_view cell) {
    return !cell.starts_with(prefix) || !parse_digits(cell.substr(prefix.size()));
  };
  const auto no_number = [](std::string_view cell) { return !looks_numeric(cell); };
  return index_columns(cells) > 0 || cells.size() < sample.usual_width ||
         sample.mostly(0, row + 1, unlike) || sample.mostly(1, row + 1, unlike) ||
         (cells.size() > 2 && sample.mostly(cells.size() - 1, row + 1, no_number));
}

/// Starts at the header that has the named columns. Where all are numbers, the first row is a
/// header if `header` says so or it looks like one.
inline void start_by_references(Table& table, std::vector<std::string> references,
                                std::optional<bool> header) {
  if (table.in_memory()) return;
  std::size_t last = 0;
  for (const std::string& text : references)
    last = std::max(last, parse<std::size_t>(text).value_or(0));
  std::erase_if(references,
                [](const std::string& text) { return text.empty() || is_column_number(text); });
  const auto has_names = [&](const Cells& cells) {
    return std::all_of(references.begin(), references.end(), [&](const std::string& name) {
      return find_column(cells, keyword(name)) != no_column;
    });
  };
  if (!references.empty() && header != false && table.start_at_header(has_names)) return;
  const Sample& sample = table.sample();
  std::size_t row = sample.first_row();
  // A header that is narrower than its rows would otherwise pass for a title.
  if (row > 0 && header != false && sample.rows[row - 1].cells.size() > 1 &&
      (header == true || looks_like_header(sample, row - 1)))
    return table.start_at(row - 1, true);
  // Among rows of many widths, one that has the named columns, or else more tabs, is no title.
  if (last == 0 && sample.separator == '\t') last = sample.usual_width;
  const auto is_data = [&](const Cells& cells) {
    return cells.size() >= last && !cells[1].empty();
  };
  while (row > 0 && last > 1 && sample.is_ragged() && is_data(sample.rows[row - 1].cells)) --row;
  if (!references.empty() || header || sample.rows.empty()) {
    table.start_at(row, header.value_or(true));
    const Cells& taken = table.header();
    if (header == true && std::any_of(taken.begin(), taken.end(), looks_numeric) &&
        !is_default_header(taken))
      table.warn(concat("header=yes leaves out the first row (", quote_all(taken),
                        "), which looks like data"));
    return;
  }
  const Cells& cells = sample.rows[row].cells;
  const auto has_digit = [](const std::string& cell) {
    return std::any_of(cell.begin(), cell.end(), is_digit);
  };
  table.start_at(row, looks_like_header(sample, row));
  if (!table.header().empty()) return;
  // Lists of numbers with spaces often do begin with the edge 0 1, and pandas does not write those.
  if (is_default_header(cells) && (sample.separator == ',' || cells.size() > 2) &&
      cells[0] == "0") {
    table.warn(concat("the first row (", quote_all(cells),
                      ") was read as data; if it is the header that pandas writes, use --table '",
                      table.name(), ",header=yes', and otherwise header=no"));
  } else if (std::none_of(cells.begin(), cells.end(), has_digit) && !sample.recurs(row)) {
    table.warn(concat("the first row (", quote_all(cells),
                      ") was read as data; if it is a header, name the columns with --table"));
  }
}

/// The column that the user called by its header or by its number from 1. Empty gives no_column.
/// In memory, where columns are often called 0, 1 and 2, a header goes before a number.
inline std::size_t referenced_column(const Table& table, const std::string& reference,
                                     std::string_view cure = {}) {
  if (reference.empty()) return no_column;
  const Cells& header = table.header();
  const auto exact = std::find(header.begin(), header.end(), reference);
  const auto number = parse<std::size_t>(reference);
  if (number && !(table.in_memory() && exact != header.end())) {
    if (*number >= 1 && *number <= table.full_width()) return *number - 1;
    table.refuse_layout("there is no column ", *number, "; the columns are 1 to ",
                        table.full_width(), cure);
  }
  if (exact != header.end() && std::count(exact, header.end(), reference) == 1)
    return static_cast<std::size_t>(exact - header.begin());
  const std::size_t column =
      keyword(reference).empty() ? no_column : unique_column(table, keyword(reference));
  if (column == no_column)
    table.refuse_layout("there is no column ", quote(reference), "; the header has ",
                        quote_all(header));
  return column;
}

/// The column that the TYPE of TYPE:COLUMN names, if it does. Beside the ids of films, a column
/// called film has their titles, and so about as many values as they.
inline std::size_t column_of_types(const Table& table, const std::string& type, std::size_t ids) {
  const std::string word = keyword(type);
  const std::size_t column = is_column_number(type) ? no_column : find_column(table.header(), word);
  if (column == no_column || column == ids || id_stem(table.header()[ids]) == word)
    return no_column;
  if (word.ends_with("type") || word.ends_with("kind")) return column;
  const auto distinct = [&](std::size_t own) {
    const auto cells = table.cells(own);
    return std::set(cells.begin(), cells.end()).size();
  };
  const std::size_t types = distinct(column);
  return types > 0 && types <= 50 && 4 * types <= 3 * distinct(ids) ? column : no_column;
}

}  // namespace dhnet::detail
