#pragma once

// The attributes of a document, as columns.

#include <optional>
#include <string>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/text/columns.hpp"

namespace dhnet::detail {

/// One attribute of all nodes, or of all edges.
class AttributeColumn {
 public:
  /// The one that the user called `given`, or else the first that is among `words`.
  AttributeColumn(const Document& document, const Document::Items& items, const std::string& given,
                  std::string_view words)
      : document_(&document), items_(&items) {
    const Cells names = names_of(items);
    const auto exact = std::find(names.begin(), names.end(), given);
    name_ = exact != names.end() && !given.empty()
                ? static_cast<std::size_t>(exact - names.begin())
                : find_column(names, given.empty() ? std::string(words) : keyword(given));
    if (name_ == no_column && !given.empty()) {
      fail(document.name(), ": the ", &items == &document.nodes ? "nodes" : "edges",
           " have no attribute ", quote(given), "; they have ", quote_all(names));
    }
  }

  static Cells names_of(const Document::Items& items) {
    Cells names;
    for (std::uint32_t index = 0; index < items.names.size(); ++index)
      names.emplace_back(items.names[index]);
    return names;
  }

  explicit operator bool() const { return name_ != no_column; }
  [[nodiscard]] std::string name() const {
    return *this ? std::string(items_->names[static_cast<std::uint32_t>(name_)]) : "";
  }

  /// Those of the first items that have it.
  [[nodiscard]] std::vector<std::string_view> cells() const {
    std::vector<std::string_view> found;
    for (std::size_t item = 0; *this && item < items_->list.size() && found.size() < sample_rows;
         ++item) {
      if (!(*this)[item].empty()) found.push_back((*this)[item]);
    }
    return found;
  }

  /// Without padding. Empty for an item that lacks it.
  std::string_view operator[](std::size_t item) const {
    return keeps_padding ? raw(item) : trim(raw(item));
  }

  /// For what dhnet wrote, where padding is part of a name.
  bool keeps_padding = false;

 private:
  [[nodiscard]] std::string_view raw(std::size_t item) const {
    if (item == no_column) return {};
    for (const Document::Attribute attribute : items_->of(item)) {
      if (attribute.name == name_) return document_->values[attribute.value];
    }
    return {};
  }

  const Document* document_;
  const Document::Items* items_;
  std::size_t name_ = no_column;
};

/// The type, id and display name of each key.
class DocumentNodes {
 public:
  DocumentNodes(const Document& document, const EdgeFile& file)
      : document_(document),
        types_(document, document.nodes, file.type,
               concat(document.own_types, ' ', type_words, " bipartite labelv")),
        names_(document, document.nodes, file.name, "label name title"),
        item_of_(document.keys.size(), no_column) {
    for (std::size_t item = 0; item < document.nodes.list.size(); ++item) {
      const Document::Item& node = document.nodes.list[item];
      if (std::exchange(item_of_[node.source], item) != no_column)
        document.refuse(node.line, no_column, "the node ", quote(document.keys[node.source]),
                        " is declared twice");
    }
    // dhnet and igraph number the nodes of GraphML n0, n1..., and keep their ids in an attribute.
    const bool numbered = document.keys.size() > 0 && document.keys[0] == "n0";
    if (!numbered && !document.labels_are_ids) return;
    for (const char* word : {"node", "name", numbered ? "" : "label"}) {
      AttributeColumn column(document, document.nodes, "", word);
      column.keeps_padding = types_.keeps_padding = column.name() == "node";
      if (!column || !is_unique(column)) continue;
      ids_ = column;
      return;
    }
  }

  [[nodiscard]] bool typed() const { return static_cast<bool>(types_); }
  /// Whether the nodes have the attributes that write_graphml() gives them.
  [[nodiscard]] bool stored() const { return ids_ && ids_->name() == "node" && typed(); }
  [[nodiscard]] std::size_t item(std::uint32_t key) const { return item_of_[key]; }
  [[nodiscard]] std::string_view type(std::uint32_t key) const { return types_[item_of_[key]]; }
  [[nodiscard]] std::string_view name(std::uint32_t key) const { return names_[item_of_[key]]; }
  [[nodiscard]] std::string_view id(std::uint32_t key) const {
    return ids_ ? id_in(*ids_, key) : document_.keys[key];
  }

 private:
  [[nodiscard]] std::string_view id_in(const AttributeColumn& column, std::uint32_t key) const {
    const std::string_view text = column[item_of_[key]];
    return text.empty() ? document_.keys[key] : text;
  }

  [[nodiscard]] bool is_unique(const AttributeColumn& column) const {
    NameTable seen;
    for (std::uint32_t key = 0; key < item_of_.size(); ++key) {
      if (seen.intern(concat(fold_case(type(key)), '\n', id_in(column, key))) != key) return false;
    }
    return true;
  }

  const Document& document_;
  AttributeColumn types_;
  AttributeColumn names_;
  std::optional<AttributeColumn> ids_;
  std::vector<std::size_t> item_of_;
};

}  // namespace dhnet::detail
