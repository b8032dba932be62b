#pragma once

// The members of each community, and the names that its leaders give it.

#include <map>
#include <string>
#include <vector>

#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

class Members {
 public:
  /// All nodes, from the one that adds most to Q.
  std::vector<NodeId> order;

  explicit Members(const Account& account)
      : order(falling_order(
            node_modularity(account.network, account.result.labels, account.result.objective))),
        account_(account) {
    for (const NodeId node : order) homes_[account.result.labels[node]].push_back(node);
    // A community that is nobody's home still has those who pass through it.
    for (const AssessedChange& change : account.found.changes) {
      for (const Community community : {change.from, change.to}) {
        if (homes_.contains(community)) continue;
        std::vector<NodeId>& own = visitors_[community];
        if (own.empty() || own.back() != change.node) own.push_back(change.node);
      }
    }
  }

  /// In the same order.
  [[nodiscard]] const std::vector<NodeId>& of(Community community) const {
    static const std::vector<NodeId> nobody;
    for (const auto* lists : {&homes_, &visitors_}) {
      if (const auto found = lists->find(community); found != lists->end()) return found->second;
    }
    return nobody;
  }

  [[nodiscard]] std::size_t at_home(Community community) const {
    return homes_.contains(community) ? of(community).size() : 0;
  }

  /// The first of each type among some nodes.
  [[nodiscard]] std::map<TypeId, std::vector<NodeId>> leaders(const std::vector<NodeId>& nodes,
                                                              std::size_t most) const {
    std::map<TypeId, std::vector<NodeId>> by_type;
    for (const NodeId node : nodes) {
      std::vector<NodeId>& own = by_type[account_.network.type_of(node)];
      if (own.size() < most) own.push_back(node);
    }
    return by_type;
  }

  /// A node's name, after its type where it is a mere number.
  [[nodiscard]] std::string called(NodeId node, std::size_t most) const {
    const Network& network = account_.network;
    const std::string name = shortened(account_.name_of(node), most);
    return is_number(node)
               ? concat(shortened(network.type_name(network.type_of(node)), 16), ' ', name)
               : name;
  }

  /// Two leaders of the rarest type, since that is mostly the categories. Words go before numbers.
  [[nodiscard]] const std::string& title(Community community) const {
    const auto [entry, added] = titles_.try_emplace(community);
    if (!added) return entry->second;
    std::pair best(true, std::numeric_limits<NodeId>::max());
    for (const auto& [type, nodes] : leaders(of(community), 2)) {
      const std::pair rank(is_number(nodes[0]), account_.network.node_count(type));
      if (rank >= best) continue;
      best = rank;
      entry->second = called(nodes[0], 32) + (nodes.size() > 1 ? " · " + called(nodes[1], 32) : "");
    }
    return entry->second;
  }

  /// "4 (Drama · Crime)".
  [[nodiscard]] std::string mention(Community community) const {
    const std::string& name = title(community);
    return name.empty() ? concat(community) : concat(community, " (", shortened(name, 36), ')');
  }

 private:
  [[nodiscard]] bool is_number(NodeId node) const {
    const std::string name = account_.name_of(node);
    return !name.empty() && !is_letter(name[0]) && parse<double>(name);
  }

  const Account& account_;
  std::map<Community, std::vector<NodeId>> homes_;
  std::map<Community, std::vector<NodeId>> visitors_;
  mutable std::map<Community, std::string> titles_;
};

}  // namespace dhnet::detail::report
