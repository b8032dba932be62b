#pragma once

// Reading from strings, and networks in a form that compares by name.

#include <dhnet/io.hpp>
#include <map>
#include <sstream>
#include <string>

#include "networks.hpp"

namespace fixtures {

inline TextOptions in_memory(const std::map<std::string, std::string>& files) {
  return {.open = [files](const std::string& path) { return open_text(files.at(path)); }};
}

inline Dataset read_text(const std::string& text, ReadOptions options = {}) {
  if (options.tables.empty()) options.tables = {{"e.csv"}};
  options.text.open = in_memory({{"e.csv", text}}).open;
  return read_network(options);
}

/// A line "type:id type:id snapshot weight" for each edge.
inline std::string listing(const Dataset& data) {
  const Network& network = data.network;
  const auto name = [&](TypeId type, NodeId index) {
    return concat(network.type_name(type), ':',
                  network.node_name(network.first_node(type) + index));
  };
  std::string text;
  for (const Relation& relation : network.relations()) {
    const RelationKind& kind = relation.kind();
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        text += concat(name(kind.source_type, edge.source), ' ',
                       name(kind.target_type, edge.target), ' ',
                       kind.timed ? data.timeline.label(layer.snapshot()) : "-", ' ', weight, '\n');
      });
    }
  }
  return text;
}

inline std::string warnings(const Dataset& data) {
  std::string all;
  for (const std::string& warning : data.warnings) all += warning + '\n';
  return all;
}

inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (const std::string_view part : detail::split(text, from)) result += concat(part, to);
  return result.substr(0, result.size() - to.size());
}

}  // namespace fixtures
