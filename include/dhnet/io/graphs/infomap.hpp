#pragma once

// Infomap's sections of links. Its vertices may have any numbers, and need not be listed.

#include <map>
#include <string>

#include "dhnet/io/document/layers.hpp"
#include "dhnet/io/graphs/pajek_vertices.hpp"

namespace dhnet::detail {

class InfomapLinks {
 public:
  /// Whether Infomap has a section that Pajek lacks.
  static bool owns(std::string_view section) {
    return is_among(section, "links bipartite intra inter multilayer multiplex states");
  }

  InfomapLinks(Document& document, Lines& lines, PajekVertices& vertices)
      : document_(document), lines_(lines), vertices_(vertices), layers_(document) {}

  void begin(const std::string& section, Words heading) {
    section_ = section == "multiplex" ? "multilayer" : section;
    if (!owns(section) && !is_among(section, "edges arcs contexts"))
      lines_.refuse("there is no Infomap section ", quote(heading[0]), " that can be read");
    if (section == "bipartite")
      first_column_ = vertices_.number(heading.size() > 1 ? heading[1] : "");
    if (section == "states")
      document_.warn(
          lines_.number(),
          "the states of each node were read as that one node, since it gets one community");
  }

  void read(Words words) {
    const std::size_t line = lines_.number();
    const auto weight_after = [&](std::size_t count, std::string_view what) {
      if (words.size() < count || (words.size() > count + 1 && section_ != "states"))
        lines_.refuse("a row of *", section_, " needs ", what);
      return words.size() > count ? words[count] : "1";
    };
    if (section_ == "states") {
      weight_after(2, "a state and its node");
      node_of_state_[vertices_.number(words[0])] = vertices_.number(words[1]);
    } else if (section_ == "intra") {
      const std::string_view weight = weight_after(3, "a layer, two nodes and perhaps a weight");
      layers_.add({key(words[1]), words[0]}, {key(words[2]), words[0]}, line, weight);
    } else if (section_ == "inter") {
      const std::string_view weight =
          weight_after(3, "a layer, a node, a layer and perhaps a weight");
      if (words[0] != words[2])
        layers_.add({key(words[1]), words[0]}, {key(words[1]), words[2]}, line, weight);
    } else if (section_ == "multilayer") {
      const std::string_view weight =
          weight_after(4, "a layer and a node for each end, and perhaps a weight");
      layers_.add({key(words[1]), words[0]}, {key(words[3]), words[2]}, line, weight);
    } else if (section_ != "contexts") {
      add_link(words, weight_after(2, "two nodes and perhaps a weight"));
    }
  }

  void finish() {
    layers_.finish();
    for (std::uint32_t key = 0; key < document_.keys.size(); ++key)
      vertices_.listed.try_emplace(vertices_.number(document_.keys[key]));
    for (const auto& entry : vertices_.listed)
      vertices_.add(entry.first,
                    first_column_ ? std::optional(entry.first < *first_column_) : std::nullopt);
  }

 private:
  [[nodiscard]] std::string key(std::string_view word) const {
    const std::size_t number = vertices_.number(word);
    if (node_of_state_.empty()) return concat(number);
    if (!node_of_state_.contains(number)) lines_.refuse("there is no state ", word);
    return concat(node_of_state_.at(number));
  }

  void add_link(Words words, std::string_view weight) {
    if (section_ == "bipartite" && (vertices_.number(words[0]) < first_column_) ==
                                       (vertices_.number(words[1]) < first_column_))
      lines_.refuse("a link of *bipartite needs one end below ", *first_column_,
                    " and one from there on");
    document_.add_edge(
        key(words[0]), key(words[1]), lines_.number(),
        {document_.attribute(document_.edges, "weight", weight, lines_.number())},
        is_among(section_, "edges arcs") ? arc_if(section_ == "arcs") : Direction::unmarked);
  }

  Document& document_;
  Lines& lines_;
  PajekVertices& vertices_;
  LayeredEdges layers_;
  std::string section_ = "links";
  std::optional<std::size_t> first_column_;
  std::map<std::size_t, std::size_t> node_of_state_;
};

}  // namespace dhnet::detail
