#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "dhnet/track/detail/change_test.hpp"
#include "dhnet/track/score.hpp"

namespace dhnet {
namespace detail {

/// How many nodes make one kind of change in each snapshot in which any does.
using Traffic = std::map<Snapshot, std::size_t>;

/// Whether so many of one change at once are an event. In a large network some nodes make each
/// change all the time, so the count must also be far above the median of the other snapshots.
inline bool is_event(const Traffic& traffic, Snapshot snapshot, std::size_t snapshots) {
  constexpr std::size_t least_nodes = 5;
  constexpr double event_z = 4;
  const std::size_t count = traffic.at(snapshot);
  if (count < least_nodes) return false;
  // No change can lie in the first snapshot.
  const std::size_t others = snapshots - 2;
  if (2 * (traffic.size() - 1) <= others) return true;
  std::vector<std::size_t> counts;
  for (const auto& [when, nodes] : traffic) {
    if (when != snapshot) counts.push_back(nodes);
  }
  const auto median = counts.begin() + static_cast<std::ptrdiff_t>(others / 2);
  std::nth_element(counts.begin(), median, counts.end(), std::greater<>());
  const auto usual = static_cast<double>(*median);
  return static_cast<double>(count) > usual + event_z * std::sqrt(usual);
}

inline void number_groups(std::vector<AssessedChange>& all, std::size_t snapshots) {
  std::map<std::pair<Community, Community>, Traffic> traffic;
  for (const Change& change : all) ++traffic[{change.from, change.to}][change.snapshot];
  std::map<std::tuple<Snapshot, Community, Community>, std::size_t> groups;
  for (const auto& [route, counts] : traffic) {
    for (const auto& count : counts) {
      if (is_event(counts, count.first, snapshots))
        groups[{count.first, route.first, route.second}] = 0;
    }
  }
  std::size_t next = 0;
  for (auto& group : groups) group.second = next++;
  for (AssessedChange& change : all) {
    const auto group = groups.find({change.snapshot, change.from, change.to});
    if (group != groups.end()) change.group = group->second;
  }
}

/// The rule of Benjamini and Hochberg. Each node that could have changed, and did not, is a test
/// too.
inline void mark_sure(std::vector<AssessedChange>& all, const States& states) {
  constexpr double false_share = 0.05;
  double tests = 0;
  for (NodeId node = 0; node <= states.owners.back(); ++node)
    tests += static_cast<double>(states.state_count(node) > 1);
  std::vector<double> rising;
  for (std::size_t at = 0; at < all.size(); ++at) {
    tests += static_cast<double>(at > 0 && all[at - 1].node == all[at].node);
    rising.push_back(all[at].p);
  }
  std::sort(rising.begin(), rising.end());
  while (!rising.empty() &&
         rising.back() > false_share * static_cast<double>(rising.size()) / tests)
    rising.pop_back();
  for (AssessedChange& change : all) change.sure = !rising.empty() && change.p <= rising.back();
}

}  // namespace detail

/// The changes() of a history, each with its evidence and its group. An entry in a snapshot in
/// which its node has no timed edge is left out. Throws Error as history_score() does.
inline std::vector<AssessedChange> assess_changes(const Network& network, const History& history,
                                                  const Objective& objective = {}) {
  const detail::States states(network);
  Labels labels = detail::unit_labels(network, states, history);
  std::vector<AssessedChange> all;
  for (const Change& change : changes(states.history(labels))) all.push_back({change});
  if (all.empty()) return all;
  detail::compact(labels);
  const std::vector<double> evidence = detail::ChangeTest(states, labels, objective).run();
  for (std::size_t at = 0; at < all.size(); ++at) all[at].p = evidence[at];
  detail::mark_sure(all, states);
  detail::number_groups(all, network.snapshots().size());
  return all;
}

}  // namespace dhnet
