#pragma once

// The one loop that every search is. Each stage of its plan draws some answers and improves the
// best: first on what they dispute, and then in rounds, until the gain or the budget ends.

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/elite.hpp"
#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

inline Circumstances circumstances(const Problem& problem, bool warm) {
  return {problem.nodes->link_count(), problem.nodes->size(), problem.network.is_signed(), warm,
          !problem.owners.empty()};
}

/// Whether a network is small enough for searches that merely check the first.
inline bool affords_opinions(const Problem& problem) {
  return second_opinions(circumstances(problem, false)) > 0;
}

/// That of the user's algorithm. An `open_ended` ensemble uses up the time limit.
inline Plan plan_for(const Search& search, const Problem& problem, bool open_ended) {
  const Options& options = search.options();
  const Circumstances given = circumstances(problem, !options.initial.empty());
  const int restarts = restart_count(options);
  switch (search.algorithm()) {
    case Algorithm::louvain:
      return louvain_plan(restarts);
    case Algorithm::leiden:
      return leiden_plan(given, restarts, options.iterations);
    case Algorithm::ensemble:
      return ensemble_plan(given, restarts, options.restarts,
                           open_ended ? std::numeric_limits<int>::max() : options.iterations);
    case Algorithm::automatic:
      break;
  }
  if (const int stages = further_stages(given); stages > 0)
    return ensemble_plan(given, 6, std::nullopt, stages);
  return automatic_plan(given, search.second_opinion ? second_opinions(given) : 0);
}

class Loop {
 public:
  Loop(Search& search, const Problem& problem, const Assignment& start)
      : search_(search), problem_(problem), nodes_(*problem.nodes), start_(start) {}

  /// `first` is what the plan's first stage has found, if that has been run already.
  Found run(const Plan& plan, std::optional<Found> first = std::nullopt) {
    Found found = first ? std::move(*first) : run_stage(plan.first, {});
    if (plan.later.empty()) return found;
    Elite elite(search_.options().seed, [&](std::vector<Outcome> parents) {
      return improve(std::move(parents), plan.later[0]).best;
    });
    for (int count = 0; count < plan.later_count && !search_.halted(); ++count) {
      Found next =
          run_stage(plan.stage(count, elite.age()), elite.age() > 0 ? elite.lead() : found.best);
      if (count == 0) found.restarts = next.restarts;
      Outcome best = elite.admit(std::move(next.best));
      if (best.quality > found.best.quality) found.best = std::move(best);
    }
    return found;
  }

  /// Rounds on an answer from elsewhere, whose communities are connected.
  Found resume(Labels labels) {
    return improve({problem_.scored(std::move(labels))}, rounds_alone(nodes_.link_count()));
  }

 private:
  /// A smaller share of Q may be rounding, which differs with the ranks.
  static constexpr double least_gain = 1e-13;

  Found run_stage(const Stage& stage, const Outcome& best) {
    std::vector<Outcome> drawn =
        search_.run(stage.quiet ? "" : "restarts", stage.draws, nodes_.link_count(),
                    stage.tries > 0 ? Keep::all : Keep::best, [&](const Search::Turn& turn) {
                      return draw(stage.recipes[turn.index % stage.recipes.size()], best, turn);
                    });
    std::vector<double> qualities;
    for (const Outcome& outcome : drawn) qualities.push_back(outcome.quality);
    const std::size_t winner = best_of(drawn);
    Found found = improve(std::move(drawn), stage);
    if (stage.tries == 0) qualities[winner] = found.best.quality;
    if (!stage.told_by_rounds) found.restarts = std::move(qualities);
    return found;
  }

  [[nodiscard]] Outcome draw(const Recipe& recipe, const Outcome& best,
                             const Search::Turn& turn) const {
    if (recipe.from == Recipe::From::best) return best;
    Random random(turn.seed);
    Assignment start = start_;
    if (recipe.from == Recipe::From::dealt) deal(start, random);
    if (recipe.from == Recipe::From::shaken) shake(best.labels, start, random);
    return problem_.scored(problem_.draw(std::move(start), recipe, random, turn.space));
  }

  static void deal(Assignment& start, Random& random) {
    const std::size_t count = std::min<std::size_t>(2 + random.below(5), start.labels.size());
    for (NodeId node = 0; node < start.labels.size(); ++node) {
      if (!start.is_pinned(node)) start.labels[node] = random.below(count);
    }
    compact(start.labels);
  }

  static void shake(const Labels& best, Assignment& start, Random& random) {
    start.labels = best;
    for (int turn = 0; turn < 2 && !best.empty(); ++turn) {
      const Community from = best[random.below(best.size())];
      const Community to = random.below(2) == 0 ? unlabelled : best[random.below(best.size())];
      for_each_index(best.size(), [&](std::size_t node) {
        if (best[node] == from && !start.is_pinned(static_cast<NodeId>(node)))
          start.labels[node] = to;
      });
    }
    compact(start.labels);
  }

  /// At least as good as the best of the rivals. Its `restarts` are the Q after each round.
  Found improve(std::vector<Outcome> rivals, const Stage& stage) {
    const bool finished =
        std::any_of(rivals.begin(), rivals.end(), std::mem_fn(&Outcome::finished));
    const double before = rivals[best_of(rivals)].quality;
    Found found{stage.tries > 0 && rivals.size() > 1 && !search_.halted()
                    ? combine(rivals, stage)
                    : std::move(rivals[best_of(rivals)])};
    rivals.clear();
    Outcome& best = found.best;
    // Only a Leiden pass connects the communities, and neither an outline nor a combination is one.
    bool connected = stage.tries == 0;
    for (double last = before;
         std::ssize(found.restarts) < stage.most_rounds && !search_.halted();) {
      Outcome next = round(best.labels, stage);
      if (next.quality - best.quality > least_gain * std::abs(best.quality)) {
        best = std::move(next);
        connected = true;
      }
      found.restarts.push_back(best.quality);
      if (best.quality - std::exchange(last, best.quality) <=
          stage.clear_gain * std::abs(best.quality))
        break;
    }
    // A pass that was cut short has not done so either.
    if (!connected || search_.halted()) connect(best);
    best.finished = finished;
    found.restarts.resize(std::max<std::size_t>(found.restarts.size(), 1));
    found.restarts.back() = best.quality;
    return found;
  }

  void connect(Outcome& outcome) const {
    const NodeId count = renumber(outcome.labels);
    Assignment pieces{outcome.labels, start_.pinned};
    nodes_.connect(pieces);
    if (label_bound(pieces.labels) > count) outcome = problem_.scored(std::move(pieces.labels));
  }

  /// It is a batch, so that all ranks get its labels and their Q.
  Outcome round(const Labels& labels, const Stage& stage) {
    std::vector<Outcome> outcomes = search_.run(
        stage.quiet    ? ""
        : stage.hedged ? "combining"
                       : "reworking",
        stage.hedged ? 2 : 1, nodes_.link_count(), Keep::best, [&](const Search::Turn& turn) {
          Random random(turn.seed);
          const Recipe recipe =
              turn.index == 0 ? Recipe{.passes = 0, .reworked = true} : Recipe{.passes = 2};
          return problem_.scored(
              follow(nodes_, {labels, start_.pinned}, recipe, random, turn.space));
        });
    return std::move(outcomes[best_of(outcomes)]);
  }

  /// Nodes that all rivals keep together are rarely wrong. So these become units, and new searches
  /// of that much smaller level spend their effort on what was disputed, until they agree.
  Outcome combine(std::vector<Outcome>& rivals, const Stage& stage) {
    Outcome winner = rivals[best_of(rivals)];
    Assignment best{winner.labels, start_.pinned};
    std::unique_ptr<Level> units;
    Labels unit_of_node;
    for (const Level* level = &nodes_; !search_.halted(); level = units.get()) {
      Labels unit_of = best.labels = rivals[best_of(rivals)].labels;
      for (const Outcome& rival : rivals) unit_of = intersect(unit_of, rival.labels);
      const NodeId count = label_bound(unit_of);
      if (units && count >= agreed_share * units->size()) break;
      if (!units && count == label_bound(best.labels)) return winner;
      units = level->merge(unit_of, count, search_.workspace());
      best = best.merged(unit_of, count);
      level == &nodes_ ? void(unit_of_node = std::move(unit_of)) : look_up(unit_of_node, unit_of);
      rivals = try_units(*units, best.pinned, stage);
      rivals.push_back({best.labels, units->quality(best.labels)});
    }
    look_up(unit_of_node, rivals[best_of(rivals)].labels);
    Outcome combined = problem_.scored(std::move(unit_of_node));
    return combined.quality > winner.quality ? combined : winner;
  }

  std::vector<Outcome> try_units(const Level& units, const std::vector<std::uint8_t>& pinned,
                                 const Stage& stage) {
    return search_.run(stage.quiet ? "" : "combining", stage.tries, units.link_count(), Keep::all,
                       [&](const Search::Turn& turn) {
                         Random random(turn.seed);
                         Labels labels =
                             follow(units, {singletons(units.size()), pinned},
                                    {.pass = louvain_pass, .reworked = true}, random, turn.space);
                         const double quality = units.quality(labels);
                         return Outcome{std::move(labels), quality};
                       });
  }

  Search& search_;
  const Problem& problem_;
  const Level& nodes_;
  const Assignment& start_;
};

/// Runs the user's algorithm.
inline Found find_best(Search& search, const Problem& problem, const Assignment& start,
                       bool open_ended, std::optional<Found> first = std::nullopt) {
  return Loop(search, problem, start).run(plan_for(search, problem, open_ended), std::move(first));
}

}  // namespace dhnet::detail
