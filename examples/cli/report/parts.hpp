#pragma once

// The parts of a community under --depth, as a list that opens.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "cli/findings.hpp"
#include "common/markup.hpp"

namespace cli::report {

class Parts {
 public:
  explicit Parts(const Findings& findings) : findings_(findings) {
    if (!findings.hierarchy) return;
    const auto worth =
        dhnet::node_modularity(findings.network, findings.result.labels, findings.result.objective);
    communities_ = findings.parts_of(common::falling_order(worth), 0);
  }

  [[nodiscard]] common::Markup of(dhnet::Community community) const {
    if (!findings_.hierarchy) return {};
    const common::Markup parts = list(communities_.at(community), concat(community), 1);
    return parts.source().empty()
               ? common::element("p", {{"class", "muted"}}, "No structure inside was found.")
               : parts;
  }

 private:
  // These bound the size of the page.
  static constexpr std::size_t most_parts = 10;
  static constexpr std::size_t most_levels = 2;
  static constexpr std::size_t most_names = 4;

  [[nodiscard]] common::Markup list(const std::vector<dhnet::NodeId>& nodes,
                                    const std::string& path, std::size_t level) const {
    using common::element;
    const auto parts = findings_.parts_of(nodes, level);
    if (parts.empty() || level > most_levels) return {};
    common::Markup items;
    for (const auto& [number, members] : parts) {
      if (number == most_parts) {
        items +=
            element("li", {}, concat("… and ", grouped(parts.size() - most_parts), " smaller"));
        break;
      }
      std::string names;
      for (const dhnet::NodeId node :
           std::span(members).first(std::min(members.size(), most_names)))
        names += " · " + shortened(findings_.name_of(node), 40);
      const std::string own = concat(path, '.', number);
      items += element("li", {}, element("b", {}, own), " ", counted(members.size(), "node"), names,
                       list(members, own, level + 1));
    }
    return element("details", {}, element("summary", {}, counted(parts.size(), "part")),
                   element("ul", {}, items));
  }

  const Findings& findings_;
  /// The members of each, from the one that adds most to Q.
  std::map<dhnet::Community, std::vector<dhnet::NodeId>> communities_;
};

}  // namespace cli::report
