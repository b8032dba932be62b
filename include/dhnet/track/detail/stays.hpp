#pragma once

// A stay is a run of one node's states in one community. Each knows where its links lead.

#include <algorithm>
#include <cmath>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/model/detail/links.hpp"
#include "dhnet/track/detail/states.hpp"

namespace dhnet::detail {

class Stays {
 public:
  struct Stay {
    NodeId node;
    Community community;
    /// Its states.
    NodeId begin;
    NodeId end;
    /// The sizes of all its links, as they count in Q.
    double weight = 0;
    /// With their signs, for each community that they lead to, in order of number.
    std::vector<Entry<double>> by_community{};

    [[nodiscard]] double weight_to(Community other) const {
      const auto found = std::partition_point(by_community.begin(), by_community.end(),
                                              [&](const auto& sum) { return sum.index < other; });
      return found != by_community.end() && found->index == other ? found->value : 0;
    }
  };

  /// In order of node and time.
  std::vector<Stay> all;
  /// The stay of each state.
  std::vector<NodeId> of_state;

  /// `labels` are those of the units, and compact.
  Stays(const States& states, const Labels& labels, const Objective& objective)
      : of_state(labels.size()) {
    for (NodeId unit = 0; unit < labels.size(); ++unit) {
      if (!states.is_state(unit)) continue;
      const NodeId node = states.owners[unit];
      if (unit == states.first_unit(node) || labels[unit] != labels[unit - 1])
        all.push_back({node, labels[unit], unit, unit});
      ++all.back().end;
      of_state[unit] = static_cast<NodeId>(all.size() - 1);
    }
    const auto links =
        build_links<double>(states.units, matrix_terms(states.units, objective), Diagonal::drop);
    Tally sums(labels.size());
    for (Stay& stay : all) {
      const auto add_links = [&](NodeId unit, double share) {
        for (const Entry<double>& link : links[unit]) {
          sums.add(labels[link.index], share * link.value);
          stay.weight += share * std::abs(link.value);
        }
      };
      for (NodeId state = stay.begin; state < stay.end; ++state) add_links(state, 1);
      // A node's stays share its static links by their lengths.
      const NodeId count = states.state_count(stay.node);
      if (states.has_static_unit(stay.node))
        add_links(states.first_unit(stay.node) + count, 1.0 * (stay.end - stay.begin) / count);
      sums.drain([&](Community community, double sum) {
        stay.by_community.push_back({community, sum});
      });
      std::sort(stay.by_community.begin(), stay.by_community.end(),
                [](const auto& a, const auto& b) { return a.index < b.index; });
    }
  }

  /// Whether a stay follows another of its node, and so begins with a change.
  [[nodiscard]] bool follows(std::size_t stay) const {
    return stay > 0 && stay < all.size() && all[stay - 1].node == all[stay].node;
  }
};

}  // namespace dhnet::detail
