#pragma once

// The headers of the CSV that graph databases import. Neo4j's are NAME:KIND(SPACE){OPTIONS}, such
// as id:ID(Film), :START_ID(Film) and since:date. Gremlin's are ~id, ~from, ~to and ~label, and
// NAME:KIND for the rest.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/text/origin.hpp"

namespace dhnet::detail {

struct PropertyHeader {
  /// The whole cell, if it has no kind.
  std::string name;
  /// In lower case.
  std::string kind{};
  /// Ids need be unique only within this.
  std::string space{};
  std::string options{};

  explicit PropertyHeader(std::string_view cell) : name(cell) {
    const std::string system = cell.starts_with('~') ? keyword(cell) : "";
    if (is_among(system, "id label")) kind = system;
    if (is_among(system, "from to")) kind = system == "to" ? "end_id" : "start_id";
    for (std::size_t colon = cell.find(':'); kind.empty() && colon != std::string_view::npos;
         colon = cell.find(':', colon + 1)) {
      const std::string_view rest = cell.substr(colon + 1);
      const std::string word = fold_case(rest.substr(0, rest.find_first_of(":([{")));
      if (!is_among(word, kinds)) continue;
      name = cell.substr(0, colon);
      kind = word;
      space = between(rest.substr(0, rest.find('{')), '(', ')');
      options = between(rest, '{', '}');
    }
  }

  /// "Film" for the key "label" in {label:Film, id-type:int}.
  [[nodiscard]] std::string option(std::string_view key) const {
    for (const std::string_view entry : split(options, ",")) {
      const std::size_t colon = entry.find(':');
      if (colon == std::string_view::npos || keyword(entry.substr(0, colon)) != key) continue;
      std::string value(trim(entry.substr(colon + 1)));
      std::erase_if(value, [](char c) { return c == '\'' || c == '"'; });
      return value;
    }
    return {};
  }

 private:
  static constexpr std::string_view kinds =
      "id start_id end_id label +label -label type ignore action int long float double bool "
      "boolean "
      "byte short char string point date time localtime datetime localdatetime duration";

  static std::string_view between(std::string_view text, char open, char close) {
    if (text.find(open) == std::string_view::npos) return {};
    text.remove_prefix(text.find(open) + 1);
    return trim(text.substr(0, text.rfind(close)));
  }
};

inline std::vector<std::size_t> columns_of_kind(const std::vector<std::string>& header,
                                                std::string_view kinds) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (is_among(PropertyHeader(header[column]).kind, kinds)) columns.push_back(column);
  }
  return columns;
}

inline std::size_t column_of_kind(const std::vector<std::string>& header, std::string_view kinds) {
  const std::vector<std::size_t> columns = columns_of_kind(header, kinds);
  return columns.empty() ? no_column : columns[0];
}

/// Rows that delete or change what a database has are not its content.
inline void refuse_actions(const Origin& table) {
  if (const std::size_t column = column_of_kind(table.header(), "action -label");
      column != no_column)
    table.refuse(no_line, column, "these rows change a database; export what it holds instead");
}

}  // namespace dhnet::detail
