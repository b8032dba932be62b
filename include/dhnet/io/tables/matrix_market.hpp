#pragma once

// Matrix Market coordinate files. A square matrix has one node type and any other has two. Nodes
// are named by their index from 1, and those without entries are kept. These files can be very
// large, so they go straight into the collection, and not through a Document.

#include <array>
#include <string>
#include <vector>

#include "dhnet/io/collect/weight_column.hpp"
#include "dhnet/io/document/matrix_entries.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

class MatrixMarketReader {
 public:
  static bool recognizes(const Opening& file) {
    const std::string_view line = file.first_line("");
    return line.starts_with('%') && keyword(line).starts_with("matrixmarket");
  }

  MatrixMarketReader(const Opening& opening, const EdgeFile& file, Collection& collection)
      : collection_(collection),
        file_(file),
        origin_(input_name(file.path), collection.warnings),
        lines_(opening.source, origin_) {}

  void read() {
    while (lines_.next() && lines_.text().empty()) {
    }
    const std::string banner = fold_case(lines_.text());
    const auto says = [&](const char* word) { return banner.find(word) != std::string::npos; };
    if (!says("coordinate") || says("complex") || says("skew") || says("hermitian")) {
      lines_.refuse(
          "a Matrix Market file must be coordinate; real, integer or pattern; and general or "
          "symmetric");
    }
    const Words sizes = next_row();
    if (sizes.size() != 3)
      lines_.refuse("the size line must have three whole numbers, got ", quote_all(sizes));
    for (const std::size_t side : {0U, 1U}) {
      sizes_[side] = lines_.whole(sizes[side], 0, no_column, "a size");
      if (sizes_[side] > max_nodes) lines_.refuse("more than the limit of ", max_nodes, " nodes");
    }
    const std::size_t promised = lines_.whole(sizes[2], 0, no_column, "the number of entries");
    read_entries(says("pattern") ? 2 : 3);
    if (entries_.edges.size() != promised)
      fail(origin_.name(), ": the size line promises ", promised, " entries, but there are ",
           entries_.edges.size());
    add_edges(says("symmetric"));
  }

 private:
  Words next_row() {
    while (lines_.next()) {
      if (!lines_.text().empty() && lines_.text()[0] != '%' && lines_.text()[0] != '#')
        return lines_.words();
    }
    return {};
  }

  void read_entries(std::size_t width) {
    WeightColumn weights(origin_, width == 2 ? no_column : 2, DecimalMark::point,
                         collection_.options.signed_weights);
    for (Words words = next_row(); !words.empty(); words = next_row()) {
      if (words.size() != width)
        lines_.refuse("the row has ", count_of(words.size(), "field"), ", but the matrix has ",
                      width);
      const auto index = [&](std::size_t side) {
        const std::size_t number = parse<std::size_t>(words[side]).value_or(0);
        if (number >= 1 && number <= sizes_[side]) return static_cast<NodeId>(number - 1);
        origin_.refuse(lines_.number(), side, "the index must be from 1 to ", sizes_[side],
                       ", got ", quote(words[side]));
      };
      entries_.edges.push_back({index(0), index(1)});
      weights.read(width == 2 ? "" : words[2], lines_.number(), entries_);
    }
  }

  void add_edges(bool symmetric) {
    const bool square = sizes_[0] == sizes_[1];
    require_declared_size(origin_, square ? sizes_[0] : sizes_[0] + sizes_[1],
                          2 * entries_.edges.size());
    const End source = add_nodes(square ? default_type : "row", sizes_[0]);
    const End target = square ? source : add_nodes("column", sizes_[1]);
    collection_.table_names.push_back(origin_.name());
    Stretch& stretch =
        collection_.open_stretch({source.type, target.type, file_.relation},
                                 square && symmetric ? Direction::edge : Direction::unmarked,
                                 collection_.table_names.size() - 1, origin_, 1, no_column);
    const bool directed = collection_.relations.kind(stretch.place.index).directed;
    Symmetry symmetry;
    for (std::size_t at = 0; at < entries_.edges.size(); ++at) {
      const Edge entry = entries_.edges[at];
      const Edge edge{source.nodes[entry.source], target.nodes[entry.target]};
      const double value = entries_.weight(at);
      const bool diagonal = entry.source == entry.target;
      symmetry.see(entry.source, entry.target, value);
      // A general file lists both entries of a pair, which doubles all weights as a loop does.
      stretch.add(stretch.place.orient(edge), square && symmetric && diagonal ? value / 2 : value);
    }
    if (square && !symmetric && !directed && !collection_.options.undirected)
      symmetry.warn_if_directed(origin_);
  }

  struct End {
    TypeId type;
    std::vector<NodeId> nodes;
  };

  End add_nodes(std::string_view type_name, std::size_t count) {
    End end{collection_.type(type_name, origin_, 1, no_column), {}};
    for (std::size_t index = 1; index <= count; ++index)
      end.nodes.push_back(collection_.types[end.type].intern(concat(index)));
    return end;
  }

  Collection& collection_;
  const EdgeFile& file_;
  Origin origin_;
  Lines lines_;
  std::array<std::size_t, 2> sizes_{};
  /// By index, until they have shown that the sizes are true.
  Stretch entries_{};
};

}  // namespace dhnet::detail
