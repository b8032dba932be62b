#pragma once

// Moves all states of one node at once. A stay of several snapshots can be worth its two changes
// where no single state is, and refinement groups states by snapshot rather than by node, so the
// ordinary moves miss such stays. Given all other nodes, the best path of one node through the
// communities follows by dynamic programming, as in Viterbi's algorithm.

#include <algorithm>
#include <cmath>
#include <vector>

#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/optimize/kernel/steps/signature_sums.hpp"
#include "dhnet/track/detail/states.hpp"

namespace dhnet::detail {

class PathMover {
 public:
  PathMover(const UnitGraph& graph, const States& states, Labels& labels)
      : graph_(graph),
        states_(states),
        labels_(labels),
        links_(graph.size()),
        place_(graph.size(), unlabelled) {
    probe_.aim(graph.signatures);
    sums_.reset(graph.signatures, graph.size(),
                *std::max_element(labels.begin(), labels.end()) + 1);
    for (NodeId unit = 0; unit < graph.size(); ++unit)
      sums_.add(labels[unit], unit, graph.signatures[unit]);
  }

  /// One lap over the nodes. Every move raises the score.
  void run() {
    for (NodeId node = 0; node <= states_.owners.back(); ++node) {
      first_ = states_.first_unit(node);
      steps_ = states_.state_count(node);
      if (steps_ < 2) continue;
      choose_candidates();
      if (candidates_.size() > 1) move_node();
      for (const Community community : candidates_) place_[community] = unlabelled;
    }
  }

 private:
  /// Besides the node's own communities, this many of those that it has most links to.
  static constexpr std::size_t most_others = 6;
  /// A gain up to this share of a change's cost may be rounding.
  static constexpr double noise = 1e-5;

  [[nodiscard]] bool is_own(NodeId unit) const { return unit - first_ < steps_; }

  void choose_candidates() {
    candidates_.clear();
    const auto admit = [&](Community community) {
      if (place_[community] != unlabelled) return;
      place_[community] = static_cast<Community>(candidates_.size());
      candidates_.push_back(community);
    };
    for (NodeId unit = first_; is_own(unit); ++unit) admit(labels_[unit]);
    links_.collect([&](const auto& add) {
      for (NodeId unit = first_; is_own(unit); ++unit)
        graph_.for_each_link(unit,
                             [&](NodeId other, double weight) { add(labels_[other], weight); });
    });
    others_.clear();
    links_.drain([&](Community community, double weight) {
      if (place_[community] == unlabelled) others_.emplace_back(-std::abs(weight), community);
    });
    keep_least(others_, most_others);
    for (const auto& other : others_) admit(other.second);
  }

  /// Fills a row of totals_ with what a state is worth in each candidate, and returns the cost of a
  /// change just before it.
  double weigh_state(NodeId unit, double* worth) {
    double change = 0;
    graph_.for_each_link(unit, [&](NodeId other, double weight) {
      if (is_own(other)) {
        change = other < unit ? weight : change;
      } else if (place_[labels_[other]] != unlabelled) {
        worth[place_[labels_[other]]] += weight;
      }
    });
    probe_.load(graph_.signatures[unit]);
    for (std::size_t at = 0; at < candidates_.size(); ++at)
      worth[at] -= sums_.times(probe_, candidates_[at]);
    worth[place_[labels_[unit]]] += probe_.times(graph_.signatures[unit]);
    return change;
  }

  void move_node() {
    const std::size_t width = candidates_.size();
    totals_.assign(steps_ * width, 0);
    changes_.resize(steps_);
    const auto best_in = [&](std::size_t step) {
      const double* row = &totals_[step * width];
      return static_cast<std::size_t>(std::max_element(row, row + width) - row);
    };
    double present = 0;
    for (NodeId step = 0; step < steps_; ++step) {
      const NodeId unit = first_ + step;
      double* row = &totals_[step * width];
      changes_[step] = weigh_state(unit, row);
      present += row[place_[labels_[unit]]];
      if (step == 0) continue;
      if (labels_[unit] != labels_[unit - 1]) present -= changes_[step];
      const double* before = row - width;
      const double by_change = before[best_in(step - 1)] - changes_[step];
      for (std::size_t at = 0; at < width; ++at) row[at] += std::max(before[at], by_change);
    }
    std::size_t at = best_in(steps_ - 1);
    if (totals_[(steps_ - 1) * width + at] <= present + noise * (changes_[1] + std::abs(present)))
      return;
    for (NodeId step = steps_; step-- > 0;) {
      const NodeId unit = first_ + step;
      sums_.remove(labels_[unit], unit, graph_.signatures[unit]);
      sums_.add(labels_[unit] = candidates_[at], unit, graph_.signatures[unit]);
      if (step == 0) break;
      const double* before = &totals_[(step - 1) * width];
      if (before[best_in(step - 1)] - changes_[step] > before[at]) at = best_in(step - 1);
    }
  }

  const UnitGraph& graph_;
  const States& states_;
  Labels& labels_;
  SignatureSums sums_;
  Probe probe_;
  Tally links_;
  /// Each community's place among the candidates, or `unlabelled`.
  Labels place_;
  // The node whose turn it is.
  NodeId first_ = 0;
  NodeId steps_ = 0;
  Labels candidates_;
  std::vector<std::pair<double, Community>> others_;
  /// By step and candidate, the worth of the best path that ends there.
  std::vector<double> totals_;
  std::vector<double> changes_;
};

}  // namespace dhnet::detail
