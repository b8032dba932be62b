#pragma once

// Edges that a search has not seen, and what becomes of them when they are rewired.
//
// To rewire an edge, one end stays and the other is drawn from the held-out edges of the same
// relation and snapshot, which keeps the degrees. Only held-out pairs are accepted: the search has
// seen the others, and in a dense network it has gathered the linked ones inside, so they would
// hide the signal.
//
// A negative edge belongs between communities, so for it "inside" below means the opposite.

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/optimize/search/evidence/evidence.hpp"
#include "dhnet/optimize/search/evidence/vacancies.hpp"

namespace dhnet::detail {

/// The evidence of one fold or the sum of several, split in two ways.
struct Verdict {
  Evidence all;
  std::vector<Evidence> by_relation;
  /// Not yet in the units of a count: see count_groups().
  std::vector<Evidence> by_group;
  std::vector<double> group_variances;

  explicit Verdict(std::size_t relations, std::size_t groups = 0)
      : by_relation(relations), by_group(groups), group_variances(groups) {}

  /// A group's evidence goes by its own pairs, which may be far lighter or heavier than the others.
  /// This comes after the last fold is added.
  void count_groups() {
    for (std::size_t at = 0; at < by_group.size(); ++at) {
      if (group_variances[at] == 0) continue;
      by_group[at] = by_group[at].scaled(by_group[at].edges / group_variances[at]);
      group_variances[at] = by_group[at].edges;
    }
  }

  /// Calls visit(own, others) for each piece of evidence in two verdicts of one shape.
  template <class Visit>
  void for_each(const Verdict& other, const Visit& visit) {
    visit(all, other.all);
    for (std::size_t at = 0; at < by_relation.size(); ++at)
      visit(by_relation[at], other.by_relation[at]);
    for (std::size_t at = 0; at < by_group.size(); ++at) visit(by_group[at], other.by_group[at]);
  }

  Verdict& operator+=(const Verdict& other) {
    for_each(other, [](Evidence& own, const Evidence& more) { own += more; });
    for (std::size_t at = 0; at < by_group.size(); ++at)
      group_variances[at] += other.group_variances[at];
    return *this;
  }
};

class HeldOut {
 public:
  /// One held-out edge.
  struct Trial {
    std::uint64_t pair;
    std::array<NodeId, 2> ends;
    std::size_t first_partner;
    double weight;
    std::uint32_t relation;
    bool negative;
  };

  HeldOut(const Network& network, const Fold& fold)
      : fold_(fold),
        draws_(std::clamp<std::size_t>(wanted_draws / (network.edge_count() + 1), 2, 8)),
        random_(derive_seed(fold.seed, fold.index)),
        relation_count_(network.relations().size()) {
    const std::size_t expected = network.edge_count() / fold.count * 17 / 16;
    trials_.reserve(expected);
    partners_.reserve(2 * draws_ * expected);
    for (std::uint32_t index = 0; index < relation_count_; ++index) {
      for (const Layer& layer : network.relations()[index].layers())
        add_layer(network, index, layer);
    }
    sort_trials(network.node_count());
    weigh_trials(network);
  }

  /// Adds what the edges say about `labels`. If `group_of` is not empty, the evidence of each end
  /// of an edge also goes to that end's group, for which the verdict must have room.
  void judge(std::span<const Community> labels, Verdict& verdict,
             std::span<const Community> group_of = {}) const {
    const auto label_of = [&](NodeId node) { return labels[node]; };
    struct Fit {
      bool inside;
      std::array<float, 2> rewired;
      std::array<Community, 2> groups;
    };
    Buffer<Fit> found(trials_.size());
    for_each_index(trials_.size(), [&](std::size_t at) {
      const Trial& trial = trials_[at];
      found[at].inside = fits(trial, labels[trial.ends[0]], labels[trial.ends[1]]);
      for (const std::size_t side : {0U, 1U}) {
        found[at].rewired[side] = static_cast<float>(rewired_inside(trial, side, label_of));
        found[at].groups[side] = group_of.empty() ? 0 : group_of[trial.ends[side]];
      }
    });
    // Each task sums for one part of the verdict.
    parallel_for(workers_for_items(trials_.size()), group_of.empty() ? 2 : 4,
                 [&](std::size_t task, std::size_t) {
                   if (task == 3) return add_group_variances(group_of, verdict);
                   Evidence all;
                   for (std::size_t at = 0; at < trials_.size(); ++at) {
                     const double half = trials_[at].weight / 2;
                     for (const std::size_t side : {0U, 1U}) {
                       (task == 0   ? all
                        : task == 1 ? verdict.by_relation[trials_[at].relation]
                                    : verdict.by_group[found[at].groups[side]]) +=
                           {half, found[at].inside ? half : 0, half * found[at].rewired[side]};
                     }
                   }
                   if (task == 0) verdict.all += all.scaled(1 / overlap_);
                 });
  }

  [[nodiscard]] std::span<const Trial> trials() const { return trials_; }

  /// Whether an edge lies inside under label_of(node), less how often it does once it is rewired.
  template <class LabelOf>
  [[nodiscard]] double surplus(const Trial& trial, const LabelOf& label_of) const {
    return (fits(trial, label_of(trial.ends[0]), label_of(trial.ends[1])) ? 1 : 0) -
           (rewired_inside(trial, 0, label_of) + rewired_inside(trial, 1, label_of)) / 2;
  }

  /// Calls visit(trials, weight) for each run that lies on one pair, and in one relation if
  /// `apart`.
  template <class Visit>
  void for_each_pair(bool apart, const Visit& visit) const {
    for (auto begin = trials_.begin(), end = begin; begin != trials_.end(); begin = end) {
      double weight = 0;
      for (; end != trials_.end() && end->pair == begin->pair &&
             (!apart || end->relation == begin->relation);
           ++end)
        weight += end->weight;
      visit(std::span(begin, end), weight);
    }
  }

 private:
  /// Small networks get more draws for each edge, so that the expectation is precise in all.
  static constexpr std::size_t wanted_draws = 100'000;
  /// The vacancies of this many trials fit in the cache.
  static constexpr std::size_t batch_size = 512;

  static bool fits(const Trial& trial, Community first, Community second) {
    return (first == second) != trial.negative;
  }

  /// Edges by network-wide id, each with its share of the relation's mass.
  struct Shares {
    Buffer<Edge> edges;
    Buffer<double> shares;
  };

  /// The layer's held-out edges, or else `all` of them, but only those that have any weight.
  [[nodiscard]] Shares shares_of(const Network& network, const Relation& relation,
                                 const Layer& layer, bool all) const {
    const NodeId first_source = network.first_node(relation.kind().source_type);
    const NodeId first_target = network.first_node(relation.kind().target_type);
    const auto ends = [&](std::size_t at) {
      return Edge{first_source + layer.edges()[at].source, first_target + layer.edges()[at].target};
    };
    const Buffer<std::size_t> kept = select_indices(layer.edges().size(), [&](std::size_t at) {
      return layer.weight(at) / relation.mass() > 0 &&
             (all || fold_.holds(ends(at).source, ends(at).target));
    });
    Shares found{Buffer<Edge>(kept.size()), Buffer<double>(kept.size())};
    for_each_index(kept.size(), [&](std::size_t at) {
      found.edges[at] = ends(kept[at]);
      found.shares[at] = layer.weight(kept[at]) / relation.mass();
    });
    return found;
  }

  /// Makes trials of the held-out edges, and returns those as a pool.
  EdgePool add_trials(Shares held, std::uint32_t relation, bool negative) {
    const std::size_t first = trials_.size();
    trials_.resize(first + held.edges.size());
    partners_.resize(2 * draws_ * trials_.size());
    for_each_index(held.edges.size(), [&](std::size_t at) {
      const auto [source, target] = held.edges[at];
      const std::size_t partner = 2 * draws_ * (first + at);
      trials_[first + at] = {fold_.pair(source, target),
                             {source, target},
                             partner,
                             held.shares[at],
                             relation,
                             negative};
      // Until a partner is found, the edge stands in for itself and so says nothing.
      std::fill_n(&partners_[partner], draws_, target);
      std::fill_n(&partners_[partner + draws_], draws_, source);
    });
    return {held.edges, held.shares};
  }

  void add_layer(const Network& network, std::uint32_t index, const Layer& layer) {
    const Relation& relation = network.relations()[index];
    const std::size_t first = trials_.size();
    const EdgePool held =
        add_trials(shares_of(network, relation, layer, false), index, relation.negative());
    // One for each side of each batch.
    std::vector<Vacancies> open((trials_.size() - first + batch_size - 1) / batch_size * 2);
    const std::size_t workers = workers_for_items(layer.edges().size());
    const std::uint64_t seed = random_.next();
    const auto fill = [&](std::size_t task, const EdgePool& pool, std::size_t turn) {
      const End other_end = task % 2 == 0 ? End::target : End::source;
      open[task].fill(pool, relation.symmetric() ? End::either : other_end, fold_,
                      derive_seed(seed, 3 * task + turn));
    };
    parallel_for(workers, open.size(), [&](std::size_t task, std::size_t) {
      const std::size_t side = task % 2;
      const std::size_t begin = first + task / 2 * batch_size;
      for (std::size_t at = begin; at < std::min(begin + batch_size, trials_.size()); ++at) {
        for (std::size_t draw = side * draws_; draw < (side + 1) * draws_; ++draw)
          open[task].add(trials_[at].ends[side], partners_[trials_[at].first_partner + draw]);
      }
      fill(task, held, 0);
      // Among many, a few are just unlucky, and trying again costs less than another pool.
      if (open[task].size() * Vacancies::most_tries(fold_) < layer.edges().size())
        fill(task, held, 1);
    });
    if (std::none_of(open.begin(), open.end(), std::mem_fn(&Vacancies::size))) return;
    // A small layer may have no held-out partner. Any edge may then give one, which errs on the
    // side of caution.
    Shares all = shares_of(network, relation, layer, true);
    const EdgePool any(all.edges, all.shares);
    parallel_for(workers, open.size(), [&](std::size_t task, std::size_t) { fill(task, any, 2); });
  }

  /// By pair, and the trials of one pair stay in their order.
  void sort_trials(NodeId nodes) {
    const std::size_t width = nodes / (trials_.size() / 64 + 1) + 1;
    Buffer<std::uint32_t> bin_of(trials_.size());
    for_each_index(bin_of.size(), [&](std::size_t at) {
      bin_of[at] = static_cast<std::uint32_t>((trials_[at].pair >> 32) / width);
    });
    const Groups bins(bin_of, nodes / width + 1);
    Buffer<Trial> sorted(trials_.size());
    for_each_index(sorted.size(),
                   [&](std::size_t at) { sorted[at] = trials_[bins.members()[at]]; });
    parallel_ranges(workers_for_items(sorted.size()), bins.size(), 16,
                    [&](std::size_t bin, std::size_t end, std::size_t) {
                      for (; bin < end; ++bin) {
                        std::sort(sorted.data() + bins.start(bin),
                                  sorted.data() + bins.start(bin + 1),
                                  [](const Trial& a, const Trial& b) {
                                    return a.pair != b.pair ? a.pair < b.pair
                                                            : a.first_partner < b.first_partner;
                                  });
                      }
                    });
    trials_.swap(sorted);
  }

  /// How often an edge lies inside if the end on this side stays and the other is rewired.
  template <class LabelOf>
  [[nodiscard]] double rewired_inside(const Trial& trial, std::size_t side,
                                      const LabelOf& label_of) const {
    const Community own = label_of(trial.ends[side]);
    const NodeId* partners = partners_.data() + trial.first_partner + side * draws_;
    std::size_t hits = 0;
    for (std::size_t draw = 0; draw < draws_; ++draw)
      hits += static_cast<std::size_t>(fits(trial, own, label_of(partners[draw])));
    return static_cast<double>(hits) / static_cast<double>(draws_);
  }

  /// Each end of a pair takes half its weight to its group. The rewiring adds an error of its own.
  void add_group_variances(std::span<const Community> group_of, Verdict& verdict) const {
    const double with_rewiring = 1 + 1 / static_cast<double>(draws_);
    for_each_pair(false, [&](std::span<const Trial> run, double weight) {
      const auto [first, second] = run[0].ends;
      const double share = group_of[first] == group_of[second] ? 0.5 : 0.25;
      for (const NodeId end : {first, second})
        verdict.group_variances[group_of[end]] += share * weight * weight * with_rewiring;
    });
  }

  /// Sums over a relation's held-out edges.
  struct Moments {
    double weight = 0;
    double edge_squares = 0;
    double pair_squares = 0;
  };

  /// How much the weight inside varies by chance. All edges of a pair are inside or outside
  /// together, so this goes by the pairs' squared weights, less what all pairs have in common. That
  /// part is large only in a dense relation. The floors allow for the rewiring's own error there.
  [[nodiscard]] double variance(const Moments& sums, double pairs) const {
    const double common = sums.weight * sums.weight / std::max(pairs / fold_.count, 1.0);
    return std::max({sums.pair_squares - common, sums.edge_squares, sums.pair_squares / 4}) +
           sums.edge_squares / 2 / static_cast<double>(draws_);
  }

  /// Scales each relation's weights so that their sum equals their variance, as a count's does.
  void weigh_trials(const Network& network) {
    std::vector<Moments> moments(relation_count_);
    for_each_pair(true, [&](std::span<const Trial> run, double weight) {
      Moments& sums = moments[run[0].relation];
      sums.weight += weight;
      sums.pair_squares += weight * weight;
      for (const Trial& trial : run) sums.edge_squares += trial.weight * trial.weight;
    });
    std::vector<double> scales;
    double apart = 0;
    for (const Moments& sums : moments) {
      const double spread =
          variance(sums, possible_pairs(network, network.relations()[scales.size()]));
      const double scale = scales.emplace_back(spread > 0 ? sums.weight / spread : 0);
      apart += scale * scale * sums.pair_squares;
    }
    for_each_index(trials_.size(),
                   [&](std::size_t at) { trials_[at].weight *= scales[trials_[at].relation]; });
    double together = 0;
    for_each_pair(false,
                  [&](std::span<const Trial>, double weight) { together += weight * weight; });
    overlap_ = apart > 0 ? together / apart : 1;
  }

  Fold fold_;
  std::size_t draws_;
  Random random_;
  std::size_t relation_count_;
  Buffer<Trial> trials_;
  Buffer<NodeId> partners_;
  /// Above 1 where relations share pairs, and so repeat each other's evidence.
  double overlap_ = 1;
};

}  // namespace dhnet::detail
