#pragma once

// What GraphML and GEXF share: a graph of nodes and edges in nested elements, with attributes that
// are declared beforehand. The XML itself is parsed by TextOptions::parse_xml.

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

class XmlGraph {
 public:
  XmlGraph(const XmlGraph&) = delete;
  XmlGraph& operator=(const XmlGraph&) = delete;

 protected:
  struct Tag {
    std::string_view name;
    const XmlEvents::Attributes& attributes;

    /// Empty if the element lacks it.
    std::string operator[](std::string_view key) const {
      for (const auto& [own, value] : attributes) {
        if (own == key) return std::string(value);
      }
      return {};
    }
  };

  /// A node or an edge whose element is open. Nodes may nest.
  struct Item {
    bool is_node;
    std::string source;
    std::string target;
    std::size_t line;
    Direction direction = Direction::unmarked;
    Document::Attributes attributes{};
  };

  struct Declaration {
    std::string name;
    std::optional<std::string> fallback{};
  };

  explicit XmlGraph(Document& target) : document(target) {}
  ~XmlGraph() = default;

  static bool has_root(const Opening& file, std::string_view root) {
    return file.first_line("").starts_with('<') &&
           (file.start.find(concat('<', root)) != std::string::npos ||
            file.start.find(concat(':', root, ' ')) != std::string::npos);
  }

  virtual void open(const Tag& tag) = 0;
  virtual void close(std::string_view name, std::string_view text) = 0;

  void run(const Opening& file) {
    if (!document.options.parse_xml)
      fail(document.name(),
           " is XML, which needs an XML parser; set TextOptions::parse_xml to parse_with_expat");
    document.declares_nodes = true;
    const auto on_open = [&](std::string_view name, const XmlEvents::Attributes& attributes,
                             std::size_t at) {
      line = at;
      path_.emplace_back(name.substr(name.find(':') + 1));
      document.require_nesting(path_.size(), line);
      text_.clear();
      if (path_.back() == "graph" && items.empty() && ++graphs_ > 1)
        document.refuse(line, no_column, "a second graph begins here; a file may hold one");
      open({path_.back(), attributes});
    };
    const auto on_text = [&](std::string_view text) {
      document.require_field((text_ += text).size(), line);
    };
    const auto on_close = [&] {
      const std::size_t first = text_.find_first_not_of(" \t\n");
      const bool laid_out = text_.find('\n') != std::string::npos;
      if (laid_out)
        text_ = first == std::string::npos
                    ? ""
                    : text_.substr(first, text_.find_last_not_of(" \t\n") + 1 - first);
      close(path_.back(), text_);
      text_.clear();
      path_.pop_back();
    };
    const bool overruled = !document.options.encoding.empty() && file.start.starts_with("<?xml");
    document.options.parse_xml(overruled ? without_declaration(file.source) : file.source,
                               document.name(), {on_open, on_text, on_close});
    if (graphs_ == 0) fail(document.name(), " has no graph element");
  }

  /// Gives the open item an attribute. Of several with one name, the first counts.
  void set(std::string_view name, std::string_view value) {
    if (items.empty() || name.empty() || value.empty()) return;
    Item& item = items.back();
    item.attributes.push_back(
        document.attribute(item.is_node ? document.nodes : document.edges, name, value, line));
  }

  /// The name under which an attribute of the open item was declared, or else its key.
  [[nodiscard]] std::string declared_name(const std::string& key) const {
    if (items.empty()) return {};
    const auto& own = declared[items.back().is_node ? 1 : 0];
    return own.contains(key) ? own.at(key).name : key;
  }

  void add_open_item() {
    const Item& item = items.back();
    for (const auto& entry : declared[item.is_node ? 1 : 0])
      set(entry.second.name, entry.second.fallback.value_or(""));
    if (item.is_node) return document.add_node(item.source, item.line, item.attributes);
    document.add_edge(item.source, item.target, item.line, item.attributes, item.direction);
  }

  Document& document;
  std::size_t line = 1;
  std::vector<Item> items;
  /// By key, for edges and for nodes.
  std::array<std::map<std::string, Declaration>, 2> declared;

 private:
  /// It would have the parser decode again what TextOptions::encoding has made UTF-8.
  static ByteSource without_declaration(const ByteSource& source) {
    std::string start;
    read_more(source, start, 1 << 10);
    if (const std::size_t end = start.find("?>"); end != std::string::npos) start.erase(0, end + 2);
    return put_back(start, source);
  }

  std::vector<std::string> path_;
  std::string text_;
  std::size_t graphs_ = 0;
};

}  // namespace dhnet::detail
