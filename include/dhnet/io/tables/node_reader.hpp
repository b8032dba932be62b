#pragma once

// Files with a row for each node: lists of nodes, and of display names.

#include <string>

#include "dhnet/io/collect/lifetimes.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/tables/typed_table.hpp"
#include "dhnet/io/text/columns.hpp"
#include "dhnet/io/text/id_column.hpp"
#include "dhnet/io/time/span_columns.hpp"

namespace dhnet::detail {

/// Whether the table begins as write_labels() leaves it.
inline bool is_stored_labels(const Table& table) {
  return table.header_line().starts_with("type,node,community") ||
         table.header_line().starts_with("type,node,snapshot,community");
}

struct NodeLayout {
  std::size_t id;
  std::size_t type_column;
  std::size_t name;
  std::string type;
  bool type_given;
  IdColumn ids;

  /// Starts the table.
  NodeLayout(Table& table, const NodeFile& file, Ids spelling)
      : type(file.id.type), type_given(!type.empty()) {
    const Sample& sample = table.sample();
    if (sample.separator == blanks && sample.usual_rows < sample.rows.size())
      table.use_one_column();
    const bool by_name = !file.id.column.empty() && !is_column_number(file.id.column);
    const auto is_header = [](const Cells& cells) {
      return find_column(cells, "id nodeid vertex name") != no_column ||
             (find_column(cells, "node") != no_column &&
              (cells.size() == 1 ||
               find_column(cells, "type nodetype kind label title") != no_column));
    };
    if (by_name || file.header || !table.start_at_header(is_header))
      start_by_references(table, {file.id.column, file.name}, file.header);
    id = file.id.column.empty() ? unique_column(table, node_words)
                                : referenced_column(table, file.id.column);
    const Cells& header = table.header();
    if (file.id.column.empty() && !header.empty() && !id_stem(header[0]).empty()) id = 0;
    if (id == no_column) id = 0;
    type_column = type.empty() ? unique_column(table, type_words) : no_column;
    name = file.name.empty() ? find_column(header, "label title displayname name")
                             : referenced_column(table, file.name);
    if (name == id) name = no_column;
    if (type.empty() && type_column == no_column && !header.empty()) type = id_stem(header[id]);
    ids = IdColumn(table, id, spelling, is_stored_labels(table));
  }

  /// A list that has NA means it.
  [[nodiscard]] std::string_view id_in(const Table& table, Row row) {
    if (row[id].empty()) table.refuse(row.line, id, "the node id is empty");
    ids.forget();
    return ids.spelled(row[id], row.line);
  }

  /// For a table about the nodes of a network. The texts are for the message that asks for a type.
  void settle_type(const Table& table, const Network& network, std::string_view what,
                   std::string_view flag, std::string_view more_keys = {}) {
    if (type_column != no_column) return;
    if (!type_given && !network.find_type(type)) {
      if (network.type_count() != 1)
        table.refuse_layout("say whose ", what, " these are, as in ", flag, " '", table.name(),
                            ",id=TYPE:COLUMN", more_keys, '\'');
      type = network.type_name(0);
    }
    type = network.type_name(network.type(type));
  }

  [[nodiscard]] std::optional<NodeId> node_in(const Table& table, Row row, const Network& network) {
    const std::string_view plain = id_in(table, row);
    const auto own = network.find_type(type_column == no_column ? type : row[type_column]);
    if (!own) return std::nullopt;
    const std::optional<NodeId> node = network.find_node(*own, row[id]);
    return node ? node : network.find_node(*own, plain);
  }
};

inline void read_node_list(const NodeFile& file, Collection& collection, DisplayNames& names) {
  const auto opened = open_table(file.path, collection.options.text, collection.warnings);
  Table& table = *opened;
  NodeLayout layout(table, file, collection.options.text.ids);
  if (is_unnamed(table) && table.width() == 2 && layout.type.empty() && layout.name == no_column) {
    layout.type_column = 1 - layout.id;
    table.warn(concat("no header, so column ", layout.type_column + 1, " was read as the type"));
  }
  const bool typed = layout.type_column != no_column || !layout.type.empty();
  // Gephi says so when each node is there.
  const std::size_t spells = find_time_sets(table);
  const SetOf sets = spells == no_column
                         ? SetOf::spans
                         : content_of_sets(table, table.header()[spells], table.cells(spells), {});
  TimeColumn times(table, collection.options);
  Lifetimes lifetimes{{table.place(no_line, spells)}};
  table.for_each_row({layout.id, layout.type_column, layout.name, spells}, [&](Row row) {
    const std::string_view id = layout.id_in(table, row);
    const std::string_view own_type =
        layout.type_column == no_column ? layout.type : row[layout.type_column];
    const TypeId type =
        collection.type(typed ? own_type : default_type, table, row.line, layout.type_column);
    read_lifetime({type, collection.types[type].intern(id)}, {row[spells], spells}, sets, row.line,
                  times, lifetimes);
    table.note_id(collection.types[type].name, id, layout.id, row.line);
    if (!row[layout.name].empty()) names.set(collection.types[type].name, id, row[layout.name]);
    if (is_missing_word(id)) collection.missing_words_listed.intern(id);
    if (!typed) return;
    const std::uint32_t index = collection.listed_ids.intern(id);
    collection.listed_type.resize(collection.listed_ids.size(), type);
    if (collection.listed_type[index] != type)
      collection.listed_type[index] = Collection::several_types;
  });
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
  table.for_each_row({layout.id, layout.type_column, layout.name}, [&](Row row) {
    const std::optional<NodeId> node = layout.node_in(table, row, network);
    if (!node || row[layout.name].empty()) return;
    names.set(network.type_name(network.type_of(*node)), network.node_name(*node),
              row[layout.name]);
    ++named;
  });
  if (named == 0) table.warn("none of its ids is in the network, so it names nothing");
}

}  // namespace dhnet::detail
