#pragma once

// Files with a row for each node: lists of nodes, and of display names.

#include <string>

#include "dhnet/io/collect/lifetimes.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/document/main_labels.hpp"
#include "dhnet/io/tables/node_layout.hpp"
#include "dhnet/io/time/span_columns.hpp"

namespace dhnet::detail {

/// Of the names that rows give a node, it gets the commonest, and of those the last.
class NameVotes {
 public:
  /// Counts a row, and returns whether its name now leads.
  bool leads(TypeId type, NodeId node, std::string_view name) {
    const std::uint32_t own = names_.intern(concat(type, ' ', node, ' ', name));
    votes_.resize(names_.size());
    most_.resize(std::max<std::size_t>(most_.size(), type + 1));
    most_[type].resize(std::max<std::size_t>(most_[type].size(), node + 1));
    most_[type][node] = std::max(most_[type][node], ++votes_[own]);
    return most_[type][node] == votes_[own];
  }

 private:
  NameTable names_;
  std::vector<std::size_t> votes_;
  std::vector<std::vector<std::size_t>> most_;
};

/// Visits each row with its type. Which of its labels that is depends on those of all rows.
inline void for_each_typed_row(Table& table, const NodeLayout& layout,
                               const std::vector<std::size_t>& used,
                               const std::function<void(Row, std::string_view)>& visit) {
  if (!layout.has_labels)
    return table.for_each_row(used, [&](Row row) {
      visit(row, layout.type_column == no_column ? layout.type : row[layout.type_column]);
    });
  MainLabels labels(";");
  std::vector<std::size_t> lines;
  Cells cells;
  table.for_each_row(used, [&](Row row) {
    labels.count(row[layout.type_column], row.line);
    lines.push_back(row.line);
    for (const std::size_t column : used) cells.emplace_back(row[column]);
  });
  table.warn(labels.several, "of this node's labels, the commonest became its type");
  std::vector<std::string_view> fields(table.full_width());
  auto cell = cells.begin();
  for (const std::size_t line : lines) {
    for (const std::size_t column : used) {
      if (column != no_column) fields[column] = *cell;
      ++cell;
    }
    const std::string_view label = labels.of(fields[layout.type_column]);
    visit({fields.data(), line}, !label.empty()         ? label
                                 : layout.space.empty() ? default_type
                                                        : layout.space);
  }
}

inline void read_node_list(const NodeFile& file, Collection& collection, DisplayNames& names) {
  const auto opened = open_table(file.path, collection.options.text, collection.warnings);
  Table& table = *opened;
  NodeLayout layout(table, file, collection.options.text.ids);
  if (is_unnamed(table) && table.width() == 2 && layout.type.empty() && layout.name == no_column) {
    layout.type_column = 1 - layout.id;
    table.warn(concat("no header, so column ", layout.type_column + 1, " was read as the type"));
  }
  const bool typed = layout.type_column != no_column || !layout.type.empty();
  const bool spaced =
      !layout.space.empty() && (layout.type_column != no_column || layout.type != layout.space);
  if (spaced) collection.typed_spaces.insert(layout.space);
  // Gephi says so when each node is there.
  const std::size_t spells = find_time_sets(table);
  const SetOf sets = spells == no_column
                         ? SetOf::spans
                         : content_of_sets(table, table.header()[spells], table.cells(spells), {});
  TimeColumn times(table, collection.options);
  Lifetimes lifetimes{{table.place(no_line, spells)}};
  NameVotes votes;
  const auto add = [&](Row row, std::string_view type_name) {
    const std::string_view id = layout.id_in(table, row);
    const TypeId type =
        collection.type(typed ? type_name : default_type, table, row.line, layout.type_column);
    const NodeId known = collection.types[type].size();
    const NodeId node = collection.types[type].intern(id);
    read_lifetime({type, node}, {row[spells], spells}, sets, row.line, times, lifetimes);
    if (layout.more_ids.empty())
      table.note_id(collection.types[type].name, id, layout.id, row.line);
    if (!row[layout.name].empty() && votes.leads(type, node, row[layout.name]))
      names.set(collection.types[type].name, id, row[layout.name]);
    if (is_missing_word(id)) collection.missing_words_listed.intern(id);
    if (typed) collection.list_type(id, type);
    if (!layout.space.empty() && collection.list_type(Collection::key_in(layout.space, id), type) &&
        spaced && node < known)
      table.refuse(row.line, layout.id, "another id space has a ", type_name, ' ', quote(id),
                   " too; give this one a type of its own, as in --nodes '", table.name(),
                   ",type=", layout.space, '\'');
  };
  for_each_typed_row(table, layout, layout.columns({layout.name, spells}), add);
  layout.ids.finish();
  times.finish(std::array<TimeList*, 1>{&lifetimes});
  if (!lifetimes.nodes.empty()) collection.lifetimes.push_back(std::move(lifetimes));
  collection.listed_count.clear();
  for (const NodeType& type : collection.types) collection.listed_count.push_back(type.size());
}

inline void read_display_names(const NodeFile& file, const Network& network,
                               const TextOptions& options, Warnings& warnings,
                               DisplayNames& names) {
  const auto opened = open_table(file.path, options, warnings);
  Table& table = *opened;
  NodeLayout layout(table, file, options.ids);
  for (std::size_t column = 0; layout.name == no_column && column < table.width(); ++column) {
    if (column != layout.id && column != layout.type_column) layout.name = column;
  }
  if (layout.name == no_column) table.refuse_layout("there is no column for the names");
  layout.settle_type(table, network, "names", "--names", ",name=COLUMN");
  std::size_t named = 0;
  NameVotes votes;
  table.for_each_row(layout.columns({layout.name}), [&](Row row) {
    const std::optional<NodeId> node = layout.node_in(table, row, network);
    if (!node || row[layout.name].empty() || !votes.leads(0, *node, row[layout.name])) return;
    names.set(network.type_name(network.type_of(*node)), network.node_name(*node),
              row[layout.name]);
    ++named;
  });
  if (named == 0) table.warn("none of its ids is in the network, so it names nothing");
}

}  // namespace dhnet::detail
