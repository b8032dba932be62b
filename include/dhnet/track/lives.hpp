#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "dhnet/network/history.hpp"

namespace dhnet {

/// When a community was there, and where it came from and went. "More than half of its members"
/// leaves out those that are in one snapshot only, as events are, provided that two others move.
struct Life {
  /// A time in which it had merged into another community, before it came back.
  struct Pause {
    Snapshot last = 0;          ///< Its last snapshot before.
    Community merged_into = 0;  ///< Where more than half of its members then went.
    Snapshot back = 0;          ///< Its first snapshot after.
    Community split_from = 0;   ///< Where more than half of its members then came from.
  };

  Community community = 0;          ///< Its number.
  std::size_t nodes = 0;            ///< The nodes that were ever in it.
  std::optional<Snapshot> birth{};  ///< Its first snapshot. None if no member has a timed edge.
  std::optional<Snapshot> end{};    ///< Its last snapshot.
  /// The community that it split from: more than half of its first members came from there.
  std::optional<Community> split_from{};
  /// The community that it merged into: more than half of its last members went there.
  std::optional<Community> merged_into{};
  /// In order of time.
  std::vector<Pause> pauses{};
};

namespace detail {

/// A community's members in one snapshot, by the other community that they were in before or next.
struct Moment {
  std::size_t members = 0;
  /// Those that are in some other snapshot too.
  std::size_t lasting = 0;
  std::map<Community, std::size_t> origins;
  std::map<Community, std::size_t> destinations;

  [[nodiscard]] std::optional<Community> origin() const { return majority(origins); }
  [[nodiscard]] std::optional<Community> destination() const { return majority(destinations); }

 private:
  [[nodiscard]] std::optional<Community> majority(
      const std::map<Community, std::size_t>& counts) const {
    for (const auto& [community, count] : counts) {
      if (2 * count > (count > 1 ? lasting : members)) return community;
    }
    return std::nullopt;
  }
};

/// `snapshots` are those of the whole history.
inline void add_events(Life& life, const std::map<Snapshot, Moment>& moments,
                       const std::set<Snapshot>& snapshots) {
  for (const auto& [snapshot, moment] : moments) {
    if (!life.end) {
      life.birth = snapshot;
      life.split_from = moment.origin();
    } else if (life.merged_into && *snapshots.upper_bound(*life.end) < snapshot) {
      if (const auto origin = moment.origin())
        life.pauses.push_back({*life.end, *life.merged_into, snapshot, *origin});
    }
    life.end = snapshot;
    life.merged_into = moment.destination();
  }
}

}  // namespace detail

/// The life of each community in a history, in order of number.
inline std::vector<Life> lives(const History& history) {
  struct Census {
    std::size_t nodes = 0;
    std::optional<NodeId> last_node;
    std::map<Snapshot, detail::Moment> moments;
  };
  std::map<Community, Census> all;
  std::set<Snapshot> snapshots;
  for (std::size_t at = 0; at < history.size(); ++at) {
    const Membership& now = history[at];
    Census& own = all[now.community];
    own.nodes += static_cast<std::size_t>(own.last_node != now.node);
    own.last_node = now.node;
    if (!now.snapshot) continue;
    snapshots.insert(*now.snapshot);
    detail::Moment& moment = own.moments[*now.snapshot];
    ++moment.members;
    const auto is_own = [&](std::size_t other) {
      return other < history.size() && history[other].node == now.node;
    };
    moment.lasting += static_cast<std::size_t>(is_own(at - 1) || is_own(at + 1));
    const auto count = [&](std::size_t other, std::map<Community, std::size_t>& counts) {
      if (is_own(other) && history[other].community != now.community)
        ++counts[history[other].community];
    };
    count(at - 1, moment.origins);
    count(at + 1, moment.destinations);
  }
  std::vector<Life> found;
  for (const auto& [community, census] : all)
    detail::add_events(found.emplace_back(Life{community, census.nodes}), census.moments,
                       snapshots);
  return found;
}

}  // namespace dhnet
