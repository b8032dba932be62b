#pragma once

// Strength alone would make members of many nodes in a noisy network, where a third of a member's
// links is no more than chance. So a node must also have far more links than the background gives.
// That depends on who is shared, since their links are no noise. Each is found from the other in
// turn, beginning with all that are strong enough.

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "dhnet/analysis/detail/background.hpp"
#include "dhnet/network/labels.hpp"
#include "dhnet/optimize/search/evidence/evidence.hpp"

namespace dhnet {
namespace detail {

class OverlapFinder {
 public:
  OverlapFinder(const Network& network, std::span<const Community> labels,
                const Objective& objective)
      : nodes_(network, labels, objective),
        background_(nodes_, network.type_count()),
        volumes_(nodes_.partition.size()),
        counts_(nodes_.partition.size()),
        units_(network.type_count()) {
    for (NodeId node = 0; node < labels.size(); ++node) {
      nodes_.for_each(node, [&](Community community, double strength) {
        if (community == home(node) || strength >= least_strength)
          claims_.push_back({community, strength});
      });
      std::sort(claims_.begin() + static_cast<std::ptrdiff_t>(starts_.back()) + 1, claims_.end(),
                [](const Claim& a, const Claim& b) { return a.community < b.community; });
      starts_.push_back(claims_.size());
      for (const Background::Side& side : background_.sides(node)) {
        volumes_[home(node)] += side.weight;
        volume_ += side.weight;
      }
    }
  }

  Affiliations run() {
    // In a small network, the friends of one shared node could be all that the background has.
    revise([&](NodeId, const Claim& claim) { return counts_[claim.community] > 0; });
    for (int lap = 0; judge_all(lap < open_laps); ++lap) {
    }
    Affiliations all;
    for (NodeId node = 0; node < nodes_.types.size(); ++node) {
      const auto others = std::ssize(all) + 1;
      for (std::size_t at = starts_[node]; at < starts_[node + 1]; ++at) {
        const Claim& claim = claims_[at];
        if (claim.holds)
          all.push_back({node, nodes_.partition.numbers[claim.community], claim.strength});
      }
      std::stable_sort(all.begin() + others, all.end(),
                       [](const auto& a, const auto& b) { return a.strength > b.strength; });
    }
    return all;
  }

 private:
  /// A third, less what rounding may take from exactly that.
  static constexpr double least_strength = 1.0 / 3 - 1e-12;
  /// With thousands of links any surplus is beyond chance, so it must be large too.
  static constexpr double least_ratio = 2;
  /// Strengths that differ by less do not say at which end of a link the guest is.
  static constexpr double clear_lead = 2;
  /// Chance may give this share of the nodes a further community, or this share of all further
  /// memberships if that is more.
  static constexpr double false_nodes = 0.01;
  static constexpr double false_memberships = 0.1;
  /// After so many laps a claim that has failed stays out, so that the laps end.
  static constexpr int open_laps = 4;

  /// That a node belongs to a community. A node's first is to its own.
  struct Claim {
    Community community;
    double strength;
    bool holds = true;
  };

  [[nodiscard]] Community home(NodeId node) const { return nodes_.partition.labels[node]; }

  /// The node's claim to another community than its own, or null.
  [[nodiscard]] const Claim* find(NodeId node, Community community) const {
    const Claim* end = claims_.data() + starts_[node + 1];
    const Claim* found =
        std::partition_point(claims_.data() + starts_[node] + 1, end,
                             [&](const Claim& own) { return own.community < community; });
    return found != end && found->community == community ? found : nullptr;
  }

  /// The chance of so many links, by the likelihood ratio of a Poisson count.
  static double tail(double count, double expected) {
    if (!(count >= least_ratio * expected && count - 0.5 > expected)) return 1;
    count -= 0.5;
    return normal_tail(
        std::sqrt(2 * std::max(count * std::log(count / expected) - count + expected, 0.0)));
  }

  /// Counts a node's links by community. One whose other end is clearly the stronger guest is that
  /// end's doing: those who meet a shared node do not all belong to its other community.
  void count_links(NodeId node) {
    for (const Background::Side& side : background_.sides(node)) units_[side.type] = side.unit;
    for (const Entry<double>& link : nodes_.links[node]) {
      const Claim* own = find(node, home(link.index));
      if (own == nullptr || link.value == 0) continue;
      const Claim* theirs = find(link.index, home(node));
      if (theirs == nullptr || !theirs->holds || theirs->strength <= clear_lead * own->strength)
        counts_.add(own->community, link.value / units_[nodes_.types[link.index]]);
    }
  }

  /// Judges all claims by those of the last lap, and returns whether any verdict changed.
  bool judge_all(bool open) {
    std::vector<bool> shared(nodes_.types.size());
    double further = 0;
    for (NodeId node = 0; node < shared.size(); ++node) {
      for (std::size_t at = starts_[node] + 1; at < starts_[node + 1]; ++at) {
        shared[node] = shared[node] || claims_[at].holds;
        further += static_cast<double>(claims_[at].holds);
      }
    }
    background_.fit(shared);
    const double error =
        std::max(false_nodes, false_memberships * further / static_cast<double>(shared.size()));
    return revise([&](NodeId node, const Claim& claim) {
      // The other communities share a node's error by their size.
      const double share = volumes_[claim.community] / (volume_ - volumes_[home(node)]);
      return (open || claim.holds) &&
             tail(counts_[claim.community], background_.expected(node, claim.community)) <=
                 std::min(error * share, 0.5);
    });
  }

  /// Asks holds(node, claim) of each further claim, with the node's links counted. The verdicts
  /// take effect together. Returns whether any changed.
  template <class Holds>
  bool revise(const Holds& holds) {
    std::vector<std::size_t> changed;
    for (NodeId node = 0; node < nodes_.types.size(); ++node) {
      if (starts_[node] + 1 == starts_[node + 1]) continue;
      count_links(node);
      for (std::size_t at = starts_[node] + 1; at < starts_[node + 1]; ++at) {
        if (holds(node, claims_[at]) != claims_[at].holds) changed.push_back(at);
      }
      counts_.clear();
    }
    for (const std::size_t at : changed) claims_[at].holds = !claims_[at].holds;
    return !changed.empty();
  }

  Strengths nodes_;
  Background background_;
  /// Those of a node lie together, in order of community after the first.
  std::vector<Claim> claims_;
  std::vector<std::size_t> starts_{0};
  /// The links of each community's members, and of all.
  std::vector<double> volumes_;
  double volume_ = 0;
  // For the node that is being judged.
  Tally counts_;
  std::vector<double> units_;
};

}  // namespace detail

/// Each node in its own community, and then in each other one to which it has a third of the links
/// of an average member of its type, if that is well beyond chance. It runs no search. Direction
/// and time are ignored. Throws Error for a signed network.
inline Affiliations overlap(const Network& network, std::span<const Community> labels,
                            const Objective& objective = {}) {
  return detail::OverlapFinder(network, labels, objective).run();
}

}  // namespace dhnet
