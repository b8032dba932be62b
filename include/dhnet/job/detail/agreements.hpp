#pragma once

// How the findings agree with a truth, which may be by snapshot or overlap.

#include <algorithm>
#include <cmath>
#include <vector>

#include "dhnet/analysis/overlap_agreement.hpp"
#include "dhnet/io/read_labels.hpp"
#include "dhnet/job/detail/searches.hpp"
#include "dhnet/job/findings.hpp"
#include "dhnet/track/score.hpp"

namespace dhnet::detail {

/// The overlap if there is any, and otherwise the labels.
inline Affiliations as_affiliations(const Labels& labels, Affiliations overlap) {
  if (!overlap.empty()) return overlap;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] != unlabelled) overlap.push_back({node, labels[node]});
  }
  return overlap;
}

/// A truth about users says nothing of genres, so only the types that it covers are compared.
inline void add_overlap_agreements(Findings& found, const Affiliations& truth) {
  const Network& network = found.data.network;
  std::vector<std::pair<Affiliations, Affiliations>> by_type(network.type_count());
  for (const Affiliation& row : truth) by_type[network.type_of(row.node)].second.push_back(row);
  Affiliations covered;
  for (const Affiliation& row : as_affiliations(found.result.labels, found.overlap)) {
    auto& [labels, known] = by_type[network.type_of(row.node)];
    if (!known.empty()) labels.push_back(covered.emplace_back(row));
  }
  found.agreements = {{"all nodes", compare_overlaps(covered, truth)}};
  for (TypeId type = 0; type < by_type.size(); ++type) {
    const auto& [labels, known] = by_type[type];
    if (!known.empty())
      found.agreements.emplace_back(network.type_name(type), compare_overlaps(labels, known));
  }
}

inline void add_agreements(Findings& found, const LabelFile& truth) {
  const Network& network = found.data.network;
  const Labels& labels = found.result.labels;
  if (truth.history.empty() && (!truth.overlap.empty() || found.overlap.size() > labels.size()))
    return add_overlap_agreements(found, as_affiliations(truth.labels, truth.overlap));
  if (found.tracking || !truth.history.empty()) {
    found.history_agreement = compare_histories(
        found.tracking ? found.tracking->history : constant_history(network, labels),
        as_history(truth.labels, truth.history));
    found.agreements = {{"all snapshots", found.history_agreement->pooled}};
    return;
  }
  found.agreements = {{"all nodes", compare(labels, truth.labels)}};
  const std::vector<Agreement> by_type = compare_by_type(network, labels, truth.labels);
  for (TypeId type = 0; type < by_type.size(); ++type) {
    if (by_type[type].nodes > 0)
      found.agreements.emplace_back(network.type_name(type), by_type[type]);
  }
}

}  // namespace dhnet::detail
