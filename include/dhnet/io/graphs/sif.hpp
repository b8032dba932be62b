#pragma once

// Lines that list a node's neighbours: Cytoscape's SIF has a relation before them, and NetworkX's
// adjacency list has none. A node alone on its line has no edges.

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

struct NeighbourListParser {
  /// Without the extension, by Cytoscape's usual relations between proteins, DNA and metabolites.
  static bool is_sif(const Opening& file) {
    const auto is_usual = [](std::string_view cell) {
      return is_among(cell, "pp pd pr rc cr gl pm mp");
    };
    return file.extension == "sif" || Sample(file.start, blanks, 100).mostly(1, 0, is_usual);
  }

  static bool is_adjlist(const Opening& file) { return file.extension == "adjlist"; }

  /// Names may hold spaces if the file has any tab. The format ignores a repeated entry.
  static void parse_sif(const Opening& file, Document& document) {
    parse(file, document, file.start.find('\t') == std::string::npos ? blanks : '\t', 2);
    document.drop_repeated_edges();
  }

  static void parse_adjlist(const Opening& file, Document& document) {
    parse(file, document, blanks, 1);
  }

 private:
  static void parse(const Opening& file, Document& document, char separator,
                    std::size_t first_target) {
    Lines lines(file.source, document);
    while (lines.next()) {
      if (lines.text().starts_with('#')) continue;
      const Words words = lines.words(document.options.separator.value_or(separator));
      if (words.empty()) continue;
      if (words.size() == 1) {
        if (!document.keys.find(words[0])) document.add_node(words[0], lines.number());
        continue;
      }
      if (words.size() == first_target)
        lines.refuse("the relation ", quote(words[1]), " has no target");
      Document::Attributes relation;
      if (first_target == 2)
        relation.push_back(
            document.attribute(document.edges, "relation", words[1], lines.number()));
      for (const std::string_view target : words.subspan(first_target))
        document.add_edge(words[0], target, lines.number(), relation);
    }
  }
};

}  // namespace dhnet::detail
