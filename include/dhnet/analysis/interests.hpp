#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/network/detail/partition.hpp"

namespace dhnet {

/// The node types that play the parts of the paper's users, businesses and categories.
struct Roles {
  std::string user = "user";          ///< Has friends of its own type, and items.
  std::string item = "item";          ///< Has categories.
  std::string category = "category";  ///< What interests are a distribution over.
};

/// How much of each strategy a prediction takes. Only the proportions matter.
struct Blend {
  double community = 1;  ///< The categories of the items in the friends' communities.
  double naive = 1;      ///< The categories of the friends' own items.
  double global = 1;     ///< The categories of all users' items.
};

namespace detail {

/// For each node of one type, its neighbours of another by their index, with summed weights.
using Neighbours = std::vector<std::map<NodeId, double>>;

inline Neighbours neighbours(const Network& network, TypeId from, TypeId to) {
  Neighbours lists(network.node_count(from));
  for (const Relation& relation : network.relations()) {
    const bool forward = relation.kind().source_type == from && relation.kind().target_type == to;
    const bool backward = relation.kind().source_type == to && relation.kind().target_type == from;
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        if (forward && weight > 0) lists[edge.source][edge.target] += weight;
        if (backward && weight > 0) lists[edge.target][edge.source] += weight;
      });
    }
  }
  return lists;
}

/// Calls visit(category, weight) for each category of each item, with the item's weight.
template <class Visit>
void for_each_category(const std::map<NodeId, double>& items, const Neighbours& categories_of,
                       const Visit& visit) {
  for (const auto& [item, weight] : items) {
    for (const auto& category : categories_of[item]) visit(category.first, weight);
  }
}

}  // namespace detail

/// Predicts what a new user will be interested in from the users that they know. As in the paper,
/// an item has a category or not; the weight of a user's edge to an item counts as so many choices.
class InterestModel {
 public:
  /// Learns from a network and its communities. Throws Error unless some user has an item that has
  /// a category.
  InterestModel(const Network& network, std::span<const Community> labels, const Roles& roles)
      : first_user_(network.first_node(network.type(roles.user))),
        items_of_(detail::neighbours(network, network.type(roles.user), network.type(roles.item))),
        categories_of_(
            detail::neighbours(network, network.type(roles.item), network.type(roles.category))),
        global_(network.node_count(network.type(roles.category))) {
    detail::require_complete(network, labels);
    detail::refuse_signed(network, "predicting interests");
    community_of_.assign(
        labels.begin() + first_user_,
        labels.begin() + first_user_ + network.node_count(network.type(roles.user)));
    for (const auto& items : items_of_) add_categories(items, global_);
    if (!normalize(global_))
      detail::fail("no ", roles.user, " has a ", roles.item, " that has a ", roles.category);
    const NodeId first_item = network.first_node(network.type(roles.item));
    for (NodeId item = 0; item < categories_of_.size(); ++item) {
      for (const auto& category : categories_of_[item]) {
        Profile& profile = profiles_[labels[first_item + item]];
        ++profile.weights[category.first];
        ++profile.total;
      }
    }
  }

  /// A distribution over the categories, by their index within their type, for someone whose
  /// friends have these node ids. A strategy that the friends say nothing about gives the global
  /// one.
  [[nodiscard]] Eigen::VectorXd predict(std::span<const NodeId> friends,
                                        const Blend& blend = {}) const {
    const std::vector<double> own = shares(friends, blend);
    return Eigen::VectorXd::Map(own.data(), std::ssize(own));
  }

  /// @cond
  /// As predict(), for the code behind an entry.
  [[nodiscard]] std::vector<double> shares(std::span<const NodeId> friends,
                                           const Blend& blend) const {
    for (const double part : {blend.community, blend.naive, blend.global})
      detail::require_weight(part, "a part of the blend");
    const double total = blend.community + blend.naive + blend.global;
    if (total == 0) detail::fail("a blend needs a part above 0");
    std::vector<double> naive(global_.size());
    std::vector<double> by_community = naive;
    std::map<Community, double> friends_in;
    for (const NodeId node : friends) {
      if (node - first_user_ >= items_of_.size())
        detail::fail("a friend must be a user, but node ", node, " is not");
      if (blend.naive > 0) add_categories(items_of_[node - first_user_], naive);
      ++friends_in[community_of_[node - first_user_]];
    }
    for (const auto& [community, count] : friends_in) {
      const auto profile = profiles_.find(community);
      if (profile == profiles_.end() || blend.community == 0) continue;
      for (const auto& [category, weight] : profile->second.weights)
        by_community[category] += count * weight / profile->second.total;
    }
    if (!normalize(by_community)) by_community = global_;
    if (!normalize(naive)) naive = global_;
    std::vector<double> blended(global_.size());
    for (std::size_t at = 0; at < blended.size(); ++at)
      blended[at] = (blend.community * by_community[at] + blend.naive * naive[at] +
                     blend.global * global_[at]) /
                    total;
    return blended;
  }
  /// @endcond

 private:
  struct Profile {
    std::map<NodeId, double> weights;
    double total = 0;
  };

  void add_categories(const std::map<NodeId, double>& items, std::vector<double>& sums) const {
    detail::for_each_category(items, categories_of_,
                              [&](NodeId category, double weight) { sums[category] += weight; });
  }

  /// Makes them sum to 1, or returns false if all are 0.
  static bool normalize(std::vector<double>& sums) {
    const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
    if (total == 0) return false;
    for (double& sum : sums) sum /= total;
    return true;
  }

  NodeId first_user_;
  detail::Neighbours items_of_;
  detail::Neighbours categories_of_;
  std::vector<double> global_;
  Labels community_of_;
  std::map<Community, Profile> profiles_;
};

}  // namespace dhnet
