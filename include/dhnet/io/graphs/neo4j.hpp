#pragma once

// The labels of Neo4j's nodes, as APOC writes them into GraphML: ":Actor:Person".

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/document/attributes.hpp"
#include "dhnet/io/document/main_labels.hpp"

namespace dhnet::detail {

/// If the nodes have such labels, makes them the types, and the edges' labels the relations.
inline void take_neo4j_labels(Document& document) {
  const AttributeColumn column(document, document.nodes, "", "labels");
  const std::vector<std::string_view> sample = column.cells();
  if (sample.empty() ||
      !std::all_of(sample.begin(), sample.end(), [](auto cell) { return cell.starts_with(':'); }))
    return;
  MainLabels labels(":");
  Cells cells;
  for (const Document::Item& node : document.nodes.list) {
    const std::size_t index = cells.size();
    labels.count(cells.emplace_back(column[index]), node.line);
  }
  document.add_node_attribute(
      "main label", [&](std::size_t node) { return std::string(labels.of(cells[node])); });
  document.own_types = "mainlabel";
  document.own_relations = "label";
  if (!document.types_chosen)
    document.warn(labels.several,
                  "of this node's labels, the commonest became its type; type=labels in --table "
                  "makes each set of labels a type");
}

}  // namespace dhnet::detail
