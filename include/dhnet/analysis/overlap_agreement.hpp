#pragma once

// The NMI of McDaid, Greene and Hurley (2011). Each community is a yes or no for every node, and is
// explained by the one on the other side that leaves least of it uncertain.

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "dhnet/analysis/agreement.hpp"
#include "dhnet/detail/tally.hpp"
#include "dhnet/network/labels.hpp"

namespace dhnet {
namespace detail {

/// Memberships in order of node, each once, with compact labels.
struct Circles {
  std::vector<NodeId> nodes;
  Labels labels;
  std::vector<NodeId> sizes;

  template <class Keep>
  Circles(const Affiliations& given, const Keep& keep) {
    std::vector<std::pair<NodeId, Community>> rows;
    for (const Affiliation& row : given) {
      if (row.community != unlabelled && keep(row.node)) rows.emplace_back(row.node, row.community);
    }
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    for (const auto& [node, community] : rows) {
      nodes.push_back(node);
      labels.push_back(community);
    }
    sizes.resize(compact(labels).size());
    for (const Community label : labels) ++sizes[label];
  }

  explicit Circles(const Affiliations& given) : Circles(given, [](NodeId) { return true; }) {}

  [[nodiscard]] bool overlaps() const {
    return std::adjacent_find(nodes.begin(), nodes.end()) != nodes.end();
  }

  [[nodiscard]] std::span<const Community> of(NodeId node) const {
    const auto [first, end] = std::equal_range(nodes.begin(), nodes.end(), node);
    return {labels.begin() + (first - nodes.begin()), labels.begin() + (end - nodes.begin())};
  }
};

/// The entropy of `own`, and the part of it that `other` explains, both times the node count.
inline std::pair<double, double> explained(const Circles& own, const Circles& other, double total) {
  const auto h = [&](double count) { return count > 0 ? -count * std::log(count / total) : 0; };
  const auto entropy = [&](double size) { return h(size) + h(total - size); };
  const auto information = [&](double size, double other_size, double both) {
    const double agree = h(both) + h(total - size - other_size + both);
    const double differ = h(size - both) + h(other_size - both);
    // A community's complement says as much about it as its copy, and must not count.
    return agree >= differ ? entropy(size) + entropy(other_size) - agree - differ : 0;
  };
  // Those that share no node with a community differ only by their size.
  std::map<NodeId, std::size_t> apart;
  for (const NodeId size : other.sizes) ++apart[size];
  const Groups rows(own.labels, own.sizes.size());
  Tally shared(other.sizes.size());
  std::pair<double, double> sums{};
  for (Community label = 0; label < own.sizes.size(); ++label) {
    for (const NodeId row : rows[label]) {
      for (const Community met : other.of(own.nodes[row])) shared.add(met, 1);
    }
    double best = 0;
    for (const Community met : shared.keys()) {
      best = std::max(best, information(own.sizes[label], other.sizes[met], shared[met]));
      --apart[other.sizes[met]];
    }
    for (const auto& [size, count] : apart) {
      if (count > 0) best = std::max(best, information(own.sizes[label], size, 0));
    }
    shared.drain([&](Community met, double) { ++apart[other.sizes[met]]; });
    sums.first += entropy(own.sizes[label]);
    sums.second += best;
  }
  return sums;
}

}  // namespace detail

/// Compares two labellings in which a node may have several communities, by the NMI of McDaid,
/// Greene and Hurley. It is not on the scale of compare()'s. Strengths are ignored.
///
/// A node that an overlapping labelling leaves out is in none of its communities. One that a
/// labelling without overlap leaves out is unknown, and is not compared.
inline Agreement compare_overlaps(const Affiliations& labels, const Affiliations& truth) {
  const detail::Circles all_labels(labels);
  const detail::Circles all_truth(truth);
  const auto known = [&,
                      whole = std::pair(all_labels.overlaps(), all_truth.overlaps())](NodeId node) {
    return (whole.first || !all_labels.of(node).empty()) &&
           (whole.second || !all_truth.of(node).empty());
  };
  const detail::Circles first(labels, known);
  const detail::Circles second(truth, known);
  Labels nodes = first.nodes;
  nodes.insert(nodes.end(), second.nodes.begin(), second.nodes.end());
  const std::size_t count = detail::compact(nodes).size();
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  if (first.nodes.empty() || second.nodes.empty()) return {0, 0, undefined, undefined};
  const auto [first_entropy, first_part] =
      detail::explained(first, second, static_cast<double>(count));
  const auto [second_entropy, second_part] =
      detail::explained(second, first, static_cast<double>(count));
  const double most = std::max(first_entropy, second_entropy);
  return {count, most > 0 ? std::clamp((first_part + second_part) / 2 / most, 0.0, 1.0) : 1,
          undefined, undefined};
}

}  // namespace dhnet
