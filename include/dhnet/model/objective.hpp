#pragma once

#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "dhnet/network/network.hpp"

namespace dhnet {

/// Weights by relation, keyed as for Network::select_relations(), such as {{"user-shop", 2}}.
using RelationWeights = std::map<std::string, double>;

/// What turns a network into one modularity function. The defaults are the paper's.
struct Objective {
  /// γ. Higher values give more and smaller communities.
  double resolution = 1;
  /// Each multiplies the share of Q of the relations that its key selects.
  RelationWeights relation_weights{};
  /// What a search has made of these shares, as in Result::search_objective. Empty, or a further
  /// factor for each of Network::relations(). At 0, a relation leaves its share to the others.
  std::vector<double> says{};

  /// Compares all members.
  bool operator==(const Objective&) const = default;
};

/// What Objective::relation_weights give each relation, as in Network::relations().
inline std::vector<double> relation_weights(const Network& network, const Objective& objective) {
  std::vector<double> weights(network.relations().size(), 1);
  for (const auto& [selector, weight] : objective.relation_weights) {
    detail::require_weight(weight, "the weight of relation " + detail::quote(selector));
    for (const std::size_t index : network.select_relations(selector)) weights[index] *= weight;
  }
  return weights;
}

namespace detail {

/// L², which turns a sum of matrix entries into Q.
inline double type_pairs(const Network& network) {
  const double types = std::max<TypeId>(network.type_count(), 1);
  return types * types;
}

using Whole = std::tuple<TypeId, TypeId, bool, std::string>;

/// The same for both parts of a signed relation.
inline Whole whole_of(const Relation& part) {
  const RelationKind& kind = part.kind();
  return {kind.source_type, kind.target_type, kind.directed, kind.name};
}

/// Each relation's share of the mass of the whole that it is a part of.
inline std::vector<double> part_shares(const Network& network) {
  std::map<Whole, std::vector<double>> masses;
  for (const Relation& relation : network.relations()) {
    if (relation.kind().sign != Sign::none) masses[whole_of(relation)].push_back(relation.mass());
  }
  std::vector<double> shares;
  for (const Relation& relation : network.relations()) {
    // Summing ratios keeps two huge masses from overflowing.
    double ratios = 0;
    if (relation.kind().sign != Sign::none && relation.mass() > 0) {
      for (const double mass : masses[whole_of(relation)]) ratios += mass / relation.mass();
    }
    shares.push_back(1 / std::max(ratios, 1.0));
  }
  return shares;
}

/// What multiplies each relation's Q_ab in L² Q. Each of the L² blocks is worth 1 and is shared
/// equally by the relations that have weight in it; an undirected a-b relation lies in two blocks.
/// The parts of a signed relation share its factor by their mass, and the negative one subtracts.
inline std::vector<double> relation_factors(const Network& network, const Objective& objective) {
  require_weight(objective.resolution, "the resolution");
  const std::size_t count = network.relations().size();
  const std::vector<double> says =
      objective.says.empty() ? std::vector(count, 1.0) : objective.says;
  if (says.size() != count)
    fail("says must have one entry per relation: got ", says.size(), " for ", count);
  const auto for_each_block = [&](std::size_t index, const auto& visit) {
    const Relation& relation = network.relations()[index];
    const RelationKind& kind = relation.kind();
    if (relation.mass() == 0 || says[index] == 0) return;
    visit(std::uint64_t{kind.source_type} << 32 | kind.target_type);
    if (!kind.directed && !relation.symmetric())
      visit(std::uint64_t{kind.target_type} << 32 | kind.source_type);
  };
  std::unordered_map<std::uint64_t, double> sharers(2 * count);
  const std::vector<double> parts = part_shares(network);
  for (std::size_t index = 0; index < parts.size(); ++index) {
    require_weight(says[index], "a relation's say");
    for_each_block(index, [&](std::uint64_t block) { sharers[block] += parts[index]; });
  }
  std::vector<double> factors = relation_weights(network, objective);
  for (std::size_t index = 0; index < factors.size(); ++index) {
    double share = 0;
    for_each_block(index, [&](std::uint64_t block) { share += 1 / sharers[block]; });
    factors[index] *= share * parts[index] * says[index] * network.relations()[index].polarity();
  }
  return factors;
}

/// How a relation enters the symmetric matrix M.
struct Term {
  const Relation* relation;
  double factor;  // Halved where A is not symmetric, since A and its transpose both enter.
  double resolution = 0;

  /// What a weight in A adds to an entry of M. Dividing first keeps tiny masses from overflowing.
  [[nodiscard]] double scale(double weight) const { return weight / relation->mass() * factor; }
};

/// The relations that count. The terms point into `network`.
/// `fineness` multiplies γ for positive edges and divides it for negative ones.
inline std::vector<Term> matrix_terms(const Network& network, const Objective& objective,
                                      double fineness = 1) {
  const std::vector<double> factors = relation_factors(network, objective);
  std::vector<Term> terms;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    const Relation& relation = network.relations()[index];
    if (factors[index] == 0) continue;
    terms.push_back({&relation, factors[index] / (relation.symmetric() ? 1 : 2),
                     objective.resolution * (relation.negative() ? 1 / fineness : fineness)});
  }
  return terms;
}

}  // namespace detail
}  // namespace dhnet
