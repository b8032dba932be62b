#pragma once

// What a file that is not a table says: nodes and edges, each with attributes. Every such format is
// parsed into this, so that one piece of code chooses the attributes and reads their values.

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/detail/name_table.hpp"
#include "dhnet/io/collect/direction.hpp"
#include "dhnet/io/document/lines.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

class Document : public Origin {
 public:
  /// Texts are kept once each, and go by their number.
  struct Attribute {
    std::uint32_t name;
    std::uint32_t value;
  };
  using Attributes = std::vector<Attribute>;

  struct Item {
    /// For a node, both are its key.
    std::uint32_t source;
    std::uint32_t target;
    std::size_t line;
    std::size_t attributes_end;
    /// Unmarked: as the document's.
    Direction direction;
  };

  /// The nodes or the edges.
  struct Items {
    std::vector<Item> list;
    Attributes attributes;
    NameTable names;

    [[nodiscard]] std::span<const Attribute> of(std::size_t index) const {
      const std::size_t begin = index == 0 ? 0 : list[index - 1].attributes_end;
      return std::span(attributes).subspan(begin, list[index].attributes_end - begin);
    }
  };

  /// When a node is there, or without a key the whole network, as a time set.
  struct Lifetime {
    std::optional<std::uint32_t> key;
    std::string times;
    std::size_t line;
  };

  const TextOptions& options;
  /// What edges call the nodes.
  NameTable keys;
  NameTable values;
  Items nodes;
  Items edges;
  Direction direction = Direction::unmarked;
  /// Whether edges may only name nodes that the file declares.
  bool declares_nodes = false;
  /// Whether a node's label is its id, and its key only a number for the edges to use.
  bool labels_are_ids = false;
  /// For a format with times of its own: the edge attribute that has them, as time sets. An edge
  /// without it is there whenever its ends are.
  std::string own_times;
  std::vector<Lifetime> lifetimes;
  /// The zone of its times of day, where these do not say.
  std::string time_zone;
  /// Which of the file's networks the user wants. Empty: the first.
  std::string network;
  /// The node attribute that holds communities, where the format has only one that can.
  std::string own_labels;
  /// The attributes that go before those with usual names, as types and as relations.
  std::string own_types;
  std::string own_relations;
  /// Whether the file is one snapshot.
  bool is_slice = false;
  /// Whether the user has chosen for or against direction, which a matrix does not say itself.
  bool direction_chosen = false;
  /// Whether the user has named the attribute of the types.
  bool types_chosen = false;

  Document(const std::string& path, const TextOptions& text, Warnings& warnings)
      : Origin(input_name(path), warnings), options(text) {}

  Attribute attribute(Items& items, std::string_view name, std::string_view value,
                      std::size_t line) {
    return {items.names.intern(checked(name, line)), values.intern(checked(value, line))};
  }

  void add_node(std::string_view key, std::size_t line, const Attributes& attributes = {}) {
    add(nodes, key, key, line, attributes, {});
  }

  void add_edge(std::string_view source, std::string_view target, std::size_t line,
                const Attributes& attributes = {}, Direction own_direction = Direction::unmarked) {
    add(edges, source, target, line, attributes, own_direction);
  }

  /// Gives each node the attribute value_of(index), unless that is empty.
  template <class ValueOf>
  void add_node_attribute(std::string_view name, const ValueOf& value_of) {
    const Items all{nodes.list, std::exchange(nodes.attributes, {}), {}};
    for (std::size_t index = 0; index < all.list.size(); ++index) {
      nodes.attributes.insert(nodes.attributes.end(), all.of(index).begin(), all.of(index).end());
      if (const std::string value = value_of(index); !value.empty())
        nodes.attributes.push_back(attribute(nodes, name, value, all.list[index].line));
      nodes.list[index].attributes_end = nodes.attributes.size();
    }
  }

  /// For formats in which two nodes have at most one edge of each relation, which must be the
  /// first attribute. An edge keeps its first place, and its last attributes.
  void drop_repeated_edges() {
    const Items all{std::exchange(edges.list, {}), std::exchange(edges.attributes, {}), {}};
    std::map<std::array<std::uint32_t, 3>, std::size_t> places;
    std::vector<std::size_t> kept;
    for (std::size_t index = 0; index < all.list.size(); ++index) {
      std::array key{all.of(index)[0].value, all.list[index].source, all.list[index].target};
      if (all.list[index].direction == Direction::edge) std::sort(key.begin() + 1, key.end());
      const std::size_t place = places.try_emplace(key, kept.size()).first->second;
      kept.resize(places.size());
      kept[place] = index;
    }
    for (const std::size_t index : kept) {
      edges.attributes.insert(edges.attributes.end(), all.of(index).begin(), all.of(index).end());
      edges.list.push_back(all.list[index]);
      edges.list.back().attributes_end = edges.attributes.size();
    }
  }

  void require_field(std::size_t bytes, std::size_t line) const {
    if (bytes > most_field_bytes)
      refuse(line, no_column, "a field is longer than the limit of ", most_field_bytes, " bytes");
  }

  void require_nesting(std::size_t depth, std::size_t line) const {
    if (depth > most_nesting)
      refuse(line, no_column, "the nesting is deeper than the limit of ", most_nesting);
  }

 private:
  [[nodiscard]] std::string_view checked(std::string_view text, std::size_t line) const {
    require_field(text.size(), line);
    return text;
  }

  void add(Items& items, std::string_view source, std::string_view target, std::size_t line,
           const Attributes& attributes, Direction own_direction) {
    if (source.empty() || target.empty()) refuse(line, no_column, "the node id is empty");
    items.attributes.insert(items.attributes.end(), attributes.begin(), attributes.end());
    const std::uint32_t first = keys.intern(checked(source, line));
    items.list.push_back(
        {first, keys.intern(checked(target, line)), line, items.attributes.size(), own_direction});
    if (keys.size() > max_nodes)
      refuse(line, no_column, "more than the limit of ", max_nodes, " nodes");
  }
};

/// Call it once the data has been read, and before making the nodes that only a size stands for.
inline void require_declared_size(const Origin& origin, std::size_t declared, std::size_t listed) {
  constexpr double bytes_per_node = 200;
  if (declared > listed + most_unlisted_nodes) {
    fail(origin.name(), " declares ", declared, " nodes but has data for at most ", listed,
         "; the limit is ", most_unlisted_nodes, " more than that");
  }
  require_memory(static_cast<double>(declared) * bytes_per_node, 1,
                 concat(origin.name(), ": a network of ", declared, " nodes"));
}

}  // namespace dhnet::detail
