#pragma once

// The ways into a search.

#include <memory>
#include <optional>

#include "dhnet/detail/entry.hpp"
#include "dhnet/optimize/result.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

struct Access;
struct Problem;

/// All steps of a search, on the problems that `access` builds. `alpha` is as in detect_in_team().
DHNET_ENTRY Result run_steps(const Network& network, const Objective& given, const Access& access,
                             const Options& options, Team team, std::optional<double> alpha);

/// Searches a problem that has been built, or others like it where relations are turned down.
DHNET_ENTRY Result solve(const std::shared_ptr<const Problem>& problem, const Options& options,
                         Team team);

/// Builds a network's problem and searches it. `alpha` is for one of many small searches: it tests
/// the significance first, gives no labels unless p is below it, and seeks no second opinion.
DHNET_ENTRY Result detect_in_team(const Network& network, const Options& options, Team team,
                                  std::optional<double> alpha = std::nullopt);

}  // namespace dhnet::detail

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_SEARCH)
#include "dhnet/optimize/search/solve.hpp"
#endif
