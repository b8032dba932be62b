#pragma once

// The weights that the user has set. No step changes one.

#include <algorithm>
#include <vector>

#include "dhnet/model/objective.hpp"

namespace dhnet::detail {

/// A weight for a whole pair of types says nothing about how its names share it.
enum class Given { no, with_pair, itself };

/// For each relation.
inline std::vector<Given> given_weights(const Network& network, const Objective& objective) {
  std::vector<Given> given(network.relations().size(), Given::no);
  for (const auto& entry : objective.relation_weights) {
    const std::vector<std::size_t> selected = network.select_relations(entry.first);
    Given kind = Given::itself;
    for (const std::size_t index : selected) {
      if (network.relations()[index].kind().name != network.relations()[selected[0]].kind().name)
        kind = Given::with_pair;
    }
    for (const std::size_t index : selected) given[index] = std::max(given[index], kind);
  }
  return given;
}

}  // namespace dhnet::detail
