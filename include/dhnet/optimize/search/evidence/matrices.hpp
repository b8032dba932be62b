#pragma once

// Held-out edges are a test only where the pairs are independent. The entries of a matrix of
// correlations or distances are not: the others give a held-out one away, even for pure noise. Such
// a relation is known by having one entry for nearly every pair.

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/network/transform.hpp"
#include "dhnet/optimize/result.hpp"

namespace dhnet::detail {

/// One snapshot of a relation: a layer of each of its parts.
using Sheet = std::vector<std::pair<const Relation*, const Layer*>>;

/// The tallies are empty, and are left so.
inline bool is_full_matrix(const Sheet& sheet, Tally& rows, Tally& columns) {
  // Entries that were rounded to 0 are often left out.
  constexpr double nearly_all = 0.8;
  constexpr double least_side = 5;
  const RelationKind& kind = sheet[0].first->kind();
  const bool square = kind.source_type == kind.target_type;
  const auto for_each_entry = [&](const auto& visit) {
    for (const auto& part : sheet) {
      part.second->for_each_edge([&](Edge edge, double weight) {
        if (!square || edge.source != edge.target) visit(edge, part.first->polarity() * weight);
      });
    }
  };
  double entries = 0;
  double last = 0;
  bool varied = false;
  for_each_entry([&](Edge edge, double weight) {
    rows.add(edge.source, 1);
    (square ? rows : columns).add(edge.target, 1);
    varied = varied || (entries > 0 && weight != last);
    last = weight;
    ++entries;
  });
  const auto height = static_cast<double>(rows.keys().size());
  const auto width = square ? height : static_cast<double>(columns.keys().size());
  rows.clear();
  columns.clear();
  const double pairs = square ? height * (height - 1) / 2 : height * width;
  // A symmetric matrix may be given with both its halves.
  if (!varied || std::min(height, width) < least_side || entries < nearly_all * pairs ||
      entries > (square ? 2 : 1) * pairs)
    return false;
  std::vector<std::uint64_t> keys;
  for_each_entry([&](Edge edge, double) { keys.push_back(pair_key(edge, square)); });
  std::sort(keys.begin(), keys.end());
  const auto distinct = std::unique(keys.begin(), keys.end()) - keys.begin();
  return static_cast<double>(distinct) >= nearly_all * pairs;
}

/// For each relation, whether most of its edges lie in snapshots that are such matrices.
inline std::vector<bool> full_matrices(const Network& network) {
  std::map<Whole, std::map<Snapshot, Sheet>> wholes;
  for (const Relation& relation : network.relations()) {
    for (const Layer& layer : relation.layers())
      wholes[whole_of(relation)][layer.snapshot()].emplace_back(&relation, &layer);
  }
  Tally rows(network.node_count());
  Tally columns(network.node_count());
  std::map<Whole, double> majority;
  for (const auto& [whole, sheets] : wholes) {
    for (const auto& entry : sheets) {
      const double vote = is_full_matrix(entry.second, rows, columns) ? 1 : -1;
      for (const auto& part : entry.second)
        majority[whole] += vote * static_cast<double>(part.second->edge_count());
    }
  }
  std::vector<bool> found;
  for (const Relation& relation : network.relations())
    found.push_back(majority[whole_of(relation)] > 0);
  return found;
}

/// `tested` is the network without those matrices.
inline void note_matrices(const std::vector<bool>& matrices, const Network& tested,
                          Significance& found) {
  constexpr const char* in_short = "nearly every pair has one entry";
  bool any = false;
  for (std::size_t index = 0; index < matrices.size(); ++index) {
    if (matrices[index]) found.by_relation[index].cannot_tell = in_short;
    any = any || matrices[index];
  }
  if (!any || tested.edge_count() > 0) return;
  for (auto& entry : found.community_tests) entry.second.cannot_tell = in_short;
  found.pooled.cannot_tell = concat(
      in_short, ", as in a matrix of correlations, and such entries are not independent edges");
}

}  // namespace dhnet::detail
