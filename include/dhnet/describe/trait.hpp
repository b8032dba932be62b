#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "dhnet/network/ids.hpp"

namespace dhnet {

/// A value that is over-represented in a community, or its mean of a column of numbers. Only the
/// nodes of one type count, and of those only the ones of which the column says something.
struct Trait {
  Community community = 0;             ///< Its label.
  TypeId type = 0;                     ///< The type of the nodes.
  std::string column{};                ///< As in NodeAttribute.
  std::optional<std::string> value{};  ///< None for a mean.
  std::size_t nodes = 0;               ///< The members that have the value, or a number.
  double own = 0;                      ///< The share of the members that have it, or their mean.
  double overall = 0;                  ///< The same over all nodes.
  /// For a value: the chance that as many nodes, drawn at random, would have it so often.
  double p = 1;
  /// Whether p is below 5% even for the number of the column's values and of the communities.
  bool sure = false;
};

}  // namespace dhnet
