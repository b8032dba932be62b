#pragma once

// The rows of a knowledge graph: a head, a relation and a tail, in either usual order, and perhaps
// a time. Where all three are numbers, nothing but the user can tell them from a weighted edge.

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "dhnet/io/collect/layout.hpp"

namespace dhnet::detail {

inline std::optional<EdgeLayout> triples_header_layout(const Cells& header) {
  EdgeLayout layout{
      {find_column(header, "head subject headid subjectid headentity")},
      {find_column(header, "tail object tailid objectid tailentity")},
      find_column(header, time_words),
      find_column(header, weight_words),
      find_column(header, concat(relation_words, " predicate rel relationid predicateid"))};
  if (std::max({layout.source.id, layout.target.id, layout.relation_column}) == no_column)
    return std::nullopt;
  return layout;
}

/// Numbers in the third column are weights as a rule, but two well-known formats number relations.
inline void refuse_numbered_relations(const Table& table, std::size_t width) {
  const auto third = table.cells(2);
  const auto has_point = [](std::string_view cell) {
    return cell.find('.') != std::string_view::npos;
  };
  if (!table.mostly(2, parse_digits)) return;
  const bool counted = width == 3 && table.first_data() == 1 && table.sample().begins_with_count();
  const bool weighted =
      width == 4 && std::count(third.begin(), third.end(), "0") > 0 && table.mostly(3, has_point);
  if (counted || weighted)
    table.refuse_layout(
        "the third column could number relations or hold weights; say which with --table '",
        table.name(), ",from=1,to=2,relation=3", weighted ? ",weight=4" : "", "', or with weight=3",
        weighted ? ",time=4" : "", " in its place");
}

/// For a table without a header, whose `width` columns begin at `first`. Nothing unless the third
/// holds words.
inline std::optional<EdgeLayout> triples_layout(const Table& table, std::size_t first,
                                                std::size_t width, const EdgeFile& given) {
  const auto is_value = [](std::string_view cell) {
    return looks_numeric(cell) || DateParser::parse(cell) || is_missing_word(cell) ||
           is_time_set(cell);
  };
  const bool says_more = !(given.time + given.start + given.end + given.weight).empty();
  const auto third = table.cells(first + 2);
  if (width < 3 || third.empty()) return std::nullopt;
  if (std::any_of(third.begin(), third.end(), is_value)) {
    if (first == 0 && !says_more) refuse_numbered_relations(table, width);
    if (std::count_if(third.begin(), third.end(), is_value) * 2 >= std::ssize(third))
      return std::nullopt;
  }
  const auto distinct = [&](std::size_t column) {
    const auto cells = table.cells(first + column);
    return std::set(cells.begin(), cells.end());
  };
  const auto has_heads = [&, heads = distinct(0)](const std::set<std::string_view>& cells) {
    return std::any_of(cells.begin(), cells.end(), [&](auto cell) { return heads.contains(cell); });
  };
  const bool sure = has_heads(distinct(1)) != has_heads(distinct(2));
  const bool tail_last = sure ? has_heads(distinct(2)) : distinct(1).size() <= distinct(2).size();
  if (says_more && !(sure && tail_last)) return std::nullopt;
  EdgeLayout layout{
      {first}, {first + (tail_last ? 2 : 1)}, no_column, no_column, first + (tail_last ? 1 : 2)};
  const bool timed = width == 4 && table.mostly(first + 3, [](std::string_view cell) {
    return DateParser::parse(cell) || is_year(parse<double>(cell).value_or(0));
  });
  if (timed && !says_more) layout.time = first + 3;
  // N-Triples end each row with a full stop.
  const bool complete = width == 3 || timed || says_more ||
                        (width == 4 && distinct(3) == std::set<std::string_view>{"."});
  if (!sure || !complete)
    table.refuse_layout(
        "found no header with source and target; if the rows are triples, read them with --table '",
        table.name(), ",from=", first + 1, ",to=", layout.target.id + 1,
        ",relation=", layout.relation_column + 1, timed ? concat(",time=", first + 4) : "", '\'',
        complete ? "" : ", and name any time= or weight= there",
        "; otherwise add a header, name other columns, or give --format");
  table.warn(concat("no header names the columns, so they were read as ",
                    tail_last ? "source, relation, target" : "source, target, relation",
                    layout.time == no_column ? "" : ", time", "; --table can say otherwise"));
  return layout;
}

}  // namespace dhnet::detail
