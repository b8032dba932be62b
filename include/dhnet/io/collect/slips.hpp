#pragma once

// Warnings about a command that likely lacks a type or a split.

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/collect/lists.hpp"

namespace dhnet::detail {

/// The ids in one column of a table, as numbers.
struct CountedColumn {
  std::vector<double> numbers;
  double least = max_nodes;
  double most = 0;

  void add(double number) {
    numbers.push_back(number);
    least = std::min(least, number);
    most = std::max(most, number);
  }

  /// Whether the numbers of all ranks are at least this share of those up to the highest.
  [[nodiscard]] bool fills(double share, Peers& peers) const {
    if (static_cast<double>(peers.sum(numbers.size())) < share * most) return false;
    std::vector<std::uint64_t> seen(static_cast<std::size_t>(most) / 64 + 1);
    for (const double number : numbers) {
      const auto at = static_cast<std::size_t>(number);
      seen[at / 64] |= std::uint64_t{1} << at % 64;
    }
    peers.reduce_each(seen, std::bit_or());
    double count = 0;
    for (const std::uint64_t word : seen) count += std::popcount(word);
    return count > 1 && count >= share * most;
  }
};

/// The sources and the targets of a stretch, unless some id is no number.
inline std::optional<std::array<CountedColumn, 2>> count_columns(const Collection& collection,
                                                                 const Stretch& stretch) {
  const NodeType& type =
      collection.types[collection.relations.kind(stretch.place.index).source_type];
  Buffer<std::atomic<std::uint8_t>> sides(type.size());
  for_each_index(stretch.edges.size(), [&](std::size_t row) {
    set_bits<std::uint8_t>(sides[stretch.edges[row].source], 1);
    set_bits<std::uint8_t>(sides[stretch.edges[row].target], 2);
  });
  std::array<CountedColumn, 2> columns;
  for (CountedColumn& column : columns) reserve_more(column.numbers, sides.size());
  for (NodeId node = 0; node < sides.size(); ++node) {
    const std::uint8_t own = sides[node].load(std::memory_order_relaxed);
    if (own == 0) continue;
    const auto number = parse_digits(type.names[node]);
    if (!number) return std::nullopt;
    if ((own & 1) != 0) columns[0].add(*number);
    if ((own & 2) != 0) columns[1].add(*number);
  }
  return columns;
}

/// Two columns that each count from 0 or 1, but to quite different ends, number two kinds of thing.
inline void warn_of_two_id_spaces(const Collection& collection, const Stretch* stretch,
                                  const Origin& table) {
  Peers& peers = table.peers();
  auto columns =
      stretch == nullptr ? std::array<CountedColumn, 2>() : count_columns(collection, *stretch);
  if (!peers.all(columns.has_value())) return;
  for (CountedColumn& column : *columns) {
    column.least = peers.least(column.least);
    column.most = peers.most(column.most);
  }
  auto& [few, many] = *columns;
  if (many.most < few.most) std::swap(few, many);
  if (few.least != many.least || few.least > 1 || many.most < 1.25 * few.most + 1 ||
      !few.fills(0.9, peers) || !many.fills(0.05, peers))
    return;
  table.warn(
      concat("one column counts to ", few.most, " and the other to ", many.most,
             ", but both were read as one type; if they number different things, use --table '",
             table.name(), ",from=user:1,to=item:2' with your own types"));
}

inline void warn_of_lists(Collection& collection) {
  constexpr std::uint32_t most_looked_at = 5000;
  for (const NodeType& type : collection.types) {
    const std::uint32_t count = std::min(type.names.size(), most_looked_at);
    // One of the ranks that know most of the ids speaks for all.
    Peers& peers = collection.peers;
    if (peers.first(count == peers.most(count)) != peers.rank()) continue;
    std::vector<std::string_view> ids;
    for (std::uint32_t node = 0; node < count; ++node) ids.push_back(type.names[node]);
    for (const std::string_view separator : {"|", ";", ","}) {
      const auto example = std::find_if(ids.begin(), ids.end(), [&](std::string_view id) {
        return id.find(separator) != std::string_view::npos;
      });
      if (example == ids.end() || listness(ids, separator) == Listness::none) continue;
      const bool has_split =
          std::any_of(collection.options.tables.begin(), collection.options.tables.end(),
                      [&](const EdgeFile& file) { return file.split == separator; });
      collection.warnings.push_back(concat(
          type.name, " ids such as ", quote(*example),
          " look like lists, but each was read as one node; add split=", separator,
          " to its --table", has_split ? ", and write [] after each column that has lists" : ""));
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
