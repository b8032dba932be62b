#pragma once

// The labels of Neo4j's nodes, as APOC writes them into GraphML: ":Actor:Person". A node has one
// type, so of several labels it gets the commonest. One that all nodes have beside another, such as
// :Entity, tells nothing.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/attributes.hpp"

namespace dhnet::detail {

/// If the nodes have such labels, makes them the types, and the edges' labels the relations.
inline void take_neo4j_labels(Document& document) {
  const AttributeColumn column(document, document.nodes, "", "labels");
  const std::vector<std::string_view> sample = column.cells();
  if (sample.empty() ||
      !std::all_of(sample.begin(), sample.end(), [](auto cell) { return cell.starts_with(':'); }))
    return;
  std::vector<Cells> labels(document.nodes.list.size());
  std::map<std::string, std::size_t> counts;
  std::size_t labelled = 0;
  Incidents several;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    for (const std::string_view label : split(column[node], ":")) {
      if (!label.empty()) ++counts[labels[node].emplace_back(label)];
    }
    if (!labels[node].empty()) ++labelled;
    if (labels[node].size() > 1) several.note(document.nodes.list[node].line);
  }
  for (auto& [label, count] : counts) {
    if (count == labelled && several.count == labelled) count = 0;
  }
  document.add_node_attribute("main label", [&](std::size_t node) {
    const auto main = std::max_element(
        labels[node].begin(), labels[node].end(),
        [&](const std::string& a, const std::string& b) { return counts[a] < counts[b]; });
    return main == labels[node].end() ? std::string() : *main;
  });
  document.own_types = "mainlabel";
  document.own_relations = "label";
  if (!document.types_chosen)
    document.warn(several,
                  "of this node's labels, the commonest became its type; type=labels in --table "
                  "makes each set of labels a type");
}

}  // namespace dhnet::detail
