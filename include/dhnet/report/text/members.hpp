#pragma once

// The members of each community. Where communities change, these are all who were ever in it, and
// each counts by what it added to Q while it was.

#include <map>
#include <unordered_map>
#include <vector>

#include "dhnet/analysis/summary.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

class Members {
 public:
  const Roster roster;

  explicit Members(const Findings& found)
      : roster(roster_of(found)),
        network_(found.data.network),
        groups_(roster.of_members().labels, roster.of_members().size()),
        worth_(worth_under(found.result.objective)) {
    for (Community label = 0; label < groups_.size(); ++label)
      labels_[roster.of_members().numbers[label]] = label;
    if (!found.result.turned_down.empty()) say_ = worth_under(found.result.search_objective);
  }

  [[nodiscard]] std::vector<CommunitySummary> largest(std::size_t count,
                                                      std::size_t leaders) const {
    return summarize_by(network_, roster.of_members(), groups_, worth_, {count, leaders},
                        roster.nodes());
  }

  /// All nodes, from the one that adds most to Q.
  [[nodiscard]] std::vector<NodeId> order() const {
    std::vector<double> sums(network_.node_count());
    for (NodeId member = 0; member < worth_.size(); ++member)
      sums[roster.node(member)] += worth_[member];
    return falling_order(sums);
  }

  /// From the one that adds most to Q.
  [[nodiscard]] std::vector<NodeId> of(Community community) const {
    std::vector<NodeId> own = best_members(members(community), worth_, size(community));
    for (NodeId& member : own) member = roster.node(member);
    return own;
  }

  [[nodiscard]] std::size_t size(Community community) const { return members(community).size(); }

  /// The first of each type among some nodes.
  [[nodiscard]] std::map<TypeId, std::vector<NodeId>> leaders(const std::vector<NodeId>& nodes,
                                                              std::size_t most) const {
    std::map<TypeId, std::vector<NodeId>> by_type;
    for (const NodeId node : nodes) {
      std::vector<NodeId>& own = by_type[network_.type_of(node)];
      if (own.size() < most) own.push_back(node);
    }
    return by_type;
  }

  [[nodiscard]] Namesakes namesakes_of(Community community) const {
    return namesakes(network_, roster, members(community), say_.empty() ? worth_ : say_);
  }

 private:
  [[nodiscard]] std::vector<double> worth_under(const Objective& objective) const {
    std::vector<double> parts = node_parts(roster.units, roster.of_units, objective);
    if (roster.nodes().empty()) return parts;
    std::vector<double> sums(roster.nodes().size());
    for (NodeId unit = 0; unit < parts.size(); ++unit) sums[roster.member(unit)] += parts[unit];
    return sums;
  }

  [[nodiscard]] std::span<const NodeId> members(Community community) const {
    const auto found = labels_.find(community);
    return found == labels_.end() ? std::span<const NodeId>() : groups_[found->second];
  }

  const Network& network_;
  Groups groups_;
  std::vector<double> worth_;
  /// The same under the search's says, if those differ. A stray column then names nothing.
  std::vector<double> say_;
  std::unordered_map<Community, Community> labels_;
};

}  // namespace dhnet::detail::report
