#pragma once

// Warnings about a command that likely lacks a type or a split, or takes a wrong column for the
// time.

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/collect/collection.hpp"

namespace dhnet::detail {

/// Two columns that each count from 0 or 1, but to quite different ends, number two kinds of thing.
inline void warn_of_two_id_spaces(const Collection& collection, const Stretch& stretch,
                                  const Origin& table) {
  const NodeType& type =
      collection.types[collection.relations.kind(stretch.place.index).source_type];
  std::vector<std::uint8_t> sides(type.size());
  for (const Edge edge : stretch.edges) {
    sides[edge.source] |= 1;
    sides[edge.target] |= 2;
  }
  struct Column {
    double least = max_nodes;
    double most = 0;
    double count = 0;
  };
  std::array<Column, 2> columns;
  for (NodeId node = 0; node < sides.size(); ++node) {
    const auto number = parse_digits(type.names[node]);
    if (!number && sides[node] != 0) return;
    for (std::size_t side = 0; side < 2; ++side) {
      if ((sides[node] >> side & 1) == 0) continue;
      Column& column = columns[side];
      column = {std::min(column.least, *number), std::max(column.most, *number), column.count + 1};
    }
  }
  const auto [few, many] =
      std::minmax(columns[0], columns[1], [](Column a, Column b) { return a.most < b.most; });
  const auto counts_up = [](Column column, double fill) {
    return column.least <= 1 && column.count > 1 && column.count >= fill * column.most;
  };
  if (few.least != many.least || !counts_up(few, 0.9) || !counts_up(many, 0.05) ||
      many.most < 1.25 * few.most + 1)
    return;
  table.warn(
      concat("one column counts to ", few.most, " and the other to ", many.most,
             ", but both were read as one type; if they number different things, use --table '",
             table.name(), ",from=user:1,to=item:2' with your own types"));
}

/// A column that was found only by the name "time" may say how long a trip or a call takes. Times
/// of events mostly are whole or come in order, and have no distance beside them. `names` are those
/// of all columns.
inline void warn_of_durations(Collection& collection, const Origin& table, std::size_t index,
                              const std::string& name, const Cells& names) {
  if (collection.options.snapshot != "auto" || !is_among(keyword(name), "time t")) return;
  const bool measured =
      find_column(names, "distance dist length km miles speed maxspeed") != no_column;
  for (const TimeList* list : collection.time_lists(index)) {
    const std::vector<double>& times = list->times;
    if (list->scale.kind != TimeNumbers::plain || !list->spells.empty() || times.empty()) continue;
    if (times.size() >= 10 && std::is_sorted(times.begin(), times.end()) && times[0] < times.back())
      continue;
    const auto fraction = std::find_if(times.begin(), times.end(),
                                       [](double time) { return time != std::floor(time); });
    if (fraction == times.end() && !measured) continue;
    const auto [least, most] = std::minmax_element(times.begin(), times.end());
    if (*least < 0 || (*least >= 1000 && *most < 2200)) continue;
    return table.warn(concat(
        quote(name), " looks like a duration, with values such as ",
        fraction == times.end() ? times[0] : *fraction,
        ", but was cut into snapshots; time=none in --table makes the edges static, and time=",
        name, " confirms it"));
  }
}

/// Ids such as "Comedy|Drama", whose parts recur.
inline void warn_of_lists(Collection& collection) {
  constexpr std::uint32_t most_looked_at = 5000;
  for (const NodeType& type : collection.types) {
    const std::uint32_t count = std::min(type.names.size(), most_looked_at);
    for (const std::string_view separator : {"|", ";", ","}) {
      std::set<std::string_view> parts;
      std::size_t lists = 0;
      std::string_view example;
      for (std::uint32_t node = 0; node < count; ++node) {
        if (type.names[node].find(separator) == std::string_view::npos) continue;
        if (lists++ == 0) example = type.names[node];
        for (const std::string_view part : split(type.names[node], separator))
          parts.insert(trim(part));
      }
      const auto whole =
          static_cast<std::size_t>(std::count_if(parts.begin(), parts.end(), [&](auto part) {
            return type.names.find(part).has_value();
          }));
      // Names such as "Smith, Ann" have recurring parts too, but these are not ids themselves.
      const bool recurring = separator == "|" && (parts.size() <= lists || lists * 2 > count);
      if (lists * 10 < count || lists == 0 || (!recurring && whole * 4 < parts.size())) continue;
      collection.warnings.push_back(
          concat(type.name, " ids such as ", quote(example),
                 " look like lists, but each was read as one node; add split=", separator,
                 " to its --table"));
      break;
    }
  }
}

/// Tables are joined by their types, so a misspelt type cuts the network in two.
inline void warn_of_unjoined_tables(Collection& collection) {
  std::vector<std::set<TypeId>> types(collection.table_names.size());
  for (const Stretch& stretch : collection.stretches) {
    const RelationKind& kind = collection.relations.kind(stretch.place.index);
    types[stretch.table].insert({kind.source_type, kind.target_type});
  }
  std::set<TypeId> reached;
  std::size_t first = 0;
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t table = 0; table < types.size(); ++table) {
      if (reached.empty()) first = table;
      const auto known = [&](TypeId type) { return reached.empty() || reached.contains(type); };
      if (std::none_of(types[table].begin(), types[table].end(), known)) continue;
      reached.merge(types[table]);
      types[table].clear();
      grown = true;
    }
  }
  const auto apart =
      std::find_if(types.begin(), types.end(), [](const auto& own) { return !own.empty(); });
  if (apart == types.end()) return;
  collection.warnings.push_back(
      concat(collection.table_names[first], " and ",
             collection.table_names[static_cast<std::size_t>(apart - types.begin())],
             " share no node type, so nothing joins them; give the same things the same TYPE in "
             "each --table"));
}

}  // namespace dhnet::detail
