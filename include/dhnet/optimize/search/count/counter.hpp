#pragma once

// Counts real groups. At a low resolution, slivers that hang on by an edge are the first to part
// from the rest, so only communities of some size count.

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/join.hpp"

namespace dhnet::detail {

class CommunityCounter {
 public:
  struct Census {
    /// Communities that have fixed nodes or are large enough.
    std::size_t real = 0;
    /// The smaller ones, apart from those in detached pieces.
    std::size_t slivers = 0;
    std::size_t sliver_nodes = 0;
  };

  /// `owners` is as in Problem, where the labels to count are not those of the network's nodes.
  CommunityCounter(const Network& network, const Objective& objective, const Options& options,
                   std::span<const NodeId> owners = {})
      : fixed_(options.fixed),
        owners_(owners),
        wanted_(static_cast<std::size_t>(options.communities.value_or(1))) {
    const Partition pieces(
        connected_pieces(weighted_part(network, objective), Labels(network.node_count(), 0)));
    const std::vector<NodeId> sizes = pieces.sizes();
    const std::size_t largest = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
    const auto min_size = static_cast<std::size_t>(options.min_size);
    // No resolution joins detached pieces, so counting the small ones would force the rest
    // together.
    const std::size_t least_piece = std::min(
        largest,
        std::max({std::size_t{2}, min_size, pieces.labels.size() / (piece_ratio * wanted_)}));
    for (const Community piece : pieces.labels) counted_.push_back(sizes[piece] >= least_piece);
    for (const NodeId size : sizes) {
      counted_pieces_ += static_cast<std::size_t>(size >= least_piece);
      counted_nodes_ += size >= least_piece ? size : 0;
    }
    least_ = std::max(min_size,
                      (counted_nodes_ + sliver_ratio * wanted_ - 1) / (sliver_ratio * wanted_));
  }

  [[nodiscard]] std::size_t wanted() const { return wanted_; }

  /// The size from which a community is a real group.
  [[nodiscard]] std::size_t least() const { return least_; }

  /// Labels must be below the number of nodes.
  [[nodiscard]] Census count(const Labels& labels) const {
    std::vector<std::size_t> sizes(labels.size());
    for_each_member(labels, owners_, [&](NodeId node, Community community) {
      if (counted_[node])
        sizes[community] += !fixed_.empty() && fixed_[node] != unlabelled ? least_ : 1;
    });
    Census census;
    for (const std::size_t size : sizes) {
      if (size == 0) continue;
      ++(size >= least_ ? census.real : census.slivers);
      if (size < least_) census.sliver_nodes += size;
    }
    return census;
  }

  /// Whether no lower resolution could join any more.
  [[nodiscard]] bool coarsest(const Census& census) const {
    return census.real + census.slivers <= counted_pieces_;
  }

  /// Whether a higher resolution would only break the real groups into slivers.
  [[nodiscard]] bool shattered(const Census& census) const {
    return 2 * census.sliver_nodes > counted_nodes_;
  }

 private:
  /// A detached piece under a tenth of the mean size n / K does not count, nor does a community
  /// under a twentieth.
  static constexpr std::size_t piece_ratio = 10;
  static constexpr std::size_t sliver_ratio = 20;

  /// A relation of weight 0 joins nothing.
  static Network weighted_part(const Network& network, const Objective& objective) {
    std::vector<Relation> relations;
    for (const Term& term : matrix_terms(network, objective)) relations.push_back(*term.relation);
    return network.with_relations(std::move(relations));
  }

  const Labels& fixed_;
  std::span<const NodeId> owners_;
  std::size_t wanted_;
  std::vector<bool> counted_;
  std::size_t counted_pieces_ = 0;
  std::size_t counted_nodes_ = 0;
  std::size_t least_ = 1;
};

/// Joins the slivers to real groups, and these to each other until there are no more than wanted.
inline Labels join_to_count(Search& search, const Problem& problem, const Assignment& start,
                            const CommunityCounter& counter, const Labels& labels) {
  Joiner joiner(problem, labels, start, search.workspace());
  joiner.join_small(counter.least(), true);
  const std::size_t real = counter.count(joiner.labels()).real;
  joiner.join_cheapest(real - std::min(real, counter.wanted()));
  return joiner.labels();
}

}  // namespace dhnet::detail
