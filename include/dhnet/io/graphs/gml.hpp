#pragma once

// GML: nested lists of keys and values, as in graph [ node [ id 1 ] edge [ source 1 target 1 ] ].

#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/text/markup.hpp"

namespace dhnet::detail {

class GmlParser {
 public:
  static bool recognizes(const Opening& file) {
    const std::string_view first = file.first_line("#");
    const std::string word = fold_case(first.substr(0, first.find_first_of(" \t[")));
    if (!is_among(word, "graph creator version comment") && file.extension != "gml") return false;
    // Strings and comments may hold brackets, and other lists may come before the graph.
    std::string_view before;
    for (std::string_view rest = file.start; !rest.empty();) {
      const char closer = rest[0] == '"' ? '"' : '\n';
      const std::size_t length = rest[0] == '"' || rest[0] == '#'
                                     ? std::min(rest.find(closer, 1), rest.size() - 1) + 1
                                     : std::max<std::size_t>(rest.find_first_of(" \t\n\"[]"), 1);
      if (rest[0] == '[' && fold_case(before) == "graph") return true;
      if (!is_blank(rest[0]) && rest[0] != '\n' && rest[0] != '#') before = rest.substr(0, length);
      rest.remove_prefix(length);
    }
    return false;
  }

  static void parse(const Opening& file, Document& document) { GmlParser(file, document).run(); }

 private:
  enum class Token { end, open, close, text };

  GmlParser(const Opening& file, Document& document)
      : document_(document), lines_(file.source, document) {}

  void run() {
    document_.declares_nodes = document_.labels_are_ids = true;
    document_.direction = Direction::edge;
    for (Token token = next(); token != Token::end; token = next()) {
      if (token == Token::close && !path_.empty()) {
        close();
        continue;
      }
      if (token != Token::text) lines_.refuse("a key must stand here, and not a bracket");
      const std::string key = text_;
      token = next();
      if (token == Token::open) {
        open(fold_case(key));
      } else if (token == Token::text) {
        set(key);
      } else {
        lines_.refuse("the key ", quote(key), " has no value");
      }
    }
    if (!path_.empty()) lines_.refuse("the file ends within ", quote(path_.back()));
    if (graphs_ == 0) lines_.refuse("a GML file needs graph [ ... ]");
  }

  [[nodiscard]] bool in_item() const {
    return path_.size() == 2 && path_[0] == "graph" && (path_[1] == "node" || path_[1] == "edge");
  }

  void open(const std::string& key) {
    path_.push_back(key);
    document_.require_nesting(path_.size(), lines_.number());
    if (path_.size() == 1 && key == "graph" && ++graphs_ > 1)
      lines_.refuse("a second graph begins here; a file may hold one");
    if (!in_item()) return;
    line_ = lines_.number();
    source_ = target_ = "";
    attributes_.clear();
    direction_ = Direction::unmarked;
  }

  void set(const std::string& key) {
    const std::string word = fold_case(key);
    if (path_.size() == 1 && word == "directed") document_.direction = arc_if(text_ != "0");
    if (!in_item()) return;
    const bool node = path_[1] == "node";
    if (word == (node ? "id" : "source")) {
      source_ = text_;
    } else if (!node && word == "target") {
      target_ = text_;
    } else if (!node && word == "directed") {
      direction_ = arc_if(text_ != "0");
    } else {
      attributes_.push_back(document_.attribute(node ? document_.nodes : document_.edges, key,
                                                text_, lines_.number()));
    }
  }

  void close() {
    if (in_item() && path_[1] == "node") document_.add_node(source_, line_, attributes_);
    if (in_item() && path_[1] == "edge")
      document_.add_edge(source_, target_, line_, attributes_, direction_);
    path_.pop_back();
  }

  Token next() {
    while ((rest_ = trim(rest_)).empty() || rest_[0] == '#') {
      if (!lines_.next()) return Token::end;
      rest_ = lines_.text();
    }
    const char first = rest_[0];
    const bool mark = first == '[' || first == ']' || first == '"';
    const std::size_t length = mark ? 1 : std::min(rest_.find_first_of(" \t[]"), rest_.size());
    text_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (first == '"') take_string();
    if (first == '[') return Token::open;
    return first == ']' ? Token::close : Token::text;
  }

  void take_string() {
    const std::size_t line = lines_.number();
    text_.clear();
    while (rest_.find('"') == std::string_view::npos) {
      document_.require_field((text_ += concat(rest_, ' ')).size(), line);
      if (!lines_.next())
        document_.refuse(line, no_column, "a quote opens here and is never closed");
      rest_ = lines_.text();
    }
    text_ = unescape_markup(trim(text_ += rest_.substr(0, rest_.find('"'))));
    rest_.remove_prefix(rest_.find('"') + 1);
  }

  Document& document_;
  Lines lines_;
  std::string_view rest_;
  std::string text_;
  std::vector<std::string> path_;
  std::size_t graphs_ = 0;
  // The node or edge that is open.
  std::size_t line_ = 0;
  std::string source_;
  std::string target_;
  Direction direction_ = Direction::unmarked;
  Document::Attributes attributes_;
};

}  // namespace dhnet::detail
