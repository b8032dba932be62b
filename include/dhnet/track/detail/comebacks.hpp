#pragma once

// Gives a community that merged and parts again its old number. The score cannot do that: a new
// number costs the same changes as an old one, and of two equal parts either may keep the number
// that they shared. So wherever a community is born, it and the one that it left are compared with
// those that have ended.

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/network/detail/partition.hpp"
#include "dhnet/track/detail/states.hpp"

namespace dhnet::detail {

/// Below, a *label* is a community as the search found it, and a *number* is what it is called.
class Comebacks {
 public:
  /// `labels` are those of the units, and compact.
  Comebacks(const States& states, const Labels& labels)
      : states_(states),
        labels_(labels),
        units_of_(labels, labels.size()),
        number_of_(singletons(labels.size())),
        holder_of_(number_of_),
        past_(states.owners.back() + 1) {
    for (NodeId unit = 0; unit < labels.size(); ++unit) {
      if (!states.is_state(unit)) continue;
      const Snapshot now = states.snapshot(unit);
      by_snapshot_[now].push_back(unit);
      auto& [first, last] = spans_.try_emplace(labels[unit], now, now).first->second;
      first = std::min(first, now);
      last = std::max(last, now);
    }
  }

  /// The numbers of the units. Static units keep their labels.
  Labels run() {
    Labels numbers = labels_;
    for (const auto& [now, active] : by_snapshot_) {
      renumber(now, active);
      for (const NodeId state : active) {
        const Community number = numbers[state] = number_of_[labels_[state]];
        if (!was_in(state, number)) past_[states_.owners[state]].push_back(number);
      }
    }
    return numbers;
  }

 private:
  /// The Jaccard index from which a part is the same community. It allows for some turnover.
  static constexpr double least_likeness = 1.0 / 3;

  /// A label, and a number that some of its members have had.
  using Match = std::pair<Community, Community>;

  [[nodiscard]] bool was_in(NodeId state, Community number) const {
    const Labels& past = past_[states_.owners[state]];
    return std::find(past.begin(), past.end(), number) != past.end();
  }

  [[nodiscard]] bool is_first(NodeId state) const {
    return state == states_.first_unit(states_.owners[state]);
  }

  [[nodiscard]] bool is_free(Community number, Snapshot now) const {
    return holder_of_[number] == unlabelled || spans_.at(holder_of_[number]).second < now;
  }

  /// The labels that are born now, and those that their members left.
  [[nodiscard]] std::set<Community> parts_at(Snapshot now,
                                             const std::vector<NodeId>& active) const {
    std::set<Community> parts;
    for (const NodeId state : active) {
      if (!is_first(state) && spans_.at(labels_[state]).first == now)
        parts.insert({labels_[state], labels_[state - 1]});
    }
    return parts;
  }

  /// How like each part's active members are to the active nodes that have had each number.
  [[nodiscard]] std::map<Match, double> likenesses(const std::set<Community>& parts,
                                                   const std::vector<NodeId>& active) const {
    std::map<Match, double> shared;
    std::map<Community, double> members;
    std::map<Community, double> veterans;
    for (const NodeId state : active) {
      const bool in_part = parts.contains(labels_[state]);
      if (in_part) ++members[labels_[state]];
      for (const Community number : past_[states_.owners[state]]) {
        ++veterans[number];
        if (in_part) ++shared[{labels_[state], number}];
      }
    }
    for (auto& [match, count] : shared)
      count /= members[match.first] + veterans[match.second] - count;
    return shared;
  }

  /// To renumber a label is a change for all who stay in it, also for those who are not active now.
  /// Most of them must then be going back.
  [[nodiscard]] bool most_go_back(Match match, Snapshot now) const {
    std::ptrdiff_t balance = 0;
    for (const NodeId state : units_of_[match.first]) {
      if (states_.is_state(state) && !is_first(state) && labels_[state - 1] == match.first &&
          states_.snapshot(state - 1) < now && states_.snapshot(state) >= now)
        balance += was_in(state, match.second) ? 1 : -1;
    }
    return balance >= 0;
  }

  void renumber(Snapshot now, const std::vector<NodeId>& active) {
    std::set<Community> parts = parts_at(now, active);
    if (parts.empty()) return;
    const std::map<Match, double> all = likenesses(parts, active);
    std::vector<std::pair<Match, double>> offers(all.begin(), all.end());
    std::stable_sort(offers.begin(), offers.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    // The second lap hands on the numbers that the first set free.
    for (int lap = 0; lap < 2; ++lap) {
      for (const auto& [match, likeness] : offers) {
        const auto [label, number] = match;
        if (likeness < least_likeness || !parts.contains(label)) continue;
        if (number == number_of_[label]) parts.erase(label);
        if (!is_free(number, now) || !most_go_back(match, now)) continue;
        holder_of_[std::exchange(number_of_[label], number)] = unlabelled;
        holder_of_[number] = label;
        parts.erase(label);
      }
    }
  }

  const States& states_;
  const Labels& labels_;
  Groups units_of_;
  std::map<Snapshot, std::vector<NodeId>> by_snapshot_;
  /// The first and last snapshot of each label.
  std::map<Community, std::pair<Snapshot, Snapshot>> spans_;
  Labels number_of_;
  Labels holder_of_;
  /// The numbers that each node has had so far.
  std::vector<Labels> past_;
};

}  // namespace dhnet::detail
