#pragma once

// From a document to nodes and edges: which attributes hold the types, names, times, weights and
// relations. The values are then read as those of a table are.

#include <array>
#include <string>
#include <vector>

#include "dhnet/io/collect/edge_reader.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/document/attributes.hpp"

namespace dhnet::detail {

class Importer {
 public:
  Importer(Document& document, const EdgeFile& file, Collection& collection)
      : document_(document), file_(file), collection_(collection), nodes_(document, file) {}

  void run(DisplayNames& names) {
    add_nodes(names);
    const Document::Items& edges = document_.edges;
    const AttributeColumn times(document_, edges, file_.time, concat(time_words, " spells"));
    const AttributeColumn weights(document_, edges, file_.weight, concat(weight_words, " value"));
    const Cells all = AttributeColumn::names_of(edges);
    const bool one_name =
        !file_.relation.empty() && find_column(all, keyword(file_.relation)) == no_column;
    const AttributeColumn relations(document_, edges, one_name ? "" : file_.relation,
                                    concat(relation_words, " kind layer"));
    if (!times || !weights) warn_of_unused(all, {times.name(), weights.name(), relations.name()});
    if (nodes_.stored() && times.name() == "snapshot") collection_.cut_already = true;

    document_.name_fields({"", "", "", "", times.name(), weights.name(), relations.name()});
    EdgeReader reader(collection_, document_,
                      {.source = {1, 0},
                       .target = {3, 2},
                       .time = 4,
                       .weight = weights ? 5 : no_column,
                       .relation_column = 6,
                       .time_named = !file_.time.empty(),
                       .direction = 7,
                       .intervals = true});
    for (std::size_t index = 0; index < edges.list.size(); ++index) {
      const Document::Item& edge = edges.list[index];
      const std::string_view source_type = type_name(edge.source);
      const std::string_view target_type = type_name(edge.target);
      std::string_view relation = one_name ? file_.relation : relations[index];
      bool directed = edge.directed.value_or(document_.directed);
      // write_graphml() gives each edge its relation's label, such as "user>shop:tips".
      if (nodes_.stored() && !one_name && relation.starts_with(source_type) &&
          relation.size() > source_type.size() &&
          relation.substr(source_type.size() + 1).starts_with(target_type)) {
        directed = relation[source_type.size()] == '>';
        relation.remove_prefix(
            std::min(relation.size(), source_type.size() + target_type.size() + 2));
      }
      const std::array<std::string_view, 8> fields{
          source_type,  nodes_.id(edge.source), target_type, nodes_.id(edge.target),
          times[index], weights[index],         relation,    directed ? "directed" : ""};
      const Row row{fields.data(), edge.line};
      reader.read({&row, 1});
    }
    reader.finish();
  }

 private:
  [[nodiscard]] std::string_view type_name(std::uint32_t key) const {
    return collection_.types[type_of_[key]].name;
  }

  void add_nodes(DisplayNames& names) {
    Incidents untyped;
    std::size_t undeclared = 0;
    // Nodes are numbered as they are declared, wherever the edges stand.
    std::vector<std::uint32_t> order;
    for (const Document::Item& node : document_.nodes.list) {
      if (document_.declares_nodes) order.push_back(node.source);
    }
    for (std::uint32_t key = 0; key < document_.keys.size(); ++key) {
      if (!document_.declares_nodes || nodes_.item(key) == no_column) order.push_back(key);
    }
    type_of_.resize(order.size());
    for (const std::uint32_t key : order) {
      const bool declared = nodes_.item(key) != no_column;
      const std::size_t line = declared ? document_.nodes.list[nodes_.item(key)].line : 1;
      if (!declared && undeclared++ == 0 && document_.declares_nodes)
        document_.warn(concat("some edges name nodes that the file does not declare, such as ",
                              quote(document_.keys[key]), "; these were added"));
      std::string type(nodes_.type(key));
      if (type.empty() && nodes_.typed()) untyped.note(line);
      if (type.empty())
        type = collection_.type_of_untyped(nodes_.id(key), document_, line, no_column);
      type_of_[key] = collection_.type(type, document_, line, no_column);
      collection_.types[type_of_[key]].intern(nodes_.id(key));
      if (!nodes_.name(key).empty() && nodes_.name(key) != nodes_.id(key))
        names.set(type, nodes_.id(key), nodes_.name(key));
    }
    document_.warn(untyped,
                   "this node has no type though others have one, so it got the type 'node'; type= "
                   "in --table can choose another attribute");
  }

  /// One of them may be a time or a weight under a name that we do not know.
  void warn_of_unused(Cells unused, const Cells& used) const {
    std::erase_if(unused, [&](const std::string& name) {
      return std::count(used.begin(), used.end(), name) > 0 ||
             is_among(keyword(name), "id label key networkxkey color");
    });
    if (unused.empty()) return;
    document_.warn(concat("edge attributes not used: ", quote_all(unused),
                          "; --table can name a time, a weight or a relation"));
  }

  Document& document_;
  const EdgeFile& file_;
  Collection& collection_;
  DocumentNodes nodes_;
  std::vector<TypeId> type_of_;
};

}  // namespace dhnet::detail
