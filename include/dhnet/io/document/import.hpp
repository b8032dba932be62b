#pragma once

// From a document to nodes and edges: which attributes hold the types, names, times, weights and
// relations. The values are then read as those of a table are.

#include <array>
#include <string>
#include <vector>

#include "dhnet/io/collect/durations.hpp"
#include "dhnet/io/collect/edge_reader.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/document/edge_times.hpp"

namespace dhnet::detail {

class Importer {
 public:
  Importer(Document& document, const EdgeFile& file, Collection& collection)
      : document_(document),
        file_(file),
        collection_(collection),
        nodes_(document, file),
        times_(document, file),
        weights_(document, document.edges, file.weight, concat(weight_words, " value")),
        one_name_(!file.relation.empty() &&
                  !AttributeColumn(document, document.edges, "", keyword(file.relation))),
        relations_(document, document.edges, one_name_ ? "" : file.relation,
                   concat(document.own_relations, ' ', relation_words, " kind layer labele")) {}

  void run(DisplayNames& names) {
    add_nodes(names);
    relations_.keeps_padding = nodes_.stored();
    const Cells fields{"",
                       "",
                       "",
                       "",
                       times_.time.name(),
                       weights_.name(),
                       relations_.name(),
                       "",
                       times_.start.name(),
                       times_.end.name()};
    if (!(times_.time || times_.start || times_.end) || !weights_) warn_of_unused(fields);
    if (nodes_.stored() && times_.time.name() == "snapshot") collection_.cut_already = true;
    document_.name_fields(fields);
    const std::size_t first = collection_.stretches.size();
    EdgeReader reader(collection_, document_, layout());
    for (const Document::Lifetime& own : document_.lifetimes) {
      if (times_.own)
        reader.add_lifetime(own.key ? node_of_[*own.key] : Lifetimes::whole_network, own.times,
                            own.line);
    }
    for (std::size_t index = 0; index < document_.edges.list.size(); ++index)
      read_edge(index, reader);
    reader.finish();
    if (file_.time.empty())
      warn_of_durations(collection_, document_, collection_.table_names.size() - 1,
                        times_.time.name(), AttributeColumn::names_of(document_.edges));
    for (std::size_t at = first; at < collection_.stretches.size(); ++at)
      collection_.stretches[at].fixed_time = document_.is_slice;
  }

 private:
  [[nodiscard]] EdgeLayout layout() const {
    return {.source = {1, 0},
            .target = {3, 2},
            .time = 4,
            .weight = weights_ ? 5 : no_column,
            .relation_column = 6,
            .direction = 7,
            .span = times_.start || times_.end ? SpanColumns{8, 9} : SpanColumns{},
            .sets = times_.own ? SetOf::spans
                               : content_of_sets(document_, times_.time.name(), times_.time.cells(),
                                                 weights_.cells()),
            .always = times_.own,
            .timeless = times_.timeless,
            .time_zone = times_.own ? document_.time_zone : ""};
  }

  void read_edge(std::size_t index, EdgeReader& reader) const {
    const Document::Item& edge = document_.edges.list[index];
    const std::string_view source_type = type_name(edge.source);
    const std::string_view target_type = type_name(edge.target);
    std::string_view relation = one_name_ ? file_.relation : relations_[index];
    Direction direction =
        edge.direction == Direction::unmarked ? document_.direction : edge.direction;
    // write_graphml() gives each edge its relation's label, such as "user>shop:tips".
    if (nodes_.stored() && !one_name_ && relation.starts_with(source_type) &&
        relation.size() > source_type.size() &&
        relation.substr(source_type.size() + 1).starts_with(target_type)) {
      direction = arc_if(relation[source_type.size()] == '>');
      // A built network may have arcs and edges as two relations, and they stay so.
      if (direction == Direction::edge && collection_.options.directed.empty())
        direction = Direction::unmarked;
      relation.remove_prefix(
          std::min(relation.size(), source_type.size() + target_type.size() + 2));
    }
    const std::array<std::string_view, 10> fields{source_type,
                                                  nodes_.id(edge.source),
                                                  target_type,
                                                  nodes_.id(edge.target),
                                                  times_.time[index],
                                                  weights_[index],
                                                  relation,
                                                  direction == Direction::unmarked ? ""
                                                  : direction == Direction::arc    ? "directed"
                                                                                   : "undirected",
                                                  times_.start[index],
                                                  times_.end[index]};
    const Row row{fields.data(), edge.line};
    reader.read({&row, 1});
  }

  [[nodiscard]] std::string_view type_name(std::uint32_t key) const {
    return collection_.types[node_of_[key].first].name;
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
    node_of_.resize(order.size());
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
      const TypeId type_id = collection_.type(type, document_, line, no_column);
      node_of_[key] = {type_id, collection_.types[type_id].intern(nodes_.id(key))};
      if (!nodes_.name(key).empty() && nodes_.name(key) != nodes_.id(key))
        names.set(type, nodes_.id(key), nodes_.name(key));
    }
    document_.warn(untyped,
                   "this node has no type though others have one, so it got the type 'node'; type= "
                   "in --table can choose another attribute");
  }

  /// One of them may be a time or a weight under a name that we do not know.
  void warn_of_unused(const Cells& used) const {
    Cells unused = AttributeColumn::names_of(document_.edges);
    std::erase_if(unused, [&](const std::string& name) {
      return std::count(used.begin(), used.end(), name) > 0 ||
             (times_.timeless &&
              is_among(keyword(name), concat(time_words, " spells start end"))) ||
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
  TimeAttributes times_;
  AttributeColumn weights_;
  /// Whether relation= is the name of the one relation, and not that of an attribute.
  bool one_name_;
  AttributeColumn relations_;
  std::vector<std::pair<TypeId, NodeId>> node_of_;
};

}  // namespace dhnet::detail
