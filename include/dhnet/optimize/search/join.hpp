#pragma once

// Joins whole communities where the user wants fewer or larger ones than Q would give. Only linked
// communities join, so connected ones stay connected, and never two that both have fixed nodes.
// Those with negative edges need no link, since the linked ones may be just their enemies.

#include <algorithm>
#include <functional>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/move/magnets.hpp"
#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

class Joiner {
 public:
  /// `labels` are compact, and `start` says which nodes are fixed.
  Joiner(const Problem& problem, Labels labels, const Assignment& start, Workspace& space)
      : unit_of_(std::move(labels)) {
    const auto count = static_cast<NodeId>(compact(unit_of_).size());
    // A dense matrix cannot say which communities are linked.
    graph_ = (problem.factored ? problem : *Problem::sparse(problem.network, problem.objective))
                 .nodes->summarise(unit_of_, count, space);
    group_of_ = singletons(count);
    groups_.resize(count);
    links_.allow(count);
    probe_.aim(graph_.signatures);
    magnets_.reset(graph_.signatures);
    magnets_.rank(group_of_, most_magnets);
    sums_.reset(graph_.signatures, count, count);
    for (NodeId unit = 0; unit < count; ++unit) {
      groups_[unit].units = {unit};
      sums_.add(unit, unit, graph_.signatures[unit]);
    }
    for_each_member(unit_of_, problem.owners,
                    [&](NodeId, Community unit) { ++groups_[unit].size; });
    for (NodeId node = 0; node < unit_of_.size(); ++node) {
      if (start.is_pinned(node)) groups_[unit_of_[node]].pinned = true;
    }
  }

  /// From the smallest up, each community of fewer than `least` nodes joins the one that costs
  /// least Q. With `onto_large`, the fixed ones stay as they are, and small ones do not join each
  /// other while they have a link to a large one.
  void join_small(std::size_t least, bool onto_large) {
    using Entry = std::pair<std::size_t, Community>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto small = [&](Community group) {
      return groups_[group].size < least && !(onto_large && groups_[group].pinned);
    };
    for (Community group = 0; group < groups_.size(); ++group) {
      if (small(group)) queue.emplace(groups_[group].size, group);
    }
    for (; !queue.empty(); queue.pop()) {
      const auto [size, group] = queue.top();
      if (size == 0 || size != groups_[group].size) continue;
      std::optional<Offer> offer;
      if (onto_large) offer = best_offer(group, std::not_fn(small));
      if (!offer) offer = best_offer(group, [](Community) { return true; });
      if (!offer) continue;
      join(*offer);
      if (small(offer->to)) queue.emplace(groups_[offer->to].size, offer->to);
    }
  }

  /// Joins the pair that costs least Q, of those that have a link, and does so `joins` times.
  void join_cheapest(std::size_t joins) {
    for (; joins > 0; --joins) {
      std::optional<Offer> best;
      for (Community group = 0; group < groups_.size(); ++group) {
        const auto offer = best_offer(group, [&](Community other) { return other < group; });
        if (offer && (!best || offer->gain > best->gain)) best = offer;
      }
      if (!best) return;
      join(*best);
    }
  }

  [[nodiscard]] Labels labels() const {
    Labels labels = unit_of_;
    for (Community& label : labels) label = group_of_[label];
    compact(labels);
    return labels;
  }

 private:
  /// A join is for good, so it is worth more tries than a move.
  static constexpr std::size_t most_magnets = 256;

  /// The given communities are the units of graph_, and a group is those that have been joined.
  struct Group {
    std::vector<NodeId> units;
    std::size_t size = 0;
    bool pinned = false;
  };

  struct Offer {
    Community from;
    Community to;
    double gain;
  };

  std::optional<Offer> best_offer(Community from, const std::function<bool(Community)>& allowed) {
    const Group& own = groups_[from];
    for (const NodeId unit : own.units) {
      graph_.for_each_link(
          unit, [&](NodeId other, double weight) { links_.add(group_of_[other], weight); });
    }
    if (std::any_of(own.units.begin(), own.units.end(),
                    [&](NodeId unit) { return graph_.signatures.is_opposed(unit); })) {
      for (const NodeId magnet : magnets_.strongest()) links_.add(group_of_[magnet], 0);
    }
    std::optional<Offer> best;
    links_.drain([&](Community to, double gain) {
      if (to == from || (own.pinned && groups_[to].pinned) || !allowed(to)) return;
      for (const NodeId unit : own.units) {
        probe_.load(graph_.signatures[unit]);
        gain -= sums_.times(probe_, to);
      }
      if (!best || gain > best->gain) best = {from, to, gain};
    });
    return best;
  }

  void join(const Offer& offer) {
    const Group gone = std::exchange(groups_[offer.from], {});
    Group& grown = groups_[offer.to];
    for (const NodeId unit : gone.units) {
      sums_.remove(offer.from, unit, graph_.signatures[unit]);
      sums_.add(offer.to, unit, graph_.signatures[unit]);
      group_of_[unit] = offer.to;
      grown.units.push_back(unit);
    }
    grown.size += gone.size;
    grown.pinned = grown.pinned || gone.pinned;
  }

  Labels unit_of_;
  UnitGraph graph_;
  Labels group_of_;
  std::vector<Group> groups_;
  SignatureSums sums_;
  Probe probe_;
  Magnets magnets_;
  Tally links_;
};

/// How many communities have members, but fewer than `least`. Labels must be compact.
inline std::size_t count_small(const Labels& labels, std::span<const NodeId> owners, int least) {
  std::vector<int> sizes(labels.size());
  for_each_member(labels, owners, [&](NodeId, Community community) { ++sizes[community]; });
  return static_cast<std::size_t>(std::count_if(
      sizes.begin(), sizes.end(), [&](int size) { return size > 0 && size < least; }));
}

/// Up to a resolution of 1, a node with links loses nothing by joining its best neighbour. But its
/// gain can be too small for single precision, as for the last leaf of a huge star.
inline void join_loners(Search& search, const Problem& problem, const Assignment& start,
                        Found& found) {
  Outcome& best = found.best;
  if (problem.objective.resolution > 1 || search.halted()) return;
  const Groups groups(best.labels, label_bound(best.labels));
  bool any = false;
  for (std::size_t group = 0; group < groups.size(); ++group)
    any = any || groups[group].size() == 1;
  if (!any) return;
  const std::vector<Standing> all = problem.nodes->measure(best.labels, 1);
  if (std::none_of(all.begin(), all.end(),
                   [](auto own) { return own.size == 1 && own.chance > 0; }))
    return;
  Joiner joiner(problem, best.labels, start, search.workspace());
  joiner.join_small(2, false);
  Outcome joined = problem.scored(joiner.labels());
  // The gain can be too small for double precision too.
  if (joined.quality < best.quality - 1e-14) return;
  std::replace(found.restarts.begin(), found.restarts.end(), best.quality, joined.quality);
  best = std::move(joined);
}

/// Applies Options::min_size to compact labels.
inline void join_to_min_size(Search& search, const Problem& problem, const Assignment& start,
                             Labels& labels) {
  const int least = search.options().min_size;
  // Communities that share nodes over time join to fewer than their sum, and may need another lap.
  for (bool joined = least > 1; joined && count_small(labels, problem.owners, least) > 0;) {
    Joiner joiner(problem, labels, start, search.workspace());
    joiner.join_small(static_cast<std::size_t>(least), false);
    const Labels before = std::exchange(labels, joiner.labels());
    joined = !problem.owners.empty() && labels != before;
  }
}

}  // namespace dhnet::detail
