#pragma once

// Gephi's GEXF. Nodes, edges and their values may each have times, and a slice has one for all.

#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/xml.hpp"
#include "dhnet/io/text/columns.hpp"

namespace dhnet::detail {

class GexfParser final : XmlGraph {
 public:
  static bool recognizes(const Opening& file) { return has_root(file, "gexf"); }
  static void parse(const Opening& file, Document& document) { GexfParser(document).run(file); }

 private:
  /// The rest of what an open item says. Times are the groups of a time set.
  struct Extras {
    std::string own_times;
    std::string weight{};
    std::string spells{};
    /// By the name of each attribute whose number changes.
    std::map<std::string, std::string> changing{};
  };

  explicit GexfParser(Document& target) : XmlGraph(target) { document.own_times = "spells"; }

  static void add_group(std::string& groups, const std::string& group) {
    groups += concat(groups.empty() ? "" : ";", group);
  }

  /// Nothing for an element without a time. Version 1.0 has datefrom and dateto.
  static std::string times_of(const Tag& tag) {
    if (!tag["timestamp"].empty()) return concat('[', tag["timestamp"], ']');
    if (const std::string set = tag["intervals"]; set.size() > 2 && set != "<empty>")
      return set.substr(1, set.size() - 2);
    if (const std::string set = tag["timestamps"]; set.size() > 4 && set != "<empty>") {
      std::string groups;
      for (const std::string_view time :
           split(std::string_view(set).substr(2, set.size() - 4), ","))
        add_group(groups, concat('[', time, ']'));
      return groups;
    }
    const std::string start = tag["start"] + tag["startopen"] + tag["datefrom"];
    const std::string end = tag["end"] + tag["endopen"] + tag["dateto"];
    if (start.empty() && end.empty()) return {};
    return concat(tag["startopen"].empty() ? '[' : '(', start, ',', end,
                  tag["endopen"].empty() ? ']' : ')');
  }

  void open(const Tag& tag) override {
    if (tag.name == "graph") {
      open_graph(tag);
    } else if (tag.name == "attributes") {
      of_nodes_ = tag["class"] == "node";
    } else if (tag.name == "attribute") {
      key_ = tag["id"];
      const std::string name = tag["title"].empty() ? key_ : tag["title"];
      declared[of_nodes_ ? 1 : 0][key_] = {!of_nodes_ && keyword(name) == "weight" ? "weight"
                                                                                   : name};
    } else if (tag.name == "node" || tag.name == "edge") {
      const bool node = tag.name == "node";
      items.push_back({node, tag[node ? "id" : "source"], tag["target"], line});
      extras_.push_back({times_of(tag), tag["weight"]});
      items.back().direction = direction_in(tag["type"], Direction::arc);
      if (!node) set("kind", tag["kind"]);
      set("label", tag["label"]);
    } else if ((tag.name == "spell" || tag.name == "slice") && !items.empty()) {
      add_group(extras_.back().spells, times_of(tag).empty() ? "[,]" : times_of(tag));
    } else if (tag.name == "attvalue" && !items.empty()) {
      read_value(tag);
    }
  }

  void open_graph(const Tag& tag) {
    document.direction = arc_if(keyword(tag["defaultedgetype"]) == "directed");
    if (keyword(tag["timeformat"]) == "datetime") document.time_zone = tag["timezone"];
    const std::string times = times_of(tag);
    document.is_slice = !tag["timestamp"].empty();
    if (document.is_slice || tag["mode"] == "slice") {
      slice_times_ = times;
    } else if (!times.empty()) {
      document.lifetimes.push_back({std::nullopt, concat('<', times, '>'), line});
    }
  }

  /// Of other values that change, the first counts.
  void read_value(const Tag& tag) {
    const std::string name = declared_name(tag["for"].empty() ? tag["id"] : tag["for"]);
    const std::string value(trim(tag["value"]));
    const bool of_edge = !items.back().is_node;
    const bool is_weight = of_edge && keyword(name) == "weight";
    std::string times = times_of(tag);
    if (!times.empty() &&
        (is_weight || (of_edge && looks_numeric(value) && !is_among(keyword(name), time_words)))) {
      add_group(extras_.back().changing[is_weight ? "weight" : name],
                times.insert(times.size() - 1, ',' + value));
    } else if (is_weight) {
      extras_.back().weight = value;
    } else {
      set(name, tag["value"]);
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (name == "default") {
      Declaration& own = declared[of_nodes_ ? 1 : 0][key_];
      own.fallback = text;
      if (!of_nodes_ && own.name == "weight") default_weight_ = trim(text);
    }
    if (name != "node" && name != "edge") return;
    const Extras& extras = extras_.back();
    const std::string& times = extras.spells.empty() ? extras.own_times : extras.spells;
    if (name == "edge") finish_edge(extras, times.empty() ? slice_times_ : times);
    add_open_item();
    if (name == "node" && !times.empty())
      document.lifetimes.push_back(
          {document.nodes.list.back().source, concat('<', times, '>'), items.back().line});
    items.pop_back();
    extras_.pop_back();
  }

  void finish_edge(const Extras& extras, const std::string& times) {
    if (!times.empty()) set("spells", concat('<', times, '>'));
    for (const auto& [name, groups] : extras.changing) {
      // The default holds wherever the edge is there without a value.
      const bool fills = name == "weight" && !default_weight_.empty() && !times.empty();
      set(name, concat('<', fills ? concat("[,,", default_weight_, "];") : "", groups, '>'));
    }
    // Gephi leaves out a weight of 1.
    set("weight", !extras.weight.empty()    ? extras.weight
                  : default_weight_.empty() ? "1"
                                            : default_weight_);
  }

  bool of_nodes_ = false;
  std::string key_;
  std::string default_weight_;
  std::string slice_times_;
  /// One for each open item.
  std::vector<Extras> extras_;
};

}  // namespace dhnet::detail
