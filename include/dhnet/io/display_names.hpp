#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/network/network.hpp"

namespace dhnet {

/// Names for people, such as a film's title for its id. They go by type and id, so they also serve
/// a network that was filtered from the one that was read.
class DisplayNames {
 public:
  /// Gives a node its display name, in place of any earlier one.
  void set(std::string_view type, std::string_view id, std::string_view name) {
    OfType& own = by_type_[detail::fold_case(type)];
    const std::uint32_t index = own.ids.intern(id);
    own.names.resize(own.ids.size());
    own.names[index] = name;
  }

  /// Whether no node has one.
  [[nodiscard]] bool empty() const { return by_type_.empty(); }

  /// A node's display name, or else its id.
  [[nodiscard]] std::string of(const Network& network, NodeId node) const {
    std::string id = network.node_name(node);
    if (empty()) return id;
    const auto own = by_type_.find(detail::fold_case(network.type_name(network.type_of(node))));
    const auto index = own == by_type_.end() ? std::nullopt : own->second.ids.find(id);
    return index ? own->second.names[*index] : id;
  }

 private:
  struct OfType {
    detail::NameTable ids;
    std::vector<std::string> names;
  };

  std::map<std::string, OfType> by_type_;
};

}  // namespace dhnet
