#pragma once

// A newcomer goes where it adds most to Q, which is where it has most links beyond chance. Chance
// comes from the saved answer alone. Taken from the new edges, it would explain all of them.

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "dhnet/place/detail/known.hpp"
#include "dhnet/place/placement.hpp"

namespace dhnet::detail {

class Placer {
 public:
  /// The relations of the new edges that the answer does not have.
  std::vector<std::size_t> strange;

  /// snapshot_of() gives the answer's number for a snapshot of the new edges.
  Placer(const Known& known, const Network& edges,
         const std::function<Snapshot(Snapshot)>& snapshot_of)
      : known_(known),
        edges_(edges),
        labels_(carry_labels(known.nodes, known.labels, edges)),
        place_of_(labels_.size(), unlabelled) {
    for (NodeId node = 0; node < labels_.size(); ++node) {
      if (labels_[node] != unlabelled) continue;
      place_of_[node] = static_cast<NodeId>(placements_.size());
      placements_.push_back({node});
    }
    links_.resize(placements_.size());
    for (std::size_t index = 0; index < edges.relations().size(); ++index)
      add_links(index, snapshot_of);
    // Sums then round alike, whatever else the batch holds.
    for (std::vector<Link>& own : links_) {
      std::sort(own.begin(), own.end(), [](const Link& a, const Link& b) {
        if (a.layer != b.layer) return a.place() < b.place();
        return std::pair(a.end, a.value) < std::pair(b.end, b.value);
      });
    }
  }

  /// In order of node.
  std::vector<Placement> run() {
    for (Placement& own : placements_) own.community = choose(own.node);
    for (const Placement& own : placements_) labels_[own.node] = own.community;
    follow_each_other();
    for (Placement& own : placements_) {
      own.community = labels_[own.node];
      if (own.community != unlabelled) own.tie = tie_of(own.node);
    }
    return std::move(placements_);
  }

 private:
  struct Link {
    NodeId other;
    /// What it adds to L² Q / 2 if it lies inside.
    double value;
    const Chance* chance;
    const EndSums* layer;
    /// Which end of the relation the other node is.
    std::size_t end;

    [[nodiscard]] std::tuple<const Chance*, bool, Snapshot> place() const {
      return {chance, layer == &chance->whole, layer->snapshot};
    }
  };

  struct Match {
    const Chance* chance = nullptr;
    bool flipped = false;
    double polarity = 1;
  };

  /// An arc may stand for an edge, and a sign that is new goes by the part that has the other.
  [[nodiscard]] Match match(std::size_t index) const {
    RelationKind kind = edges_.relations()[index].kind();
    const auto source = known_.nodes.find_type(edges_.type_name(kind.source_type));
    const auto target = known_.nodes.find_type(edges_.type_name(kind.target_type));
    if (!source || !target) return {};
    const bool negative = kind.sign == Sign::negative;
    const auto find = [&](TypeId from, TypeId to, bool directed) -> Match {
      for (const double polarity : {1, -1}) {
        const Sign sign = negative == (polarity > 0) ? Sign::negative : Sign::none;
        if (const Chance* own = known_.find({from, to, kind.name, directed, false, sign}))
          return {own, own->kind.source_type != from, polarity};
      }
      return {};
    };
    Match found = find(*source, *target, kind.directed);
    if (found.chance == nullptr) found = find(*source, *target, false);
    if (found.chance == nullptr && !kind.directed &&
        (find(*source, *target, true).chance != nullptr ||
         find(*target, *source, true).chance != nullptr))
      fail("the answer has ", edges_.whole_label(index),
           " as directed, so its new edges must be directed too");
    return found;
  }

  void add_links(std::size_t index, const std::function<Snapshot(Snapshot)>& snapshot_of) {
    const auto [chance, flipped, polarity] = match(index);
    if (chance == nullptr) return strange.push_back(index);
    const Relation& relation = edges_.relations()[index];
    const RelationKind& kind = relation.kind();
    for (const Layer& layer : relation.layers()) {
      const EndSums& sums =
          kind.timed ? chance->layer_for(snapshot_of(layer.snapshot())) : chance->whole;
      for (std::size_t at = 0; at < layer.edges().size(); ++at) {
        const std::array<NodeId, 2> ends{
            edges_.first_node(kind.source_type) + layer.edges()[at].source,
            edges_.first_node(kind.target_type) + layer.edges()[at].target};
        for (std::size_t end = 0; end < 2 && layer.weight(at) > 0; ++end) {
          const NodeId place = place_of_[ends[1 - end]];
          if (place == unlabelled) continue;
          placements_[place].links += static_cast<std::size_t>(!is_new(ends[end]));
          if (chance->factor == 0 || chance->whole.mass == 0) continue;
          links_[place].push_back(
              {ends[end], polarity * chance->factor * (layer.weight(at) / chance->whole.mass),
               chance, &sums, flipped ? 1 - end : end});
        }
      }
    }
  }

  [[nodiscard]] bool is_new(NodeId node) const { return place_of_[node] != unlabelled; }

  /// By its links to the nodes that have a community so far.
  [[nodiscard]] Community choose(NodeId node) const {
    std::map<Community, double> offers;
    // The sums of the links that chance treats alike.
    std::vector<Link> kinds;
    for (const Link& link : links_[place_of_[node]]) {
      if (link.other == node || labels_[link.other] == unlabelled) continue;
      offers[labels_[link.other]] += link.value;
      if (!kinds.empty() && kinds.back().layer == link.layer && kinds.back().end == link.end) {
        kinds.back().value += link.value;
      } else {
        kinds.push_back(link);
      }
    }
    for (const Link& kind : kinds) {
      for (const Community magnet : kind.chance->magnets[kind.end]) offers[magnet];
    }
    std::optional<std::pair<Community, double>> best;
    for (const auto& [community, linked] : offers) {
      double gain = linked;
      for (const Link& kind : kinds)
        gain -=
            known_.resolution * kind.value * kind.chance->share(*kind.layer, community, kind.end);
      // Where Q would leave it alone, as at a high resolution, a bond is still the best there is.
      if ((linked > 0 || gain > 0) && (!best || gain > best->second)) best = {community, gain};
    }
    return best ? best->first : unlabelled;
  }

  /// Newcomers that are linked choose again in turn, by name, so the order of the rows is no
  /// matter.
  void follow_each_other() {
    constexpr int most_turns = 10;
    std::vector<std::tuple<std::string, std::string, NodeId>> linked;
    const auto to_newcomer = [&](const Link& link) {
      return is_new(link.other) && labels_[link.other] != unlabelled;
    };
    for (const Placement& own : placements_) {
      const std::vector<Link>& links = links_[place_of_[own.node]];
      if (own.community != unlabelled && std::any_of(links.begin(), links.end(), to_newcomer))
        linked.emplace_back(edges_.type_name(edges_.type_of(own.node)), edges_.node_name(own.node),
                            own.node);
    }
    std::sort(linked.begin(), linked.end());
    bool moved = true;
    for (int turn = 0; turn < most_turns && std::exchange(moved, false); ++turn) {
      for (const auto& [type, name, node] : linked) {
        const Community chosen = choose(node);
        moved = std::exchange(labels_[node], chosen) != chosen || moved;
      }
    }
  }

  [[nodiscard]] Tie tie_of(NodeId node) const {
    std::map<Community, double> sums;
    for (const Link& link : links_[place_of_[node]]) {
      if (link.value > 0 && labels_[link.other] != unlabelled)
        sums[labels_[link.other]] += link.value;
    }
    Tie tie{.share = 0};
    for (const auto& [community, sum] : sums) count_tie(tie, labels_[node], community, sum);
    return tie.weight > 0 ? as_shares(tie) : tie;
  }

  const Known& known_;
  const Network& edges_;
  Labels labels_;
  /// For a newcomer, its place in `placements_` and `links_`.
  std::vector<NodeId> place_of_;
  std::vector<Placement> placements_;
  std::vector<std::vector<Link>> links_;
};

}  // namespace dhnet::detail
