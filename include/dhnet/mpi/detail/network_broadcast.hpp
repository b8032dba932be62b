#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/mpi/detail/communicator.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// Sends rank 0's network to the others, piece by piece, so that no rank holds it twice.
class NetworkBroadcast {
 public:
  NetworkBroadcast(Communicator& team, const Network& network)
      : team_(team), network_(network), root_(team.rank() == 0) {}

  [[nodiscard]] Network run() const {
    std::vector<NodeType> types(value(network_.type_count()));
    for (TypeId type = 0; type < types.size(); ++type) types[type] = node_type(type);
    std::vector<Relation> relations;
    const Relation nothing({}, {});
    for (std::size_t index = 0, count = value(network_.relations().size()); index < count;
         ++index) {
      relations.push_back(relation(root_ ? network_.relations()[index] : nothing));
    }
    return root_ ? network_ : Network(std::move(types), std::move(relations));
  }

 private:
  template <class Value>
  [[nodiscard]] Value value(Value own) const {
    team_.broadcast_value(own, 0);
    return own;
  }

  template <class Items>
  [[nodiscard]] Items items(Items own) const {
    team_.broadcast(own, 0);
    return own;
  }

  [[nodiscard]] NodeType node_type(TypeId type) const {
    NodeType result{items(root_ ? network_.type_name(type) : "")};
    std::string text;
    std::vector<std::size_t> ends{0};
    for (NodeId index = 0; root_ && index < network_.node_count(type); ++index) {
      const std::string name = network_.node_name(network_.first_node(type) + index);
      if (index == result.numbered && name == concat(index)) {
        ++result.numbered;
      } else {
        ends.push_back((text += name).size());
      }
    }
    result.numbered = value(result.numbered);
    team_.broadcast(text, 0);
    team_.broadcast(ends, 0);
    for (std::size_t at = 1; !root_ && at < ends.size(); ++at)
      result.names.intern(text.substr(ends[at - 1], ends[at] - ends[at - 1]));
    return result;
  }

  [[nodiscard]] Relation relation(const Relation& own) const {
    const RelationKind& kind = own.kind();
    RelationKind shared{value(kind.source_type), value(kind.target_type), items(kind.name),
                        value(kind.directed),    value(kind.timed),       value(kind.sign)};
    std::vector<Layer> layers;
    const Layer nothing;
    for (std::size_t index = 0, count = value(own.layers().size()); index < count; ++index) {
      const Layer& layer = root_ ? own.layers()[index] : nothing;
      std::vector<double> weights;
      layer.for_each_edge([&](Edge, double weight) { weights.push_back(weight); });
      if (std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == 1; }))
        weights = {};
      Layer received{value(layer.snapshot()),
                     items(std::vector(layer.edges().begin(), layer.edges().end())),
                     items(std::move(weights))};
      if (!root_) layers.push_back(std::move(received));
    }
    return {std::move(shared), std::move(layers)};
  }

  Communicator& team_;
  const Network& network_;
  bool root_;
};

}  // namespace dhnet::detail
