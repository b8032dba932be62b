#pragma once

// A split network from the networks that the ranks have built. Types, nodes and relations are
// matched by name, and put in an order that does not depend on who has which.

#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/mpi/share/share.hpp"

namespace dhnet::detail {

class NetworkJoiner {
 public:
  NetworkJoiner(const Network& own, Peers& peers) : own_(own), peers_(peers) {}

  /// `ids` gets the id in the whole network of each of this rank's nodes.
  Share run(std::vector<NodeId>& ids) {
    if (own_.is_signed()) fail("a split network cannot have negative weights");
    Share share;
    ids.resize(own_.node_count());
    type_of_.resize(own_.type_count());
    index_of_.resize(own_.type_count());
    NodeId first = 0;
    for (const std::string& name : type_names()) {
      const std::optional<TypeId> type = own_.find_type(name);
      Directory& directory = share.names.emplace_back();
      if (type && own_.type_name(*type) == name) {
        type_of_[*type] = static_cast<TypeId>(share.names.size() - 1);
        index_of_[*type] = directory.enter(own_.nodes_of(*type), Numbering::by_name, peers_);
        for (NodeId node = 0; node < own_.node_count(*type); ++node)
          ids[own_.first_node(*type) + node] = first + index_of_[*type][node];
      } else {
        directory.enter({name}, Numbering::by_name, peers_);
      }
      first += directory.size;
    }
    share.data.network = {numbered_types(share.names), relations(share.names)};
    share.data.edges = share.data.network.edge_count();
    return share;
  }

 private:
  std::set<std::string> type_names() {
    std::string message;
    for (TypeId type = 0; type < own_.type_count(); ++type) pack(message, own_.type_name(type));
    const Parcels<char> all = peers_.gather(message);
    std::set<std::string> names;
    for (std::span<const char> rest = all.items; !rest.empty();) {
      std::string name;
      unpack(rest, name);
      names.insert(std::move(name));
    }
    return names;
  }

  /// Without direction, the lower type is the source.
  [[nodiscard]] bool is_flipped(const RelationKind& kind) const {
    return !kind.directed && type_of_[kind.source_type] > type_of_[kind.target_type];
  }

  std::vector<Relation> relations(const std::vector<Directory>& types) {
    std::map<Whole, const Relation*> here;
    std::string message;
    for (const Relation& relation : own_.relations()) {
      const RelationKind& kind = relation.kind();
      TypeId source = type_of_[kind.source_type];
      TypeId target = type_of_[kind.target_type];
      if (is_flipped(kind)) std::swap(source, target);
      if (!here.try_emplace({source, target, kind.directed, kind.name}, &relation).second)
        fail("two relations of one pair of types need different names to be split");
      pack(message, source, target, kind.directed, kind.name, kind.timed);
    }
    const Parcels<char> all = peers_.gather(message);
    std::map<Whole, RelationKind> kinds;
    for (std::span<const char> rest = all.items; !rest.empty();) {
      RelationKind kind;
      unpack(rest, kind.source_type, kind.target_type, kind.directed, kind.name, kind.timed);
      const Whole key{kind.source_type, kind.target_type, kind.directed, kind.name};
      if (kinds.try_emplace(key, kind).first->second.timed != kind.timed)
        fail("a relation is either static or timed, but ", types[kind.source_type].own.name, '-',
             types[kind.target_type].own.name, " got edges both with and without a snapshot");
    }
    std::vector<Relation> relations;
    for (const auto& [key, kind] : kinds)
      relations.emplace_back(kind, pool_layers(layers_of(here[key]), peers_));
    return relations;
  }

  [[nodiscard]] std::map<Snapshot, Layer> layers_of(const Relation* relation) const {
    if (relation == nullptr) return {};
    const RelationKind& kind = relation->kind();
    return changed_layers(*relation, [&, flipped = is_flipped(kind)](Edge edge) {
      const NodeId source = index_of_[kind.source_type][edge.source];
      const NodeId target = index_of_[kind.target_type][edge.target];
      return flipped ? Edge{target, source} : Edge{source, target};
    });
  }

  const Network& own_;
  Peers& peers_;
  /// What this rank's types, and the nodes of each, are in the whole network.
  std::vector<TypeId> type_of_;
  std::vector<std::vector<NodeId>> index_of_;
};

}  // namespace dhnet::detail
