#pragma once

// The links of one Pajek network: any of *Edges, *Arcs, their lists and *Matrix.

#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/matrix_entries.hpp"
#include "dhnet/io/graphs/pajek_vertices.hpp"

namespace dhnet::detail {

class PajekLinks {
 public:
  PajekLinks(Document& document, Lines& lines, PajekVertices& vertices)
      : document_(document), lines_(lines), vertices_(vertices) {}

  void begin(const std::string& section, Words words) {
    section_ = section;
    if (!is_among(section_, "edges arcs edgeslist arcslist matrix"))
      lines_.refuse(
          "there is no Pajek section ", quote(words[0]),
          section_ == "events" ? " that can be read; have Pajek save the times as intervals" : "");
    if (!vertices_.size)
      lines_.refuse("*Vertices and their number must come before ", quote(words[0]));
    relation_.clear();
    if (words.size() > 1 && words[1].starts_with(':')) {
      const std::string number(words[1].substr(1));
      if (words.size() > 2) relation_names_[number] = words[2];
      relation_ = relation_named(number);
    }
    if (section_ == "matrix") matrix_.emplace(document_);
  }

  void read(Words words) { matrix_ ? read_entries(words) : read_edges(words); }

  void end_section() {
    if (!matrix_) return;
    if (cells_ != matrix_cells())
      lines_.refuse("the matrix ends after ", cells_, " of its ", matrix_cells(), " entries");
    matrix_->add_edges(
        vertices_.rows > 0 ? Direction::unmarked : arc_if(!matrix_->symmetry().symmetric()),
        [&](std::size_t index, bool column) {
          return concat(index + 1 + (column ? vertices_.rows : 0));
        },
        relation_attribute(relation_));
    matrix_.reset();
    cells_ = 0;
  }

 private:
  std::string relation_named(const std::string& number) {
    return relation_names_.try_emplace(number, number).first->second;
  }

  [[nodiscard]] std::size_t vertex(std::string_view word) const {
    return lines_.whole(word, 1, vertices_.size.value_or(0), "a vertex");
  }

  void read_edges(Words all) {
    std::vector<std::string_view> kept(all.begin(), all.end());
    const std::string times = vertices_.take_times(kept, 1);
    Words words = kept;
    if (section_.empty()) lines_.refuse("this line lies in no section");
    const std::size_t line = lines_.number();
    std::string relation = relation_;
    if (words[0].ends_with(':')) {
      relation = relation_named(std::string(words[0].substr(0, words[0].size() - 1)));
      words = words.subspan(1);
    }
    const bool list = section_.ends_with("list");
    if (words.size() < (list ? 1U : 2U)) lines_.refuse("an edge needs two vertices");
    Document::Attributes attributes = relation_attribute(relation);
    if (!times.empty())
      attributes.push_back(document_.attribute(document_.edges, "time", times, line));
    if (!list) {
      const bool weighted = words.size() > 2 && (looks_numeric(words[2]) || words.size() == 3);
      attributes.push_back(
          document_.attribute(document_.edges, "weight", weighted ? words[2] : "1", line));
      vertices_.read_pairs(words.subspan(weighted ? 3 : 2), document_.edges, attributes);
      words = words.first(2);
    } else {
      attributes.push_back(document_.attribute(document_.edges, "weight", "1", line));
    }
    const std::string source = concat(vertex(words[0]));
    for (const std::string_view target : words.subspan(1))
      document_.add_edge(source, concat(vertex(target)), line, attributes,
                         arc_if(section_.starts_with("arcs")));
  }

  Document::Attributes relation_attribute(const std::string& relation) {
    if (relation.empty()) return {};
    return {document_.attribute(document_.edges, "relation", relation, lines_.number())};
  }

  [[nodiscard]] std::size_t matrix_width() const {
    return vertices_.size.value_or(0) - vertices_.rows;
  }
  [[nodiscard]] std::size_t matrix_cells() const {
    return matrix_width() * (vertices_.rows > 0 ? vertices_.rows : matrix_width());
  }

  void read_entries(Words words) {
    for (const std::string_view word : words) {
      if (cells_ == matrix_cells())
        lines_.refuse("the matrix has more than its ", cells_, " entries");
      matrix_->add(cells_ / matrix_width(), cells_ % matrix_width(), word, '.', lines_.number());
      ++cells_;
    }
  }

  Document& document_;
  Lines& lines_;
  PajekVertices& vertices_;
  std::string section_;
  std::string relation_;
  std::map<std::string, std::string> relation_names_;
  std::optional<MatrixEntries> matrix_;
  std::size_t cells_ = 0;
};

}  // namespace dhnet::detail
