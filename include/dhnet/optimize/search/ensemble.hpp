#pragma once

// Searches that cooperate. Nodes that all of them keep together are rarely wrong, so these become
// units, and fresh restarts on that much smaller graph spend their effort on what was disputed.
// Repeating this shrinks the graph until the restarts agree. The winners of such rounds are then
// combined in the same way. When they stop gaining, the search begins a new life, and the best
// answers of its lives are combined in turn.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/elite.hpp"
#include "dhnet/optimize/search/rounds.hpp"

namespace dhnet::detail {

class Ensemble {
 public:
  Ensemble(Search& search, const Problem& problem, const Assignment& start)
      : search_(search),
        problem_(problem),
        start_(start),
        members_(search.options().restarts.value_or(usual_members)),
        random_(search.options().seed) {}

  /// Runs `rounds` rounds, and if `open_ended` more until the search halts.
  Found run(int rounds, bool open_ended) {
    // What stands in for the default search must be about as quick.
    const bool automatic = search_.algorithm() == Algorithm::automatic;
    std::vector<Outcome> members =
        fresh_members(automatic ? quick_members : restart_count(search_.options()));
    Found found(members);
    for (int round = 1; !search_.halted(); ++round) {
      enrich(life_.winners, combine(members));
      if (search_.halted() || (round >= rounds && !open_ended)) break;
      if (life_.ends_after_round()) begin_new_life();
      const bool afresh = life_.age == 0 || life_.age % 4 == 1;
      members = afresh ? fresh_members(members_) : shaken_members();
    }
    for (const Elite* elite : {&elders_, &life_.winners}) {
      if (elite->size() > 0 && elite->best().quality > found.best.quality)
        found.best = elite->best();
    }
    return found;
  }

 private:
  /// Rounds that build on one another.
  struct Life {
    static constexpr int least_patience = 6;
    /// A smaller share of Q does not count as a gain.
    static constexpr double faint_gain = 1e-5;

    Elite winners;
    int age = 0;
    int age_at_last_gain = 0;
    double quality_at_last_gain = 0;

    /// A life ends once it has gone without a gain for as long as it took to make its last one.
    bool ends_after_round() {
      const double quality = winners.best().quality;
      if (++age == 1 || quality - quality_at_last_gain > faint_gain * std::abs(quality)) {
        age_at_last_gain = age;
        quality_at_last_gain = quality;
      }
      return age - age_at_last_gain >= std::max(least_patience, age_at_last_gain);
    }
  };

  /// Many rounds of a few members gain more than a few rounds of many.
  static constexpr int usual_members = 4;
  static constexpr int quick_members = 6;
  /// Restarts on units are cheap, so there are at least this many.
  static constexpr int least_on_units = 6;
  static constexpr int most_polishes = 8;
  /// After a polish that gains less than this share of Q, the time is better spent on a round.
  static constexpr double clear_gain = 0.001;

  Outcome reworked(const Labels& labels, Random& random, Workspace& space) const {
    return problem_.scored(problem_.rework({labels, start_.pinned}, labels, random, space));
  }

  /// One Leiden pass in random order, and a reworking of that.
  Outcome reworked_pass(const Assignment& start, Random& random, Workspace& space) const {
    return reworked(problem_.restart(start, Recipe::one_pass(), random.next(), space), random,
                    space);
  }

  /// Outlines are the better starts, and passes in random order the more varied. A warm start gets
  /// plain restarts, which never lower its Q.
  std::vector<Outcome> fresh_members(int count) {
    if (search_.algorithm() == Algorithm::leiden || !search_.options().initial.empty())
      return search_.restarts("restarts", problem_, start_, count, Keep::all);
    return search_.run(
        "restarts", count, problem_.link_count, Keep::all, [&](const Search::Turn& turn) {
          Random random(turn.seed);
          if (turn.index % 2 == 1) return reworked_pass(start_, random, turn.space);
          return reworked(problem_.outline(start_, random, turn.space), random, turn.space);
        });
  }

  /// Admits an outcome, and what comes of combining it with some earlier ones.
  void enrich(Elite& elite, Outcome outcome) {
    elite.admit(std::move(outcome));
    if (!search_.halted() && elite.size() > 1) elite.admit(combine(elite.some(random_)));
  }

  /// The winners of one life come to share their mistakes. Another life makes other ones.
  void begin_new_life() {
    Outcome heir = std::exchange(life_, {}).winners.best();
    if (elders_.size() > 0) {
      Outcome child = combine({elders_.best(), heir});
      elders_.admit(std::move(heir));
      heir = std::move(child);
    }
    enrich(elders_, std::move(heir));
  }

  /// The units on which `best` and all `others` agree, and how many there are.
  static std::pair<Labels, NodeId> cores(const Labels& best, const std::vector<Outcome>& others) {
    Labels unit_of = best;
    for (const Outcome& other : others) unit_of = intersect(unit_of, other.labels);
    const auto count = static_cast<NodeId>(compact(unit_of).size());
    return {std::move(unit_of), count};
  }

  /// An outcome at least as good as the best of `parents`.
  Outcome combine(const std::vector<Outcome>& parents) {
    Assignment best{parents[best_of(parents)].labels, start_.pinned};
    auto [unit_of_node, count] = cores(best.labels, parents);
    UnitGraph graph = problem_.merge(unit_of_node, count, search_.workspace());
    best = best.merged(unit_of_node, count);
    while (!search_.halted()) {
      std::vector<Outcome> outcomes = restarts_on(graph, best.pinned);
      outcomes.push_back({best.labels, relative_quality(graph, best.labels)});
      best.labels = outcomes[best_of(outcomes)].labels;
      const auto [unit_of, units] = cores(best.labels, outcomes);
      if (units >= 0.98 * graph.size()) break;
      graph = search_.workspace().merged(graph, unit_of, units);
      best = best.merged(unit_of, units);
      for (NodeId& unit : unit_of_node) unit = unit_of[unit];
    }
    for (NodeId& unit : unit_of_node) unit = best.labels[unit];
    return polish(std::move(unit_of_node), parents[best_of(parents)].quality);
  }

  std::vector<Outcome> restarts_on(const UnitGraph& graph,
                                   const std::vector<std::uint8_t>& pinned) {
    const Assignment alone{singletons(graph.size()), pinned};
    const auto task = [&](const Search::Turn& turn) {
      Random random(turn.seed);
      const Labels pass =
          descend(graph, alone, false, {Order::random, Recipe::no_moves}, random, turn.space);
      Labels labels = rework(graph, {pass, pinned}, pass, random, turn.space);
      const double quality = relative_quality(graph, labels);
      return Outcome{std::move(labels), quality};
    };
    return search_.run("combining", std::max(members_, least_on_units), graph.link_count(),
                       Keep::all, task);
  }

  /// Work on the nodes frees what the units held together wrongly, and connects the communities. A
  /// reworking may gain more, and a restart cannot lose, so both are tried.
  Outcome polish(Labels labels, double before) {
    Outcome best{std::move(labels)};
    const auto task = [&](const Search::Turn& turn) {
      Random random(turn.seed);
      if (turn.index == 1) return reworked(best.labels, random, turn.space);
      return problem_.scored(problem_.restart({best.labels, start_.pinned},
                                              {true, 2, Order::random}, turn.seed, turn.space));
    };
    for (int turn = 0; turn < most_polishes; ++turn) {
      Found found(search_.run("combining", 2, problem_.link_count, Keep::best, task));
      if (found.best.quality > best.quality) best = std::move(found.best);
      if (search_.halted() || best.quality - before <= clear_gain * std::abs(before)) break;
      before = best.quality;
    }
    return best;
  }

  /// Where all restarts make the same mistake, combining them cannot mend it. These restarts begin
  /// from the best so far, with a few of its communities broken up or thrown together.
  std::vector<Outcome> shaken_members() {
    const Labels& best = life_.winners.best().labels;
    return search_.run("restarts", members_, problem_.link_count, Keep::all,
                       [&](const Search::Turn& turn) {
                         Random random(~turn.seed);
                         Assignment start{best, start_.pinned};
                         for (int shake = 0; shake < 2 && !best.empty(); ++shake) {
                           const Community from = best[random.below(best.size())];
                           const Community to =
                               random.below(2) == 0 ? unlabelled : best[random.below(best.size())];
                           for (NodeId node = 0; node < best.size(); ++node) {
                             if (best[node] == from && !start.is_pinned(node))
                               start.labels[node] = to;
                           }
                         }
                         compact(start.labels);
                         return reworked_pass(start, random, turn.space);
                       });
  }

  Search& search_;
  const Problem& problem_;
  const Assignment& start_;
  int members_;
  Random random_;
  Life life_;
  /// The best answers of the lives that have ended.
  Elite elders_;
};

/// Runs the chosen algorithm. An `open_ended` ensemble uses up the time limit.
inline Found find_best(Search& search, const Problem& problem, const Assignment& start,
                       bool open_ended) {
  const Options& options = search.options();
  if (search.algorithm() == Algorithm::automatic)
    return Rounds(search, problem, start).run(!options.initial.empty());
  if (search.algorithm() == Algorithm::ensemble) {
    return Ensemble(search, problem, start).run(options.iterations, open_ended);
  }
  return Found(search.restarts("restarts", problem, start, restart_count(options), Keep::best));
}

}  // namespace dhnet::detail
