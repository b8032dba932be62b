#pragma once

// The parts of a community under --depth, as a list that opens.

#include <string>
#include <vector>

#include "dhnet/report/html/markup.hpp"
#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

/// The parts that some nodes fall into at a level, each with the leaders of its types.
inline Markup part_list(const Account& account, const Members& members,
                        const std::vector<NodeId>& nodes, const std::string& path,
                        std::size_t level) {
  // These bound the size of the page.
  constexpr std::size_t most_parts = 10;
  constexpr std::size_t most_levels = 2;
  constexpr std::size_t most_types = 4;
  const auto parts = account.parts_of(nodes, level);
  if (parts.empty() || level > most_levels) return {};
  Markup items;
  for (const auto& [number, own] : parts) {
    if (number == most_parts) {
      items += element("li", {}, concat("… and ", grouped(parts.size() - most_parts), " smaller"));
      break;
    }
    const std::string own_path = concat(path, '.', number);
    Markup item = element("b", {}, own_path) += " " + counted(own.size(), "node");
    std::size_t types = 0;
    for (const auto& [type, leaders] : members.leaders(own, 3)) {
      if (++types > most_types) break;
      std::string names;
      for (const NodeId node : leaders)
        names += (names.empty() ? "" : " · ") + called(account.data, node, 32);
      item += element("div", {}, type_dot(type), names);
    }
    items += element("li", {}, item, part_list(account, members, own, own_path, level + 1));
  }
  return element("details", {}, element("summary", {}, counted(parts.size(), "part")),
                 element("ul", {}, items));
}

inline Markup parts_of(const Account& account, Community community) {
  if (!account.found.hierarchy) return {};
  const Members& members = account.members();
  const Markup parts = part_list(account, members, members.of(community), concat(community), 1);
  return parts.source().empty()
             ? element("p", {{"class", "muted"}}, "No structure inside was found.")
             : parts;
}

}  // namespace dhnet::detail::report
