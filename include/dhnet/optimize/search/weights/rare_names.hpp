#pragma once

// The names of a pair of types share its say equally, so a hundred names of one edge each would
// outvote all other edges. The edges of a rare name therefore count at most a few times as much as
// the pair's average edge, and the other names get what that leaves.

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/weights/given.hpp"

namespace dhnet::detail {

/// On a long tail of names, a limit of 10 still loses a quarter of the NMI.
inline constexpr double most_rare_edge = 3;

/// One name of a pair of types, with both its parts if it is signed.
struct Name {
  std::vector<std::size_t> relations;
  double edges = 0;
  double factor = 0;
};

/// Sets the says of these names so that their factors keep their sum. A name that has a link for
/// each of the pair's `nodes` is never rare, however large the others are.
inline void balance_pair(const std::vector<Name>& names, double nodes, std::vector<double>& says) {
  double edges = 0;
  double total = 0;
  for (const Name& name : names) {
    edges += name.edges;
    total += name.factor;
  }
  std::vector<double> limits;
  for (const Name& name : names) {
    limits.push_back(2 * name.edges >= nodes
                         ? HUGE_VAL
                         : most_rare_edge * (name.edges / edges) * (total / name.factor));
  }
  if (*std::min_element(limits.begin(), limits.end()) >= 1) return;
  // What the limited names leave raises the others, and so can bring more of them to their limit.
  double level = 1;
  for (double before = 0; level > before;) {
    double left = total;
    double unlimited = 0;
    for (std::size_t at = 0; at < names.size(); ++at) {
      if (limits[at] < level) left -= limits[at] * names[at].factor;
      if (limits[at] >= level) unlimited += names[at].factor;
    }
    before = std::exchange(level, left / unlimited);
  }
  for (std::size_t at = 0; at < names.size(); ++at) {
    for (const std::size_t index : names[at].relations) says[index] = std::min(limits[at], level);
  }
}

/// A say for each relation. It reads no edge, so a share of a split network gives the same.
inline std::vector<double> balance_names(const Network& network, const std::vector<Given>& given) {
  const std::vector<double> factors = relation_factors(network, {});
  std::map<std::pair<TypeId, TypeId>, std::map<Whole, Name>> pairs;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    if (factors[index] == 0 || given[index] == Given::itself) continue;
    const Relation& relation = network.relations()[index];
    const RelationKind& kind = relation.kind();
    Name& name = pairs[std::minmax(kind.source_type, kind.target_type)][whole_of(relation)];
    name.relations.push_back(index);
    name.edges += static_cast<double>(relation.edge_count());
    name.factor += std::abs(factors[index]);
  }
  std::vector<double> says(factors.size(), 1);
  for (auto& [types, wholes] : pairs) {
    std::vector<Name> names;
    bool named = false;
    for (auto& [whole, name] : wholes) {
      named = named || !std::get<std::string>(whole).empty();
      names.push_back(std::move(name));
    }
    const NodeId others = types.first == types.second ? 0 : network.node_count(types.second);
    if (named) balance_pair(names, network.node_count(types.first) + others, says);
  }
  return says;
}

}  // namespace dhnet::detail
