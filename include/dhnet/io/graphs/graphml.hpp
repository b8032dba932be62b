#pragma once

// GraphML. Nested graphs are read as one, and yEd's labels as display names.

#include <string>
#include <vector>

#include "dhnet/io/document/xml.hpp"
#include "dhnet/io/graphs/neo4j.hpp"

namespace dhnet::detail {

class GraphmlParser final : XmlGraph {
 public:
  static bool recognizes(const Opening& file) { return has_root(file, "graphml"); }
  static void parse(const Opening& file, Document& document) {
    GraphmlParser(document).run(file);
    take_neo4j_labels(document);
  }

 private:
  explicit GraphmlParser(Document& target) : XmlGraph(target) {}

  void open(const Tag& tag) override {
    if (tag.name == "key") {
      key_ = tag["id"];
      owner_ = tag["for"];
      // yEd's keys hold drawings, and have no name.
      declare({tag["attr.name"].empty() && tag["yfiles.type"].empty() ? key_ : tag["attr.name"]});
    } else if (tag.name == "graph") {
      const Direction own = direction_in(trim(tag["edgedefault"]), Direction::arc);
      defaults_.push_back(own == Direction::unmarked ? defaults_.back() : own);
    } else if (tag.name == "node") {
      items.push_back({true, tag["id"], "", line});
      set("labels", tag["labels"]);
    } else if (tag.name == "edge") {
      items.push_back({false, tag["source"], tag["target"], line});
      set("label", tag["label"]);
      const std::string own = keyword(tag["directed"]);
      items.back().direction = own.empty() ? defaults_.back() : arc_if(is_among(own, "true 1"));
    } else if (tag.name == "data") {
      key_ = tag["key"];
    } else if (tag.name == "hyperedge") {
      document.refuse(line, no_column,
                      "hyperedges cannot be read; make each a node of a type of its own");
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (name == "default") {
      for (auto& own : declared) {
        if (own.contains(key_)) own[key_].fallback = text;
      }
    } else if (name == "data" || name == "NodeLabel") {
      set(name == "data" ? declared_name(key_) : "label", text);
    } else if (name == "graph") {
      defaults_.pop_back();
    } else if (name == "node" || name == "edge") {
      add_open_item();
      items.pop_back();
    }
  }

  void declare(const Declaration& declaration) {
    const bool all = owner_.empty() || owner_ == "all";
    if (all || owner_ == "edge") declared[0][key_] = declaration;
    if (all || owner_ == "node") declared[1][key_] = declaration;
  }

  std::string key_;
  std::string owner_;
  /// For each open graph, the direction of the edges that do not say.
  std::vector<Direction> defaults_{Direction::unmarked};
};

}  // namespace dhnet::detail
