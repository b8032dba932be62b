#pragma once

// Finds a wanted number of real groups. At a low resolution, slivers that hang on by an edge are
// the first to part from the rest, so only communities of some size count. The search doubles or
// halves γ until it has passed the count, and then bisects towards the lowest γ that reaches it.
//
// Under signs a higher γ also draws those with enemies together, and may give fewer communities. So
// the search turns Objective::fineness instead, and takes the answer that is best at the given γ.

#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/ensemble.hpp"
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
      : fixed_(options.fixed), owners_(owners) {
    const auto wanted = static_cast<std::size_t>(options.communities.value_or(1));
    const Partition pieces(
        connected_pieces(weighted_part(network, objective), Labels(network.node_count(), 0)));
    const std::vector<NodeId> sizes = pieces.sizes();
    const std::size_t largest = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
    const auto min_size = static_cast<std::size_t>(options.min_size);
    // No resolution joins detached pieces, so counting the small ones would force the rest
    // together.
    const std::size_t least_piece = std::min(
        largest,
        std::max({std::size_t{2}, min_size, pieces.labels.size() / (piece_ratio * wanted)}));
    for (const Community piece : pieces.labels) counted_.push_back(sizes[piece] >= least_piece);
    for (const NodeId size : sizes) {
      counted_pieces_ += static_cast<std::size_t>(size >= least_piece);
      counted_nodes_ += size >= least_piece ? size : 0;
    }
    least_ =
        std::max(min_size, (counted_nodes_ + sliver_ratio * wanted - 1) / (sliver_ratio * wanted));
  }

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
  std::vector<bool> counted_;
  std::size_t counted_pieces_ = 0;
  std::size_t counted_nodes_ = 0;
  std::size_t least_ = 1;
};

/// Searches a problem at one resolution. It is given the last answer that had enough groups, if
/// any.
using CountProbe = std::function<Found(const Problem&, const Labels&)>;

/// Joins the slivers to real groups, and these to each other until there are no more than wanted.
inline Labels join_to_count(Search& search, const Problem& problem, const Assignment& start,
                            const CommunityCounter& counter, const Labels& labels) {
  const auto wanted = static_cast<std::size_t>(search.options().communities.value_or(1));
  Joiner joiner(problem, labels, start, search.workspace());
  joiner.join_small(counter.least(), true);
  const std::size_t real = counter.count(joiner.labels()).real;
  joiner.join_cheapest(real - std::min(real, wanted));
  return joiner.labels();
}

/// Lets nodes settle among the communities that they have, unless that loses a real group.
inline Outcome settle(Search& search, const Problem& problem, const Assignment& start,
                      const CommunityCounter& counter, Labels labels) {
  const auto task = [&](const Search::Turn& turn) {
    const Recipe closed{true, 1, Order::random, true};
    return problem.scored(problem.restart({labels, start.pinned}, closed, turn.seed, turn.space));
  };
  Outcome settled = std::move(search.run("settling", 1, problem.link_count, Keep::best, task)[0]);
  const bool kept = counter.count(settled.labels).real == counter.count(labels).real;
  return kept ? std::move(settled) : problem.scored(std::move(labels));
}

/// Returns the wanted number of real groups, or the nearest that can be had, and leaves their
/// resolution in `problem`. The quality in the answer is that before any communities were joined.
inline Found find_count(Search& search, Problem& problem, const Assignment& start,
                        const CommunityCounter& counter, const CountProbe& find) {
  constexpr int most_probes = 30;
  // Searches at resolutions this close differ more by chance than by the resolution.
  constexpr double close_ratio = 1.02;
  const auto wanted = static_cast<std::size_t>(search.options().communities.value_or(1));
  Objective objective = problem.objective;
  Objective best_objective = objective;
  const std::optional<Problem> as_given =
      problem.network.is_signed() ? std::optional(problem) : std::nullopt;
  double& knob = as_given ? objective.fineness : objective.resolution;
  std::optional<Found> best;
  std::size_t best_count = 0;
  Labels finer;
  double too_low = 0;
  double high_enough = 0;
  for (int probe = 1;; ++probe) {
    Found found = find(problem, finer);
    const CommunityCounter::Census census = counter.count(found.best.labels);
    const bool high = census.real >= wanted || counter.shattered(census);
    if (high) finer = found.best.labels;
    // Each probe that has enough groups lies below all such probes before it.
    bool better = census.real >= wanted || census.real > best_count;
    if (as_given && census.real >= wanted) {
      found.best = settle(search, *as_given, start, counter,
                          join_to_count(search, *as_given, start, counter, found.best.labels));
      better = !best || best_count < wanted || found.best.quality > best->best.quality;
    }
    if (!best || (!search.halted() && better)) {
      best = std::move(found);
      best_count = census.real;
      best_objective = objective;
    }
    if (search.halted() || probe == most_probes || (high && counter.coarsest(census))) break;
    if (as_given && probe == 1 && census.real == wanted) break;
    (high ? high_enough : too_low) = std::max(knob, probe == 1 ? 0x1p-10 : 0);
    if (too_low == 0 || high_enough == 0) {
      knob = high_enough / 2 + too_low * 2;
    } else if (high_enough > too_low * close_ratio) {
      knob = std::sqrt(too_low * high_enough);
    } else {
      break;
    }
    problem = problem.rebuild(problem.network, objective);
  }
  if (as_given) {
    problem = *as_given;
  } else if (best_objective != objective) {
    problem = problem.rebuild(problem.network, best_objective);
  }
  best->best.labels = join_to_count(search, problem, start, counter, best->best.labels);
  return std::move(*best);
}

/// The same with the user's search.
inline Found find_count(Search& search, Problem& problem, const Assignment& start,
                        const CommunityCounter& counter) {
  return find_count(
      search, problem, start, counter, [&](const Problem& probed, const Labels& finer) {
        // Joining is easy, where a search from scratch may miss the last group that is just worth
        // it.
        return search.algorithm() == Algorithm::automatic && !finer.empty()
                   ? Rounds(search, probed, start).improve({finer, probed.modularity(finer)})
                   : find_best(search, probed, start, false);
      });
}

}  // namespace dhnet::detail
