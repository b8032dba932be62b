#pragma once

// METIS: a line with the numbers of nodes and edges and a format code, then a line for each node
// that lists its neighbours from 1. So each edge stands twice, and an empty line is a lone node.

#include <string>

#include "dhnet/io/document/matrix_entries.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

class MetisParser {
 public:
  /// An edge list looks much the same, so the sizes have to fit, or the rows be uneven.
  static bool recognizes(const Opening& file) {
    if (file.extension == "metis") return true;
    if (file.first_line("%").find_first_not_of("0123456789 \t") != std::string_view::npos)
      return false;
    const Sample sample(file.start, blanks, file.start.size());
    if (sample.rows.size() < 2) return false;
    const Cells& sizes = sample.rows[0].cells;
    const auto number = [&](std::size_t at) {
      return at < sizes.size() ? detail::parse<std::size_t>(sizes[at]).value_or(0) : 0;
    };
    if (sizes.size() < 2 || sizes.size() > 4 || number(0) + 1 < sample.rows.size() ||
        number(2) > 111)
      return false;
    const bool even =
        sample.usual_rows * 10 >= sample.rows.size() * 9 && sample.usual_width == sizes.size();
    if (even && lists_neighbours(file, sample, number(0), number(1), number(2), number(3)))
      return true;
    if (!file.whole) return !even;
    std::size_t words = 0;
    for (const SampleRow& row : std::span(sample.rows).subspan(1)) words += row.cells.size();
    const std::size_t expected =
        number(0) * skipped_words(number(2), number(3)) + 2 * number(1) * (1 + number(2) % 10);
    return file.extension == "graph" ? !even || words == expected : !even && words == expected;
  }

  static void parse(const Opening& file, Document& document) {
    Lines lines(file.source, document);
    const auto next = [&] {
      while (lines.next()) {
        if (!lines.text().starts_with('%')) return true;
      }
      return false;
    };
    while (next() && lines.text().empty()) {
    }
    const Words sizes = lines.text().empty() ? Words() : lines.words();
    if (sizes.size() < 2 || sizes.size() > 4)
      lines.refuse("a METIS file begins with its numbers of nodes and edges");
    const std::size_t nodes = lines.whole(sizes[0], 0, max_nodes, "the number of nodes");
    const std::size_t edges = lines.whole(sizes[1], 0, no_column / 2, "the number of edges");
    const std::size_t code =
        sizes.size() > 2 ? lines.whole(sizes[2], 0, 111, "the format code") : 0;
    const std::size_t skipped = skipped_words(
        code, sizes.size() > 3
                  ? lines.whole(sizes[3], 0, most_row_bytes, "the number of node weights")
                  : 0);
    const std::size_t step = code % 10 == 0 ? 1 : 2;
    document.direction = Direction::edge;
    Symmetry symmetry;
    std::size_t node = 0;
    while (next()) {
      const Words words = lines.words();
      if (node == nodes && words.empty()) continue;
      if (++node > nodes) lines.refuse("the size line promises only ", nodes, " nodes");
      if (words.size() < skipped || (words.size() - skipped) % step != 0)
        lines.refuse("the line lacks a weight");
      document.add_node(concat(node), lines.number());
      for (std::size_t at = skipped; at < words.size(); at += step) {
        const std::size_t other = lines.whole(words[at], 1, nodes, "a neighbour");
        symmetry.see(node, other, step == 1 ? 1 : detail::parse<double>(words[at + 1]).value_or(1));
        if (other > node) continue;
        Document::Attributes weight;
        if (step == 2)
          weight.push_back(
              document.attribute(document.edges, "weight", words[at + 1], lines.number()));
        document.add_edge(concat(other), concat(node), lines.number(), weight);
      }
    }
    if (node != nodes || document.edges.list.size() != edges) {
      fail(document.name(), ": the size line promises ", nodes, " nodes and ", edges,
           " edges, but there are ", node, " and ", document.edges.list.size());
    }
    if (!symmetry.symmetric())
      fail(document.name(), ": METIS lists each edge at both its ends, but some here stand at one");
  }

 private:
  /// Where all nodes have one degree, only this tells the rows from those of an edge list: the
  /// degree fits the sizes, and each node that a row lists, lists that row's node in turn.
  static bool lists_neighbours(const Opening& file, const Sample& sample, std::size_t nodes,
                               std::size_t edges, std::size_t code, std::size_t node_weights) {
    const std::size_t skipped = skipped_words(code, node_weights);
    const std::size_t step = code % 10 == 0 ? 1 : 2;
    const std::size_t seen = sample.rows.size() - 1;
    Symmetry symmetry;
    std::size_t within = 0;
    std::size_t links = 0;
    for (std::size_t node = 1; node <= seen; ++node) {
      const Cells& cells = sample.rows[node].cells;
      for (std::size_t at = skipped; at < cells.size(); at += step, ++links) {
        const std::size_t other = detail::parse<std::size_t>(cells[at]).value_or(0);
        if (other == 0 || other > nodes || other == node) return false;
        if (other > seen) continue;
        symmetry.see(node, other, 1);
        ++within;
      }
    }
    const bool fits =
        file.whole ? seen == nodes && links == 2 * edges
                   : std::abs(static_cast<double>(links) / static_cast<double>(seen) *
                                  static_cast<double>(nodes) -
                              2 * static_cast<double>(edges)) < 0.2 * static_cast<double>(edges);
    return symmetry.symmetric() &&
           (within >= 20 ? !file.whole || fits : fits && file.extension == "graph");
  }

  /// The code's digits say whether there are node sizes, node weights and edge weights.
  static std::size_t skipped_words(std::size_t code, std::size_t node_weights) {
    return code / 100 + (code / 10 % 10 == 0 ? 0 : std::max<std::size_t>(node_weights, 1));
  }
};

}  // namespace dhnet::detail
