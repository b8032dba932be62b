#pragma once

// The changes of a history, as lone moves and as groups that move together.

#include <algorithm>
#include <dhnet/track.hpp>
#include <span>
#include <string>
#include <vector>

#include "cli/job.hpp"

namespace cli {

/// A table's cells, from the headings down.
using Rows = std::vector<std::vector<std::string>>;

class Moves {
 public:
  /// In order of node and snapshot.
  std::vector<dhnet::AssessedChange> all;

  Moves(const dhnet::Dataset& data, const dhnet::Tracking& tracking)
      : all(dhnet::assess_changes(data.network, tracking.history, tracking.objective)),
        data_(data) {
    for (const dhnet::AssessedChange& change : all) {
      if (!change.group) {
        lone_.push_back(change);
        continue;
      }
      groups_.resize(std::max(groups_.size(), *change.group + 1));
      groups_[*change.group].push_back(change);
    }
    const auto surest_first = [](List& list) {
      std::stable_sort(list.begin(), list.end(), [](auto& a, auto& b) { return a.p < b.p; });
    };
    surest_first(lone_);
    std::for_each(groups_.begin(), groups_.end(), surest_first);
    std::stable_sort(groups_.begin(), groups_.end(), [](const List& a, const List& b) {
      return std::pair(count_sure(a), a.size()) > std::pair(count_sure(b), b.size());
    });
  }

  [[nodiscard]] std::size_t lone_count() const { return lone_.size(); }
  [[nodiscard]] std::size_t group_count() const { return groups_.size(); }

  [[nodiscard]] std::size_t movers() const {
    std::size_t count = 0;
    for (std::size_t at = 0; at < all.size(); ++at)
      count += static_cast<std::size_t>(at == 0 || all[at - 1].node != all[at].node);
    return count;
  }

  /// Counts the lone moves and the groups apart, and says how many of the changes are sure.
  [[nodiscard]] std::string describe() const {
    std::size_t sure_groups = 0;
    for (const List& members : groups_) sure_groups += static_cast<std::size_t>(members[0].sure);
    const std::string lone = concat(common::counted(lone_.size(), "lone move"), ", ",
                                    common::grouped(count_sure(lone_)), " sure");
    const std::string groups = concat(common::counted(groups_.size(), "group move"), ", ",
                                      common::grouped(sure_groups), " with sure members");
    return concat(lone, "; ", groups_.empty() ? "no group moves together" : groups, ". ",
                  count_sure(all) == 0
                      ? "Nodes that never move would show as much by chance."
                      : "Sure means that the node's own edges show the move beyond chance.");
  }

  [[nodiscard]] Rows lone_rows(std::size_t most) const {
    Rows rows{{"surest lone moves", "type", "when", "from", "to", "p", "sure"}};
    for (const dhnet::AssessedChange& change : first(lone_, most)) {
      rows.push_back({common::shortened(name_of(change), 40),
                      common::shortened(type_of(change), 20), data_.timeline.label(change.snapshot),
                      concat(change.from), concat(change.to), common::rounded(change.p, 2),
                      change.sure ? "yes" : "no"});
    }
    return rows;
  }

  [[nodiscard]] Rows group_rows(std::size_t most) const {
    Rows rows{{"surest members of groups", "group", "when", "from", "to", "nodes", "sure"}};
    for (const List& members : first(groups_, most)) {
      const dhnet::AssessedChange& change = members[0];
      rows.push_back({concat(common::shortened(name_of(change), 24), "; ",
                             common::shortened(name_of(members[1]), 24), "; ..."),
                      concat(change.group.value()), data_.timeline.label(change.snapshot),
                      concat(change.from), concat(change.to), common::grouped(members.size()),
                      common::grouped(count_sure(members))});
    }
    return rows;
  }

  /// Lists all groups, and the `most` surest lone moves.
  [[nodiscard]] Json json(std::size_t most) const {
    const auto with_route = [&](Json entry, const dhnet::Change& change) {
      entry.update({{"snapshot", data_.timeline.label(change.snapshot)},
                    {"from", change.from},
                    {"to", change.to}});
      return entry;
    };
    Json json{{"changes", all.size()},      {"movers", movers()},      {"sure", count_sure(all)},
              {"lone_moves", lone_.size()}, {"surest", Json::array()}, {"groups", Json::array()}};
    for (const dhnet::AssessedChange& change : first(lone_, most)) {
      json["surest"].push_back(with_route({{"type", type_of(change)},
                                           {"name", name_of(change)},
                                           {"p", change.p},
                                           {"sure", change.sure}},
                                          change));
    }
    for (const List& members : groups_) {
      json["groups"].push_back(with_route({{"group", members[0].group.value()},
                                           {"nodes", members.size()},
                                           {"sure", count_sure(members)}},
                                          members[0]));
    }
    return json;
  }

 private:
  using List = std::vector<dhnet::AssessedChange>;

  static std::size_t count_sure(const List& list) {
    return static_cast<std::size_t>(
        std::count_if(list.begin(), list.end(), [](const auto& change) { return change.sure; }));
  }

  template <class Item>
  static std::span<const Item> first(const std::vector<Item>& items, std::size_t most) {
    return {items.data(), std::min(items.size(), most)};
  }

  [[nodiscard]] std::string name_of(const dhnet::Change& change) const {
    return data_.names.of(data_.network, change.node);
  }
  [[nodiscard]] std::string type_of(const dhnet::Change& change) const {
    return data_.network.type_name(data_.network.type_of(change.node));
  }

  const dhnet::Dataset& data_;
  /// The surest come first, in each list and among the groups.
  List lone_;
  std::vector<List> groups_;
};

}  // namespace cli
