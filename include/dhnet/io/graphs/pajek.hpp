#pragma once

// Pajek's .net files: *Vertices, then any of *Edges, *Arcs, their lists and *Matrix. A second
// number after *Vertices makes the first so many nodes one type, and the rest another.

#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/matrix_entries.hpp"
#include "dhnet/io/text/markup.hpp"

namespace dhnet::detail {

class PajekParser {
 public:
  static bool recognizes(const Opening& file) {
    const std::string line = fold_case(file.first_line("%#"));
    return line.starts_with("*vertices") || line.starts_with("*network");
  }

  static void parse(const Opening& file, Document& document) { PajekParser(file, document).run(); }

 private:
  struct Vertex {
    std::size_t line = 1;
    Document::Attributes attributes;
    std::string times;
  };

  PajekParser(const Opening& file, Document& document)
      : document_(document), lines_(file.source, document, document.options.encoding) {}

  void run() {
    document_.declares_nodes = document_.labels_are_ids = true;
    while (lines_.next()) {
      const std::string_view text = lines_.text();
      if (text.empty() || text[0] == '%' || text[0] == '#') continue;
      if (text[0] == '*') {
        begin_section();
      } else if (section_ == "vertices") {
        read_vertex(lines_.words());
      } else if (section_ == "matrix") {
        read_entries(lines_.words());
      } else if (!skipping_) {
        read_edges(lines_.words());
      }
    }
    end_matrix();
    if (!size_) lines_.refuse("a Pajek file needs *Vertices");
    require_declared_size(document_, *size_, vertices_.size() + document_.keys.size());
    for (std::size_t number = 1; number <= *size_; ++number) {
      Vertex vertex = vertices_.contains(number) ? vertices_[number] : Vertex{};
      if (rows_ > 0) {
        vertex.attributes.insert(
            vertex.attributes.begin(),
            document_.attribute(document_.nodes, "type", number <= rows_ ? "row" : "column", 1));
      }
      document_.add_node(concat(number), vertex.line, vertex.attributes);
      if (!vertex.times.empty())
        document_.lifetimes.push_back(
            {document_.nodes.list.back().source, vertex.times, vertex.line});
    }
  }

  void begin_section() {
    end_matrix();
    const Words words = lines_.words();
    section_ = fold_case(words[0].substr(1));
    // A project file goes on with partitions and vectors, which have *Vertices of their own.
    skipping_ = skipping_ || is_among(section_, "partition vector permutation cluster hierarchy");
    if (size_ && (section_ == "network" || (section_ == "vertices" && !skipping_)))
      lines_.refuse("a second network begins here; a file may hold one");
    if (section_ == "network") skipping_ = false;
    if (skipping_ || section_ == "network") return section_.clear();
    if (section_ == "vertices") {
      size_ =
          lines_.whole(words.size() > 1 ? words[1] : "", 0, max_nodes, "the number of vertices");
      rows_ =
          words.size() > 2 ? lines_.whole(words[2], 0, *size_, "the size of the first mode") : 0;
      return;
    }
    if (!is_among(section_, "edges arcs edgeslist arcslist matrix"))
      lines_.refuse("there is no Pajek section ", quote(words[0]));
    if (!size_) lines_.refuse("*Vertices must come before ", quote(words[0]));
    relation_.clear();
    if (words.size() > 1 && words[1].starts_with(':')) {
      const std::string number(words[1].substr(1));
      if (words.size() > 2) relation_names_[number] = words[2];
      relation_ = relation_named(number);
    }
    if (section_ == "matrix") matrix_.emplace(document_);
  }

  std::string relation_named(const std::string& number) {
    return relation_names_.try_emplace(number, number).first->second;
  }

  [[nodiscard]] std::size_t vertex(std::string_view word) const {
    return lines_.whole(word, 1, size_.value_or(0), "a vertex");
  }

  /// Reads the pairs of keys and values that end a line. Pajek's own keys only steer its drawing.
  void read_pairs(Words words, Document::Items& items, Document::Attributes& attributes) {
    for (; words.size() >= 2; words = words.subspan(2)) {
      if (is_among(
              fold_case(words[0]),
              "w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2 ic bc bw x_fact y_fact"))
        continue;
      attributes.push_back(
          document_.attribute(items, words[0], unescape_markup(words[1]), lines_.number()));
    }
  }

  void read_vertex(Words all) {
    std::vector<std::string_view> kept(all.begin(), all.end());
    std::string times = take_times(kept, lines_.text().find('"') == std::string_view::npos ? 1 : 2);
    Words words = kept;
    const auto [place, added] =
        vertices_.try_emplace(vertex(words[0]), Vertex{lines_.number(), {}, std::move(times)});
    if (!added) lines_.refuse("vertex ", words[0], " is declared twice");
    if (words.size() < 2) return;
    Document::Attributes& attributes = place->second.attributes;
    attributes.push_back(
        document_.attribute(document_.nodes, "label", unescape_markup(words[1]), lines_.number()));
    words = words.subspan(2);
    while (!words.empty() && (looks_numeric(words[0]) ||
                              is_among(words[0], "ellipse box diamond triangle cross empty")))
      words = words.subspan(1);
    read_pairs(words, document_.nodes, attributes);
  }

  /// Takes Pajek's [1-3,5,7-*] out of a line's words, as the time set <[1,3];[5,5];[7,*]>.
  std::string take_times(std::vector<std::string_view>& words, std::size_t from) {
    const auto is_part = [](std::string_view word) {
      return word.find_first_not_of("[]0123456789-*,.") == std::string_view::npos;
    };
    const auto first = std::find_if(
        words.begin() + static_cast<std::ptrdiff_t>(std::min(from, words.size())), words.end(),
        [&](std::string_view word) { return word.starts_with('[') && is_part(word); });
    if (first == words.end()) return {};
    const auto last =
        std::find_if(first, words.end(), [](std::string_view word) { return word.ends_with(']'); });
    if (last == words.end()) lines_.refuse("the times open with [ and are never closed");
    std::string text;
    for (const std::string_view word : std::span(first, last + 1)) text += word;
    words.erase(first, last + 1);
    std::string set;
    for (const std::string_view part :
         split(std::string_view(text).substr(1, text.size() - 2), ",")) {
      const std::size_t dash = part.find('-', 1);
      if (!part.empty())
        set += concat('[', part.substr(0, dash), ',',
                      dash == std::string_view::npos ? part : part.substr(dash + 1), "];");
    }
    document_.own_times = "time";
    return set.empty() ? set : concat('<', set, '>');
  }

  void read_edges(Words all) {
    std::vector<std::string_view> kept(all.begin(), all.end());
    const std::string times = take_times(kept, 1);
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
      read_pairs(words.subspan(weighted ? 3 : 2), document_.edges, attributes);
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

  [[nodiscard]] std::size_t matrix_width() const { return size_.value_or(0) - rows_; }
  [[nodiscard]] std::size_t matrix_cells() const {
    return matrix_width() * (rows_ > 0 ? rows_ : matrix_width());
  }

  void read_entries(Words words) {
    for (const std::string_view word : words) {
      if (cells_ == matrix_cells())
        lines_.refuse("the matrix has more than its ", cells_, " entries");
      matrix_->add(cells_ / matrix_width(), cells_ % matrix_width(), word, '.', lines_.number());
      ++cells_;
    }
  }

  void end_matrix() {
    if (!matrix_) return;
    if (cells_ != matrix_cells())
      lines_.refuse("the matrix ends after ", cells_, " of its ", matrix_cells(), " entries");
    matrix_->add_edges(
        rows_ > 0 ? Direction::unmarked : arc_if(!matrix_->symmetry().symmetric()),
        [&](std::size_t index, bool column) { return concat(index + 1 + (column ? rows_ : 0)); },
        relation_attribute(relation_));
    matrix_.reset();
    cells_ = 0;
  }

  Document& document_;
  Lines lines_;
  std::string section_;
  bool skipping_ = false;
  std::optional<std::size_t> size_;
  std::size_t rows_ = 0;
  std::map<std::size_t, Vertex> vertices_;
  std::string relation_;
  std::map<std::string, std::string> relation_names_;
  std::optional<MatrixEntries> matrix_;
  std::size_t cells_ = 0;
};

}  // namespace dhnet::detail
