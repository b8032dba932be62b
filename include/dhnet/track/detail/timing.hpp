#pragma once

// Whether a history's changes are what predicts held-out edges. A low coupling can predict better
// for reasons that have nothing to do with time, such as letting a node leave a misleading static
// edge behind. So the history must beat two controls that are made from its own labels:
//
// - Each node stays in the community where it has most edges. A history that follows noise loses.
// - Each edge is judged in a snapshot dealt to it from the other edges of its relation. If times
//   mean nothing, that is as good as its own, whatever the search did.

#include <cmath>
#include <span>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/optimize/search/evidence/held_out.hpp"
#include "dhnet/track/detail/states.hpp"

namespace dhnet::detail {

/// How much better held-out edges fit a history than a control.
struct Lead {
  double sum = 0;
  double variance = 0;

  Lead& operator+=(const Lead& other) {
    sum += other.sum;
    variance += other.variance;
    return *this;
  }

  [[nodiscard]] double z() const { return variance > 0 ? sum / std::sqrt(variance) : 0; }
};

class TimingTest {
 public:
  explicit TimingTest(const States& states) : states_(states), edges_(states.owners.size()) {
    for (const Relation& relation : states.units.relations()) {
      if (!relation.kind().timed) continue;
      for_each_edge(states.units, relation, [&](NodeId source, NodeId target, double) {
        ++edges_[source];
        ++edges_[target];
      });
    }
  }

  /// `labels` are those of the units, from a search that has not seen `held_out`.
  [[nodiscard]] Lead over_staying(const HeldOut& held_out, const Labels& labels) const {
    const Labels busiest = busiest_communities(labels);
    return lead(held_out, labels, [&](const HeldOut::Trial& trial) {
      return held_out.surplus(trial, [&](NodeId unit) { return busiest[unit]; });
    });
  }

  [[nodiscard]] Lead over_dealt_times(const HeldOut& held_out, const Labels& labels,
                                      Random random) const {
    std::vector<std::vector<Snapshot>> decks(states_.units.relations().size());
    for (const HeldOut::Trial& trial : held_out.trials())
      decks[trial.relation].push_back(states_.snapshot(trial.ends[0]));
    return lead(held_out, labels, [&](const HeldOut::Trial& trial) {
      const std::vector<Snapshot>& deck = decks[trial.relation];
      double sum = 0;
      for (int deal = 0; deal < deals; ++deal) {
        const Snapshot dealt = deck[random.below(deck.size())];
        sum += held_out.surplus(trial, [&](NodeId unit) {
          return labels[states_.latest(states_.owners[unit], dealt)];
        });
      }
      return sum / deals;
    });
  }

 private:
  /// The mean over two deals has half the noise of one.
  static constexpr int deals = 2;

  [[nodiscard]] Labels busiest_communities(const Labels& labels) const {
    Labels of_nodes(states_.owners.back() + 1);
    Tally edges(labels.size());
    for (NodeId node = 0; node < of_nodes.size(); ++node) {
      const NodeId first = states_.first_unit(node);
      for (NodeId state = first; state < first + states_.state_count(node); ++state)
        edges.add(labels[state], edges_[state]);
      double most = 0;
      edges.drain([&](Community community, double count) {
        if (count > most) of_nodes[node] = community;
        most = std::max(most, count);
      });
    }
    return states_.spread(of_nodes);
  }

  /// control(trial) is the trial's surplus under the control.
  template <class Control>
  [[nodiscard]] Lead lead(const HeldOut& held_out, const Labels& labels,
                          const Control& control) const {
    Lead lead;
    // The edges of one pair may persist, so they vary together.
    held_out.for_each_pair(false, [&](std::span<const HeldOut::Trial> trials, double) {
      double of_pair = 0;
      for (const HeldOut::Trial& trial : trials) {
        if (!states_.units.relations()[trial.relation].kind().timed) continue;
        const double own = held_out.surplus(trial, [&](NodeId unit) { return labels[unit]; });
        of_pair += trial.weight * (own - control(trial));
      }
      lead += {of_pair, of_pair * of_pair};
    });
    return lead;
  }

  const States& states_;
  /// The timed edges at each unit.
  std::vector<std::uint32_t> edges_;
};

}  // namespace dhnet::detail
