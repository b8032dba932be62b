#pragma once

// The changes of a history, as lone moves and as groups that move together.

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

using Changes = std::vector<AssessedChange>;

inline std::size_t count_sure(const Changes& list) {
  return static_cast<std::size_t>(
      std::count_if(list.begin(), list.end(), [](const auto& change) { return change.sure; }));
}

class Moves {
 public:
  /// In order of node and snapshot.
  const Changes& all;
  /// The surest come first, in each list and among the groups.
  Changes lone;
  std::vector<Changes> groups;

  explicit Moves(const Findings& found) : all(found.changes), data_(found.data) {
    for (const AssessedChange& change : all) {
      if (!change.group) {
        lone.push_back(change);
        continue;
      }
      groups.resize(std::max(groups.size(), *change.group + 1));
      groups[*change.group].push_back(change);
    }
    const auto surest_first = [](Changes& list) {
      std::stable_sort(list.begin(), list.end(), [](auto& a, auto& b) { return a.p < b.p; });
    };
    surest_first(lone);
    std::for_each(groups.begin(), groups.end(), surest_first);
    std::stable_sort(groups.begin(), groups.end(), [](const Changes& a, const Changes& b) {
      return std::pair(count_sure(a), a.size()) > std::pair(count_sure(b), b.size());
    });
  }

  [[nodiscard]] std::size_t movers() const {
    std::size_t count = 0;
    for (std::size_t at = 0; at < all.size(); ++at)
      count += static_cast<std::size_t>(at == 0 || all[at - 1].node != all[at].node);
    return count;
  }

  /// Counts the lone moves and the groups apart, and says how many of the changes are sure.
  [[nodiscard]] std::string describe() const {
    std::size_t sure_groups = 0;
    for (const Changes& members : groups) sure_groups += static_cast<std::size_t>(members[0].sure);
    const std::string alone =
        concat(counted(lone.size(), "lone move"), ", ", grouped(count_sure(lone)), " sure");
    const std::string together = concat(counted(groups.size(), "group move"), ", ",
                                        grouped(sure_groups), " with sure members");
    return concat(alone, "; ", groups.empty() ? "no group moves together" : together, ". ",
                  count_sure(all) == 0
                      ? "Nodes that never move would show as much by chance."
                      : "Sure means that the node's own edges show the move beyond chance.");
  }

  [[nodiscard]] Rows lone_rows(std::size_t most, const Mention& mention = by_number) const {
    Rows rows{{"surest lone moves", "type", "when", "from", "to", "p", "sure"}};
    for (const AssessedChange& change : at_most(lone, most)) {
      rows.push_back({shortened(name_of(change), 40), shortened(type_of(change), 20),
                      data_.timeline.label(change.snapshot), mention(change.from),
                      mention(change.to), rounded(change.p, 2), change.sure ? "yes" : "no"});
    }
    return rows;
  }

  [[nodiscard]] Rows group_rows(std::size_t most, const Mention& mention = by_number) const {
    Rows rows{{"surest members of groups", "group", "when", "from", "to", "nodes", "sure"}};
    for (const Changes& members : at_most(groups, most)) {
      const AssessedChange& change = members[0];
      rows.push_back({concat(shortened(name_of(change), 24), "; ",
                             shortened(name_of(members[1]), 24), "; ..."),
                      concat(change.group.value()), data_.timeline.label(change.snapshot),
                      mention(change.from), mention(change.to), grouped(members.size()),
                      grouped(count_sure(members))});
    }
    return rows;
  }

  [[nodiscard]] std::string name_of(const Change& change) const {
    return data_.names.of(data_.network, change.node);
  }
  [[nodiscard]] std::string type_of(const Change& change) const {
    return data_.network.type_name(data_.network.type_of(change.node));
  }

 private:
  const Dataset& data_;
};

}  // namespace dhnet::detail::report
