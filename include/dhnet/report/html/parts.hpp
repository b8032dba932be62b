#pragma once

// The parts of a community under --depth, as a list that opens.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/report/html/markup.hpp"
#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

class Parts {
 public:
  explicit Parts(const Account& account) : account_(account) {
    if (!account.found.hierarchy) return;
    const auto worth =
        node_modularity(account.network, account.result.labels, account.result.objective);
    communities_ = account.parts_of(falling_order(worth), 0);
  }

  [[nodiscard]] Markup of(Community community) const {
    if (!account_.found.hierarchy) return {};
    const Markup parts = list(communities_.at(community), concat(community), 1);
    return parts.source().empty()
               ? element("p", {{"class", "muted"}}, "No structure inside was found.")
               : parts;
  }

 private:
  // These bound the size of the page.
  static constexpr std::size_t most_parts = 10;
  static constexpr std::size_t most_levels = 2;
  static constexpr std::size_t most_names = 4;

  [[nodiscard]] Markup list(const std::vector<NodeId>& nodes, const std::string& path,
                            std::size_t level) const {
    const auto parts = account_.parts_of(nodes, level);
    if (parts.empty() || level > most_levels) return {};
    Markup items;
    for (const auto& [number, members] : parts) {
      if (number == most_parts) {
        items +=
            element("li", {}, concat("… and ", grouped(parts.size() - most_parts), " smaller"));
        break;
      }
      std::string names;
      for (const NodeId node : at_most(members, most_names))
        names += " · " + shortened(account_.name_of(node), 40);
      const std::string own = concat(path, '.', number);
      items += element("li", {}, element("b", {}, own), " ", counted(members.size(), "node"), names,
                       list(members, own, level + 1));
    }
    return element("details", {}, element("summary", {}, counted(parts.size(), "part")),
                   element("ul", {}, items));
  }

  const Account& account_;
  /// The members of each, from the one that adds most to Q.
  std::map<Community, std::vector<NodeId>> communities_;
};

}  // namespace dhnet::detail::report
