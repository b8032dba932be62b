#pragma once

// The summary of dhnet assign.

#include <algorithm>
#include <ostream>

#include "dhnet/report/text/summary.hpp"

namespace dhnet {

DHNET_ENTRY void write_summary(std::ostream& out, const AssignFindings& findings, std::size_t top) {
  using detail::counted, detail::grouped, detail::percent, detail::shortened;
  const Dataset& data = findings.data;
  const std::vector<Placement>& all = findings.placements;
  std::size_t placed = 0;
  std::size_t unlinked = 0;
  for (const Placement& own : all) {
    placed += static_cast<std::size_t>(own.community != unlabelled);
    unlinked += static_cast<std::size_t>(own.links == 0);
  }
  detail::report::print_input(out, data);
  out << "\nPlaced " << grouped(placed) << " of " << counted(all.size(), "newcomer") << ".\n";
  if (unlinked > 0) out << "Without a link to a known node: " << grouped(unlinked) << ".\n";
  if (placed + unlinked < all.size())
    out << "With only links that oppose, or that have no say: "
        << grouped(all.size() - placed - unlinked) << ".\n";
  detail::report::Rows rows{
      {"newcomer", "type", "community", "links", "share", "second", "second share"}};
  for (const auto& [node, community, links, tie] : detail::report::at_most(all, top)) {
    const bool first = community != unlabelled;
    const bool second = tie.second != unlabelled;
    rows.push_back({shortened(data.names.of(data.network, node), 40),
                    shortened(data.network.type_name(data.network.type_of(node)), 20),
                    first ? detail::concat(community) : "none", grouped(links),
                    first ? percent(tie.share, 1) : "-", second ? detail::concat(tie.second) : "-",
                    second ? percent(tie.second_share, 1) : "-"});
  }
  if (rows.size() == 1) return;
  detail::report::print_table(out << '\n', rows);
  if (top < all.size()) out << "  ... and " << grouped(all.size() - top) << " more\n";
}

}  // namespace dhnet
