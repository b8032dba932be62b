#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/analysis/detail/trials.hpp"
#include "dhnet/network/degree_filter.hpp"
#include "dhnet/optimize/detect.hpp"

namespace dhnet {

/// The first and the last snapshot of a period.
using Window = std::pair<Snapshot, Snapshot>;

/// One column of the paper's Table 2.
struct PredictionTask {
  Roles roles;                          ///< See Roles.
  Window train;                         ///< Users with an item in it are known.
  Window test;                          ///< Later. The other users with an item in it are new.
  std::vector<MinDegree> min_degree{};  ///< Filters the training network, by its own degrees.
};

/// How well the strategies predicted the new users' interests.
struct PredictionScore {
  /// Mean Jensen-Shannon divergences in nats, from 0 for a perfect prediction to log 2.
  struct Divergence {
    double community = 0;  ///< The paper's strategy.
    double naive = 0;      ///< The paper's naive strategy.
    double global = 0;     ///< The same distribution for everyone.
    double blended = 0;    ///< With `blend`.
  };

  Divergence jsd;                     ///< Over the predicted users, and 0 if there are none.
  Blend blend;                        ///< Fitted on the training period alone. Sums to 1.
  std::size_t predicted = 0;          ///< New users who were scored.
  std::size_t without_friends = 0;    ///< New users who know no known user.
  std::size_t without_interests = 0;  ///< The other new users whose items have no category.
  std::size_t communities = 0;        ///< In the training network.
  double modularity = 0;              ///< Of those communities.
  bool timed_out = false;             ///< Whether the time limit ended the search for them.
};

namespace detail {

class PredictionTest {
 public:
  PredictionTest(const Network& network, const PredictionTask& task, const Options& options)
      : network_(network),
        task_(task),
        options_(options),
        user_(network.type(task.roles.user)),
        item_(network.type(task.roles.item)),
        category_(network.type(task.roles.category)) {
    if (user_ == item_ || item_ == category_ || user_ == category_)
      fail("user, item and category must be three different types");
    if (task.train.first > task.train.second || task.train.second >= task.test.first ||
        task.test.first > task.test.second) {
      fail("each period must begin before it ends, and training must end before the test begins");
    }
    friends_of_ = neighbours(until(task.test.first - 1), user_, user_);
  }

  [[nodiscard]] PredictionScore run() const {
    const std::vector<NodeId> known = users_by_arrival();
    if (known.empty())
      fail("no ", task_.roles.user, " has a timed ", task_.roles.item,
           " edge in the training period");
    std::vector<NodeId> fresh;
    const Neighbours before = items_in(task_.train);
    const Neighbours after = items_in(task_.test);
    for (NodeId user = 0; user < before.size(); ++user) {
      if (before[user].empty() && !after[user].empty()) fresh.push_back(user);
    }
    PredictionScore score;
    const Trials trials = try_users(training_network(known), fresh, task_.test, score);
    score.blend = fit_blend(known);
    score.jsd = {trials.mean_divergence(pure_strategies[0]),
                 trials.mean_divergence(pure_strategies[1]),
                 trials.mean_divergence(pure_strategies[2]), trials.mean_divergence(score.blend)};
    score.predicted = trials.users.size();
    score.without_friends = trials.without_friends;
    score.without_interests = trials.without_interests;
    return score;
  }

 private:
  [[nodiscard]] Network until(Snapshot last) const {
    return select_snapshots(network_, std::numeric_limits<Snapshot>::min(), last);
  }

  /// Static edges belong to no period, so they cannot say who is new.
  [[nodiscard]] Neighbours items_in(Window window) const {
    const Network timed = map_layers(network_, [&](const Relation& relation, const Layer& layer) {
      return relation.kind().timed && layer.snapshot() >= window.first &&
                     layer.snapshot() <= window.second
                 ? layer
                 : Layer();
    });
    return neighbours(timed, user_, item_);
  }

  [[nodiscard]] std::string user_name(NodeId user) const {
    return network_.node_name(network_.first_node(user_) + user);
  }

  [[nodiscard]] std::vector<NodeId> users_by_arrival() const {
    std::map<NodeId, Snapshot> arrivals;
    for (const Relation& relation : network_.relations()) {
      const RelationKind& kind = relation.kind();
      if (!kind.timed ||
          std::minmax(kind.source_type, kind.target_type) != std::minmax(user_, item_))
        continue;
      for (const Layer& layer : relation.layers()) {
        if (layer.snapshot() < task_.train.first || layer.snapshot() > task_.train.second) continue;
        layer.for_each_edge([&](Edge edge, double weight) {
          if (weight == 0) return;
          Snapshot& first = arrivals
                                .try_emplace(kind.source_type == user_ ? edge.source : edge.target,
                                             layer.snapshot())
                                .first->second;
          first = std::min(first, layer.snapshot());
        });
      }
    }
    std::vector<std::tuple<Snapshot, std::string, NodeId>> order;
    for (const auto& [user, snapshot] : arrivals)
      order.emplace_back(snapshot, user_name(user), user);
    std::sort(order.begin(), order.end());
    std::vector<NodeId> users;
    for (const auto& entry : order) users.push_back(std::get<2>(entry));
    return users;
  }

  /// The training period with these users alone. Nodes are sorted by name, since even their order
  /// in the input may depend on later rows.
  [[nodiscard]] Network training_network(std::span<const NodeId> users) const {
    std::vector<bool> allowed(network_.node_count(), true);
    std::fill_n(allowed.begin() + network_.first_node(user_), network_.node_count(user_), false);
    for (const NodeId user : users) allowed[network_.first_node(user_) + user] = true;
    const Network period = filter_edges(
        select_snapshots(network_, task_.train.first, task_.train.second),
        [&](NodeId source, NodeId target) { return allowed[source] && allowed[target]; });
    std::vector<bool> linked(network_.node_count());
    mark_linked(period, linked);
    std::vector<std::tuple<std::string, std::string, NodeId>> order;
    for (NodeId node = 0; node < linked.size(); ++node) {
      if (linked[node])
        order.emplace_back(network_.type_name(network_.type_of(node)), network_.node_name(node),
                           node);
    }
    std::sort(order.begin(), order.end());
    std::vector<NodeId> nodes;
    for (const auto& entry : order) nodes.push_back(std::get<2>(entry));
    return filter_by_degree(induced(period, nodes), task_.min_degree);
  }

  /// The training network's id for each node of a type, or `unlabelled`.
  [[nodiscard]] std::vector<NodeId> ids_in(const Network& training, TypeId type) const {
    const TypeId own = training.type(network_.type_name(type));
    std::vector<NodeId> ids;
    for (NodeId index = 0; index < network_.node_count(type); ++index) {
      ids.push_back(training.find_node(own, network_.node_name(network_.first_node(type) + index))
                        .value_or(unlabelled));
    }
    return ids;
  }

  [[nodiscard]] Trials try_users(const Network& training, std::span<const NodeId> users,
                                 Window window, PredictionScore& score) const {
    for (const std::string& role : {task_.roles.user, task_.roles.item, task_.roles.category}) {
      if (!training.find_type(role)) fail("the training period leaves no ", role, " nodes");
    }
    const Result result = detect(training, options_);
    score.communities = result.communities;
    score.modularity = result.modularity;
    score.timed_out = result.timed_out;
    const InterestModel model(training, result.labels, task_.roles);
    const std::vector<NodeId> user_ids = ids_in(training, user_);
    const std::vector<NodeId> category_ids = ids_in(training, category_);
    const NodeId first_category = training.first_node(training.type(task_.roles.category));
    const bool filtered =
        std::any_of(task_.min_degree.begin(), task_.min_degree.end(),
                    [&](const MinDegree& rule) { return network_.type(rule.type) == category_; });
    const Neighbours items_of = items_in(window);
    const Neighbours categories_of = neighbours(until(window.second), item_, category_);
    Trials trials;
    for (const NodeId user : users) {
      std::vector<NodeId> friends;
      for (const auto& entry : friends_of_[user]) friends.push_back(user_ids[entry.first]);
      std::erase(friends, unlabelled);
      std::map<NodeId, double> actual;
      for_each_category(items_of[user], categories_of, [&](NodeId category, double weight) {
        const bool known = category_ids[category] != unlabelled;
        if (known || !filtered)
          actual[known ? category_ids[category] - first_category : unlabelled] += weight;
      });
      trials.add(model, friends, actual);
    }
    return trials;
  }

  /// A rehearsal within the training period: the last quarter to arrive plays the new users.
  [[nodiscard]] Blend fit_blend(std::span<const NodeId> known) const {
    const std::size_t early = known.size() - known.size() / 4;
    PredictionScore unused;
    try {
      return try_users(training_network(known.first(early)), known.subspan(early), task_.train,
                       unused)
          .best_blend();
    } catch (const Error&) {
      // The options have worked on the whole period, so only too little data can be the cause.
      return Trials().best_blend();
    }
  }

  const Network& network_;
  const PredictionTask& task_;
  const Options& options_;
  TypeId user_;
  TypeId item_;
  TypeId category_;
  Neighbours friends_of_;
};

}  // namespace detail

/// Finds communities in the training period, predicts each new user's distribution over categories
/// from their friends, and scores that against the items that they chose in the test period.
/// Friendships count if they are static or older than the test period.
inline PredictionScore evaluate_prediction(const Network& network, const PredictionTask& task,
                                           const Options& options = {}) {
  detail::refuse_signed(network, "predict");
  return detail::PredictionTest(network, task, options).run();
}

}  // namespace dhnet
