#pragma once

// Who is in which community, in one form for a partition and for a history. A member is a node in a
// community that it is ever in. Edges join units, and each unit belongs to one member.

#include <optional>
#include <span>
#include <vector>

#include "dhnet/track/score.hpp"

namespace dhnet::detail {

class Roster {
 public:
  /// As States::units, or else the network itself.
  Network units;
  Partition of_units;

  Roster(Network network, std::span<const Community> labels)
      : units(std::move(network)), of_units(labels) {}

  Roster(const Network& network, const History& history)
      : Roster(network, States(network), history) {}

  /// Members are in order of node. Its compact labels are those of `of_units`.
  [[nodiscard]] const Partition& of_members() const {
    return of_members_ ? *of_members_ : of_units;
  }

  /// By the communities' own numbers.
  [[nodiscard]] Labels labels_of_units() const {
    Labels labels;
    for (const Community label : of_units.labels) labels.push_back(of_units.numbers[label]);
    return labels;
  }

  [[nodiscard]] NodeId member(NodeId unit) const { return of_members_ ? members_[unit] : unit; }
  [[nodiscard]] NodeId node(NodeId member) const { return of_members_ ? nodes_[member] : member; }

  /// The node of each member, or nothing where each is its own.
  [[nodiscard]] std::span<const NodeId> nodes() const { return nodes_; }

 private:
  Roster(const Network& network, const States& states, const History& history)
      : Roster(states.units, unit_labels(network, states, history)) {
    std::vector<NodeId> last_member(of_units.size(), unlabelled);
    Labels labels;
    for (NodeId unit = 0; unit < states.owners.size(); ++unit) {
      NodeId& last = last_member[of_units.labels[unit]];
      if (last == unlabelled || nodes_[last] != states.owners[unit]) {
        last = static_cast<NodeId>(nodes_.size());
        nodes_.push_back(states.owners[unit]);
        labels.push_back(of_units.numbers[of_units.labels[unit]]);
      }
      members_.push_back(last);
    }
    of_members_.emplace(labels);
  }

  std::optional<Partition> of_members_;
  std::vector<NodeId> members_;
  std::vector<NodeId> nodes_;
};

}  // namespace dhnet::detail
