#pragma once

// Which columns of a table with a row for each node hold its id, its type and its name.

#include <memory>
#include <string>
#include <vector>

#include "dhnet/io/memory/typed_table.hpp"
#include "dhnet/io/tables/text_table.hpp"
#include "dhnet/io/text/id_column.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// The table in memory of that name, or else the file or its parts.
inline std::unique_ptr<Table> open_table(const std::string& path, const TextOptions& options,
                                         Warnings& warnings) {
  if (options.in_memory.contains(path))
    return std::make_unique<TypedTable>(path, options, warnings);
  const std::vector<std::string> parts = parts_of(path, options);
  return std::make_unique<TextTable>(open_input(parts[0], options), path, options, warnings, parts);
}

/// Whether the table begins as write_labels() leaves it.
inline bool is_stored_labels(const Table& table) {
  return table.header_line().starts_with("type,node,community") ||
         table.header_line().starts_with("type,node,snapshot,community");
}

struct NodeLayout {
  std::size_t id = no_column;
  /// Neo4j's id may be several columns, one after the other.
  std::vector<std::size_t> more_ids;
  std::size_t type_column = no_column;
  /// Whether a cell of that column is a graph database's labels, with semicolons between them.
  bool has_labels = false;
  std::size_t name = no_column;
  std::string type;
  bool type_given;
  /// As in PropertyHeader.
  std::string space;
  IdColumn ids;

  /// Starts the table.
  NodeLayout(Table& table, const NodeFile& file, Ids spelling)
      : type(file.type.empty() ? file.id.type : file.type), type_given(!type.empty()) {
    start(table, file);
    find_id(table, file);
    find_type(table, file);
    Cells others = table.header();
    if (type_column < others.size()) others[type_column].clear();
    if (const std::size_t labels = column_of_kind(others, "label");
        labels != no_column && is_export(table))
      others[labels].clear();
    name = file.name.empty() ? find_column(others, "label title displayname name")
                             : referenced_column(table, file.name);
    if (name == id) name = no_column;
    ids = IdColumn(table, id, spelling, is_stored_labels(table));
  }

  /// The columns that tell the node, and some more.
  [[nodiscard]] std::vector<std::size_t> columns(std::vector<std::size_t> more) const {
    more.insert(more.begin(), {id, type_column});
    more.insert(more.end(), more_ids.begin(), more_ids.end());
    return more;
  }

  /// A list that has NA means it.
  [[nodiscard]] std::string_view id_in(const Table& table, Row row) {
    if (row[id].empty()) table.refuse(row.line, id, "the node id is empty");
    ids.forget();
    if (more_ids.empty()) return ids.spelled(row[id], row.line);
    joined_id_ = row[id];
    for (const std::size_t column : more_ids) joined_id_ += row[column];
    return joined_id_;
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
    const auto among = [&](std::string_view type_name) -> std::optional<NodeId> {
      const auto own = network.find_type(type_name);
      if (!own) return std::nullopt;
      const auto node = more_ids.empty() ? network.find_node(*own, row[id]) : std::nullopt;
      return node ? node : network.find_node(*own, plain);
    };
    if (!has_labels) return among(type_column == no_column ? type : row[type_column]);
    const std::string labels = concat(row[type_column], ';', space, ';', default_type);
    for (const std::string_view label : split(labels, ";")) {
      if (const auto node = among(trim(label))) return node;
    }
    return std::nullopt;
  }

 private:
  static bool is_export(const Table& table) {
    return column_of_kind(table.header(), "id") != no_column;
  }

  static void start(Table& table, const NodeFile& file) {
    const Sample& sample = table.sample();
    if (sample.separator == blanks && sample.usual_rows < sample.rows.size())
      table.use_one_column();
    const bool by_name = !file.id.column.empty() && !is_column_number(file.id.column);
    const auto is_header = [](const Cells& cells) {
      return find_column(cells, "id nodeid vertex name") != no_column ||
             column_of_kind(cells, "id") != no_column ||
             (find_column(cells, "node") != no_column &&
              (cells.size() == 1 ||
               find_column(cells, "type nodetype kind label title") != no_column));
    };
    if (by_name || file.header || !table.start_at_header(is_header))
      start_by_references(table, {file.id.column, file.name}, file.header);
  }

  void find_id(const Table& table, const NodeFile& file) {
    const Cells& header = table.header();
    if (!file.id.column.empty()) {
      id = referenced_column(table, file.id.column);
    } else if (is_export(table)) {
      refuse_actions(table);
      more_ids = columns_of_kind(header, "id");
      id = more_ids[0];
      more_ids.erase(more_ids.begin());
    } else {
      id = unique_column(table, node_words);
      if (id == no_column || !id_stem(header[0]).empty()) id = 0;
    }
  }

  void find_type(const Table& table, const NodeFile& file) {
    const Cells& header = table.header();
    const PropertyHeader own(id < header.size() ? header[id] : "");
    const std::size_t labels =
        is_export(table) ? column_of_kind(header, "label +label") : no_column;
    if (own.kind == "id") space = own.space;
    if (!file.type.empty()) {
      type_column = is_column_number(type) ? referenced_column(table, type)
                                           : find_column(header, keyword(type));
      if (type_column == id) type_column = no_column;
    } else if (type_given) {
      type_column = column_of_types(table, type, id);
    } else {
      type = own.option("label").empty() ? space : own.option("label");
      type_column =
          labels != no_column || !type.empty() ? labels : unique_column(table, type_words);
      if (type.empty() && type_column == no_column) type = id_stem(own.name);
    }
    has_labels = labels != no_column && type_column == labels;
  }

  std::string joined_id_;
};

}  // namespace dhnet::detail
