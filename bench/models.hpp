#pragma once

#include <dhnet/simulate.hpp>
#include <vector>

namespace bench {

/// One static graph with mean degree 20, and 60% of its edges within communities.
inline dhnet::Dhsbm plain_model(dhnet::NodeId nodes, int communities) {
  const double density = 20.0 / nodes;
  const std::vector<double> shares(static_cast<std::size_t>(communities), 1.0 / communities);
  const auto theta =
      dhnet::planted_theta(communities, density * (0.4 + 0.6 * communities), density * 0.4);
  return {{{"node", nodes, shares}}, {{0, 0, theta, 0, false}}};
}

/// Two types in 20 snapshots, with about `fill` × n² edges in all.
inline dhnet::Dhsbm typed_model(dhnet::NodeId nodes, double fill) {
  const std::vector<double> shares(5, 0.2);
  const double density = 2 * fill / 20;
  const auto theta = dhnet::planted_theta(5, 1.8 * density, 0.8 * density);
  return {{{"user", nodes / 2, shares}, {"item", nodes / 2, shares}},
          {{0, 0, theta}, {1, 1, theta}, {0, 1, theta}},
          20};
}

}  // namespace bench
