#pragma once

// The edges of a multilayer network. Each layer is a relation. A link between two layers mostly
// ties a node to itself, which one community for all layers does anyway, so such links are left
// out.

#include "dhnet/io/document/document.hpp"

namespace dhnet::detail {

class LayeredEdges {
 public:
  struct End {
    std::string_view node;
    std::string_view layer;
  };

  explicit LayeredEdges(Document& document) : document_(document) {}

  void add(End source, End target, std::size_t line, Document::Attributes attributes,
           Direction direction = Direction::unmarked) {
    if (source.layer == target.layer) {
      attributes.insert(attributes.begin(),
                        document_.attribute(document_.edges, "relation", source.layer, line));
      return document_.add_edge(source.node, target.node, line, attributes, direction);
    }
    (source.node == target.node ? couplings_ : crossings_).note(line);
    for (const End end : {source, target}) {
      if (!end.node.empty()) document_.keys.intern(end.node);
    }
  }

  void add(End source, End target, std::size_t line, std::string_view weight) {
    add(source, target, line, {document_.attribute(document_.edges, "weight", weight, line)});
  }

  void finish() const {
    document_.warn(couplings_,
                   "left out, since it ties a node to itself in another layer, and a node has one "
                   "community in all layers");
    document_.warn(crossings_,
                   "left out, since it links two layers; to keep such links, list them in a table "
                   "with a relation of their own");
  }

 private:
  Document& document_;
  Incidents couplings_;
  Incidents crossings_;
};

}  // namespace dhnet::detail
