#pragma once

// The evidence for one change: do the node's edges lean more to its new community in the stay after
// it than in the stay before, beyond what dealing their times anew would give?
//
// The labels were fitted to these very edges, so two things would flatter a change. A partner may
// have followed the node, so it is judged by its other links and not by its label, and alike in
// both stays. And the search picked the best of many moments and communities, so p is multiplied by
// their number. Edges that merely persist would flatter it too, so their repeats are discounted.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/detail/tally.hpp"
#include "dhnet/optimize/search/evidence/edge_pool.hpp"
#include "dhnet/track/detail/permutation.hpp"
#include "dhnet/track/detail/stays.hpp"

namespace dhnet::detail {

class ChangeTest {
 public:
  /// `labels` are those of the units, and compact.
  ChangeTest(const States& states, const Labels& labels, const Objective& objective)
      : states_(states),
        stays_(states, labels, objective),
        own_links_(states.owners.back() + 1),
        by_partner_(own_links_.size()) {
    for (const Term& term : matrix_terms(states.units, objective)) {
      if (!term.relation->kind().timed) continue;
      for (const Layer& layer : term.relation->layers()) add_contacts(term, layer);
    }
    merge_repeats();
  }

  /// p for each of the changes(), in their order.
  std::vector<double> run() {
    std::vector<double> all;
    for (NodeId stay = 0; stay < stays_.all.size(); ++stay) {
      if (stays_.follows(stay)) all.push_back(test(stays_.all[stay - 1], stays_.all[stay]));
    }
    return all;
  }

 private:
  using Stay = Stays::Stay;

  /// With this many rewired partners for each edge, their mean adds little noise.
  static constexpr int draws = 8;

  /// A timed edge as a state of a mover sees it.
  struct Contact {
    NodeId state;
    NodeId partner;
    std::uint32_t layer;
    /// Which end of the layer's edges the partner is.
    End end;
    /// Below 0 for an enemy, whose leaning to a community speaks against it.
    double weight;
  };

  /// A node's links to the one under test: those after the change less those before, and all.
  struct OwnLinks {
    double towards = 0;
    double weight = 0;
  };

  [[nodiscard]] bool moves(NodeId state) const {
    const NodeId stay = stays_.of_state[state];
    return stays_.follows(stay) || stays_.follows(stay + 1);
  }

  void add_contacts(const Term& term, const Layer& layer) {
    const Relation& relation = *term.relation;
    const NodeId first_source = states_.units.first_node(relation.kind().source_type);
    const NodeId first_target = states_.units.first_node(relation.kind().target_type);
    const std::size_t known = contacts_.size();
    std::vector<Edge> edges;
    std::vector<double> weights;
    layer.for_each_edge([&](Edge own, double weight) {
      const Edge edge{first_source + own.source, first_target + own.target};
      const double value = term.scale(weight);
      if (value == 0 || edge.source == edge.target) return;
      edges.push_back(edge);
      weights.push_back(std::abs(value));
      const auto add = [&](NodeId state, NodeId partner, End end) {
        if (!moves(state)) return;
        contacts_.push_back({state, partner, static_cast<std::uint32_t>(pools_.size()),
                             relation.symmetric() ? End::either : end, value});
      };
      add(edge.source, edge.target, End::target);
      add(edge.target, edge.source, End::source);
    });
    if (contacts_.size() > known) pools_.emplace_back(edges, weights);
  }

  /// The repeats of an edge within a snapshot are one trial, and not many.
  void merge_repeats() {
    const auto key = [](const Contact& contact) {
      return std::pair(contact.state, contact.partner);
    };
    std::stable_sort(contacts_.begin(), contacts_.end(),
                     [&](const Contact& a, const Contact& b) { return key(a) < key(b); });
    std::size_t kept = 0;
    for (const Contact contact : contacts_) {
      if (kept > 0 && key(contacts_[kept - 1]) == key(contact)) {
        contacts_[kept - 1].weight += contact.weight;
      } else {
        contacts_[kept++] = contact;
      }
    }
    contacts_.resize(kept);
  }

  [[nodiscard]] std::span<const Contact> contacts_of(const Stay& stay) const {
    const auto from = [&](NodeId state) {
      return std::partition_point(contacts_.begin(), contacts_.end(),
                                  [&](const Contact& contact) { return contact.state < state; });
    };
    return {from(stay.begin), from(stay.end)};
  }

  /// The share of a partner's other links that lead to the new community, less that to the old,
  /// over its stays that overlap these two.
  [[nodiscard]] double lean(NodeId state, const Stay& before, const Stay& after) const {
    const NodeId partner = states_.owners[state];
    if (partner == after.node) return 0;
    NodeId first = stays_.of_state[state];
    NodeId last = first;
    const auto starts = [&](NodeId stay) { return states_.snapshot(stays_.all[stay].begin); };
    while (stays_.follows(first) &&
           states_.snapshot(stays_.all[first].begin - 1) >= states_.snapshot(before.begin))
      --first;
    while (stays_.follows(last + 1) && starts(last + 1) <= states_.snapshot(after.end - 1)) ++last;
    const OwnLinks own = own_links_[partner];
    double towards = -own.towards;
    double all = 0;
    for (NodeId stay = first; stay <= last; ++stay) {
      const Stay& other = stays_.all[stay];
      towards += other.weight_to(after.community) - other.weight_to(before.community);
      all += other.weight;
    }
    const double others = all - own.weight;
    // Where the mover has all of a partner's links, rounding may leave a trace.
    return others > 1e-9 * all ? towards / others : 0;
  }

  /// How many times over the same evidence is counted, where pairs persist: the variance of the
  /// later surplus if each partner is one trial, over that if each contact is. It is at least 1.
  double repetition(std::span<const Contact> contacts, std::span<const double> surpluses,
                    std::size_t later) {
    const auto count = static_cast<double>(contacts.size());
    const double mean = std::accumulate(surpluses.begin(), surpluses.end(), 0.0) / count;
    double apart = 0;
    for (std::size_t at = 0; at < contacts.size(); ++at) {
      const double side =
          (at + later >= contacts.size() ? 1 : 0) - static_cast<double>(later) / count;
      const double term = side * (surpluses[at] - mean);
      by_partner_.add(states_.owners[contacts[at].partner], term);
      apart += term * term;
    }
    double together = 0;
    by_partner_.drain([&](NodeId, double sum) { together += sum * sum; });
    return together > apart ? together / apart : 1;
  }

  double test(const Stay& before, const Stay& after) {
    const std::span<const Contact> earlier = contacts_of(before);
    const std::span<const Contact> later = contacts_of(after);
    const std::span<const Contact> both(earlier.data(), earlier.size() + later.size());
    Labels linked;
    for (const Contact& contact : both) {
      const Stay& stay = stays_.all[stays_.of_state[contact.partner]];
      own_links_[stay.node].towards +=
          contact.state < after.begin ? -contact.weight : contact.weight;
      own_links_[stay.node].weight += std::abs(contact.weight);
      linked.push_back(stay.community);
    }
    Random random(after.begin);
    std::vector<double> surpluses;
    for (const Contact& contact : both) {
      // A community that grows draws more of everyone's edges, which is no change of this node.
      double rewired = 0;
      for (int draw = 0; draw < draws; ++draw) {
        const std::uint64_t bits = random.next();
        rewired += lean(end_of(pools_[contact.layer].draw(bits), contact.end, bits), before, after);
      }
      surpluses.push_back(contact.weight *
                          (lean(contact.partner, before, after) - rewired / draws));
    }
    for (const Contact& contact : both) own_links_[states_.owners[contact.partner]] = {};

    std::sort(linked.begin(), linked.end());
    const auto communities = std::unique(linked.begin(), linked.end()) - linked.begin();
    const double choices =
        (states_.state_count(after.node) - 1) * std::max(static_cast<double>(communities) - 1, 1.0);
    const double repeats = repetition(both, surpluses, later.size());
    const double tail = permutation_tail(std::move(surpluses), later.size());
    return std::min(choices * widened_tail(tail, repeats), 1.0);
  }

  const States& states_;
  Stays stays_;
  /// In order of state.
  std::vector<Contact> contacts_;
  /// The edges of each layer that has a contact.
  std::vector<EdgePool> pools_;
  std::vector<OwnLinks> own_links_;
  Tally by_partner_;
};

}  // namespace dhnet::detail
