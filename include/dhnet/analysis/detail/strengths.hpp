#pragma once

// A node's strength in a community is its links to that community over those of the average member
// of its own type. A genre has a thousand times the links of a user, so no other type will do.

#include <map>
#include <utility>
#include <vector>

#include "dhnet/analysis/detail/community_links.hpp"

namespace dhnet::detail {

class Strengths : public CommunityLinks {
 public:
  std::vector<TypeId> types;

  Strengths(const Network& network, std::span<const Community> labels, const Objective& objective)
      : CommunityLinks(network, labels, objective, "--overlap"),
        inner_(network.type_count()),
        all_(network.type_count()) {
    for (NodeId node = 0; node < labels.size(); ++node) {
      const TypeId type = types.emplace_back(network.type_of(node));
      const Community own = partition.labels[node];
      double& inner = own_links_.emplace_back();
      double all = 0;
      for_each_community(node, [&](Community community, double weight) {
        all += weight;
        if (community == own) inner = weight;
      });
      members_[{own, type}].add(inner);
      inner_[type].add(inner);
      all_[type].add(all);
    }
  }

  /// Calls visit(community, strength) for the node's own community, and then for each other that it
  /// has links to, by compact label.
  template <class Visit>
  void for_each(NodeId node, const Visit& visit) {
    const Community own = partition.labels[node];
    // Where no member of its type has a link inside, each is the average one.
    const double usual = members_[{own, types[node]}].value();
    visit(own, usual > 0 ? own_links_[node] / usual : 1);
    for_each_community(node, [&](Community community, double weight) {
      if (community != own && weight > 0)
        visit(community, weight / yardstick(community, types[node]));
    });
  }

 private:
  struct Mean {
    double sum = 0;
    double count = 0;

    void add(double value) {
      sum += value;
      ++count;
    }
    [[nodiscard]] double value() const { return sum / count; }
  };

  /// Where a community has no such member to go by, the type's nodes elsewhere stand in.
  [[nodiscard]] double yardstick(Community community, TypeId type) const {
    const auto found = members_.find({community, type});
    if (found != members_.end() && found->second.sum > 0) return found->second.value();
    return (inner_[type].sum > 0 ? inner_ : all_)[type].value();
  }

  /// Each node's links to its own community.
  std::vector<double> own_links_;
  /// Of the links that stay inside, by community and type, and by type alone. Then of all links.
  std::map<std::pair<Community, TypeId>, Mean> members_;
  std::vector<Mean> inner_;
  std::vector<Mean> all_;
};

}  // namespace dhnet::detail
