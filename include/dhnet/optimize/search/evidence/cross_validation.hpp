#pragma once

// Searches that each miss some edges, and what those edges then say.

#include <algorithm>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "dhnet/optimize/search/evidence/held_out.hpp"
#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

/// Finds labels for a network that lacks some edges.
using Finder = std::function<Labels(const Network&, const Search::Turn&)>;

/// A rough search, for where the question is whether there is any structure.
inline Finder outline_finder(const Problem& problem, Objective objective) {
  // At a low resolution a fold may end as one community, which no edge can confirm or refute.
  objective.resolution = std::max(objective.resolution, 1.0);
  return [&problem, objective](const Network& training, const Search::Turn& turn) {
    Random random(turn.seed);
    return outline(*problem.rebuild(training, objective, 1)->nodes,
                   {singletons(training.node_count())}, random, turn.space);
  };
}

struct Validation {
  /// On the labels that were found without the edges.
  Verdict unseen;
  /// On the labels that were given, if any.
  Verdict given;

  Validation(const Network& network, const Partition& groups)
      : unseen(network.relations().size(), groups.size()), given(unseen) {}

  Validation& operator+=(const Validation& other) {
    unseen += other.unseen;
    given += other.given;
    return *this;
  }
};

/// Searches without each fold in turn, and sums what the folds say. Nothing if the search halts.
/// Only the edges of `tested` have a voice, which is the problem's network or a part of it.
inline Validation cross_validate(Search& search, std::string_view stage, const Problem& problem,
                                 const Network& tested, std::span<const Fold> folds,
                                 const Finder& find, const Partition& given = Partition({})) {
  const Network& network = problem.network;
  const std::vector<Outcome> found =
      search.run(stage, static_cast<int>(folds.size()), problem.nodes->link_count(), Keep::all,
                 [&](const Search::Turn& turn) {
                   return Outcome{find(folds[turn.index].training(network), turn), 0};
                 });
  Validation sum(network, given);
  std::vector<Validation> parts(search.halted() ? 0 : folds.size(), sum);
  const bool abreast = parts.size() >= busy_workers(2 * tested.edge_count());
  parallel_for(abreast ? crew_size() : 1, parts.size(), [&](std::size_t index, std::size_t) {
    const HeldOut held_out(tested, folds[index]);
    held_out.judge(found[index].labels, parts[index].unseen, given.labels);
    if (given.size() > 0) held_out.judge(given.labels, parts[index].given, given.labels);
  });
  for (const Validation& part : parts) sum += part;
  return sum;
}

/// A weak signal is lost if a search misses much more than an eighth of the edges.
inline constexpr std::uint32_t rough_folds = 8;

/// What held-out edges say of rough searches under an objective, in each relation. It asks
/// `count` folds from the `first` on.
inline Verdict rough_verdict(Search& search, const Problem& problem, const Objective& objective,
                             std::uint32_t first = 0, std::uint32_t count = rough_folds) {
  std::vector<Fold> folds;
  while (folds.size() < count)
    folds.push_back({search.options().seed, first + folds.size(), rough_folds});
  return cross_validate(search, "weights", problem, problem.network, folds,
                        outline_finder(problem, objective))
      .unseen;
}

}  // namespace dhnet::detail
