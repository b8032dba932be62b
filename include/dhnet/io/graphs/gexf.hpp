#pragma once

// Gephi's GEXF. An edge's times are its own, those of its spells, or those of a weight that
// changes.

#include <string>
#include <utility>
#include <vector>

#include "dhnet/io/document/xml.hpp"

namespace dhnet::detail {

class GexfParser final : XmlGraph {
 public:
  static bool recognizes(const Opening& file) { return has_root(file, "gexf"); }
  static void parse(const Opening& file, Document& document) { GexfParser(document).run(file); }

 private:
  explicit GexfParser(Document& target) : XmlGraph(target) {}

  /// An element's time as a part of a time set, or nothing.
  static std::string spell_of(const Tag& tag) {
    if (!tag["timestamp"].empty()) return concat('[', tag["timestamp"], ']');
    for (const char* key : {"timestamps", "intervals"}) {
      if (const std::string set = tag[key]; set.size() > 2) return set.substr(1, set.size() - 2);
    }
    const std::string start = tag["start"] + tag["startopen"];
    const std::string end = tag["end"] + tag["endopen"];
    if (start.empty() && end.empty()) return {};
    return concat('[', start.empty() ? "inf" : start, ',', end.empty() ? "inf" : end,
                  tag["endopen"].empty() ? ']' : ')');
  }

  void open(const Tag& tag) override {
    if (tag.name == "graph") {
      document.directed = tag["defaultedgetype"] == "directed";
    } else if (tag.name == "attributes") {
      of_nodes_ = tag["class"] == "node";
    } else if (tag.name == "attribute") {
      key_ = tag["id"];
      declared[of_nodes_ ? 1 : 0][key_] = {tag["title"].empty() ? key_ : tag["title"]};
    } else if (tag.name == "node") {
      items.push_back({true, tag["id"], "", line});
      set("label", tag["label"]);
    } else if (tag.name == "edge") {
      items.push_back({false, tag["source"], tag["target"], line});
      if (!tag["type"].empty()) items.back().directed = tag["type"] == "directed";
      set("kind", tag["kind"]);
      set("label", tag["label"]);
      weight_ = tag["weight"];
      own_spell_ = spell_of(tag);
      spells_.clear();
      timed_weights_.clear();
    } else if ((tag.name == "spell" || tag.name == "slice") && !items.empty() &&
               !items.back().is_node) {
      spells_ += concat(spells_.empty() ? "" : ";", spell_of(tag));
    } else if (tag.name == "attvalue" && !items.empty()) {
      const std::string name = declared_name(tag["for"].empty() ? tag["id"] : tag["for"]);
      if (items.back().is_node || keyword(name) != "weight") return set(name, tag["value"]);
      if (spell_of(tag).empty()) weight_ = tag["value"];
      if (!spell_of(tag).empty()) timed_weights_.emplace_back(spell_of(tag), tag["value"]);
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (name == "default") declared[of_nodes_ ? 1 : 0][key_].fallback = text;
    if (name != "node" && name != "edge") return;
    if (name == "node") add_open_item();
    if (name == "edge") add_edge();
    items.pop_back();
  }

  void add_edge() {
    if (timed_weights_.empty())
      timed_weights_.emplace_back(spells_.empty() ? own_spell_ : spells_, weight_);
    const std::size_t shared = items.back().attributes.size();
    for (const auto& [spells, weight] : timed_weights_) {
      // Gephi leaves out a weight of 1.
      set("weight", weight.empty() ? "1" : weight);
      if (!spells.empty()) set("spells", concat('<', spells, '>'));
      add_open_item();
      items.back().attributes.resize(shared);
    }
  }

  bool of_nodes_ = false;
  std::string key_;
  // The edge that is open.
  std::string weight_;
  std::string own_spell_;
  std::string spells_;
  std::vector<std::pair<std::string, std::string>> timed_weights_;
};

}  // namespace dhnet::detail
