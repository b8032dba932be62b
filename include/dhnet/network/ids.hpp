#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace dhnet {

/// A node's number. A network numbers its nodes from 0, type after type.
using NodeId = std::uint32_t;

/// A node type's number, from 0 in order of first appearance.
using TypeId = std::uint32_t;

/// Any integer that names a period, such as a year. Only equality and order matter.
using Snapshot = std::int64_t;

/// As EdgeOptions::until: the edge lasts to the network's last snapshot.
inline constexpr Snapshot open_end = std::numeric_limits<Snapshot>::max();

/// A community's number.
using Community = std::uint32_t;

/// The community of each node, indexed by NodeId.
using Labels = std::vector<Community>;

/// Stands in partial labels for a node that has no community.
inline constexpr Community unlabelled = std::numeric_limits<Community>::max();

/// The most nodes that a network can hold.
inline constexpr NodeId max_nodes = 2'000'000'000;

}  // namespace dhnet
