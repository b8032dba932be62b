#pragma once

#include <ostream>
#include <span>
#include <string>

#include "dhnet/io/text/markup.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/io/write_tables.hpp"

namespace dhnet {

/// Writes the labelled network as GraphML. Nodes have `label`, `type`, `node`, `community` and
/// what the options add; edges have `relation`, `weight` and, if timed, `snapshot`. Many readers
/// refuse mixed graphs, so the graph is directed only if all its relations are.
inline void write_graphml(std::ostream& out, const Network& network,
                          std::span<const Community> labels, const WriteOptions& options = {},
                          const Timeline& timeline = {}) {
  using detail::concat;
  const auto columns = detail::node_columns(network, labels, options);
  const auto declare = [&](const char* owner, const char* key, const char* type) {
    out << concat(R"(<key id=")", key, R"(" for=")", owner, R"(" attr.name=")", key,
                  R"(" attr.type=")", type, "\"/>\n");
  };
  const auto data = [](const char* key, std::string_view text) {
    return concat(R"(<data key=")", key, "\">", detail::escape_markup(text), "</data>");
  };
  out << R"(<?xml version="1.0" encoding="UTF-8"?>)" << '\n'
      << R"(<graphml xmlns="http://graphml.graphdrawing.org/xmlns">)" << '\n';
  for (const char* key : {"label", "type", "node"}) declare("node", key, "string");
  declare("node", "community", "long");
  for (const detail::LabelColumn& column : columns)
    declare("node", column.name, column.graphml_type);
  for (const char* key : {"relation", "snapshot"}) declare("edge", key, "string");
  declare("edge", "weight", "double");
  const auto relations = network.relations();
  const bool directed = !relations.empty() && std::all_of(relations.begin(), relations.end(),
                                                          [](const Relation& relation) {
                                                            return relation.kind().directed;
                                                          });
  out << R"(<graph edgedefault=")" << (directed ? "directed" : "undirected") << "\">\n";
  for (NodeId node = 0; node < labels.size(); ++node) {
    const std::string id = network.node_name(node);
    out << concat(R"(<node id="n)", node, "\">",
                  data("label", options.names != nullptr ? options.names->of(network, node) : id),
                  data("type", network.type_name(network.type_of(node))), data("node", id),
                  labels[node] == unlabelled ? "" : data("community", concat(labels[node])));
    for (const detail::LabelColumn& column : columns) {
      if (const std::string text = column.text(node); !text.empty()) out << data(column.name, text);
    }
    out << "</node>\n";
  }
  for (std::size_t index = 0; index < relations.size(); ++index) {
    const RelationKind& kind = relations[index].kind();
    for (const Layer& layer : relations[index].layers()) {
      const std::string shared =
          data("relation", network.whole_label(index)) +
          (kind.timed ? data("snapshot", timeline.label(layer.snapshot())) : "");
      layer.for_each_edge([&](Edge edge, double weight) {
        out << concat(R"(<edge source="n)", network.first_node(kind.source_type) + edge.source,
                      R"(" target="n)", network.first_node(kind.target_type) + edge.target, "\">",
                      shared, data("weight", concat(relations[index].polarity() * weight)),
                      "</edge>\n");
      });
    }
  }
  out << "</graph>\n</graphml>\n";
}

}  // namespace dhnet
