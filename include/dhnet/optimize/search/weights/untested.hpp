#pragma once

// What a test of significance cannot vouch for, because of a column.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/optimize/search/weights/weigh.hpp"

namespace dhnet::detail {

/// The test has seen the core alone.
inline void note_silent(const Result& result, Significance& tested) {
  for (const TurnedDown& entry : result.turned_down) {
    if (entry.say == 0) tested.by_relation[entry.relation].cannot_tell = "it had no say";
  }
  for (const Community community : result.labels) {
    if (tested.by_community.try_emplace(community, 1).second) tested.community_tests[community];
  }
}

/// The communities whose holders are there because their values are.
inline std::vector<Community> mere_values(const Network& network, const Labels& labels,
                                          const Column& column) {
  /// How far the members with such a value must be from chance towards all members.
  constexpr double nearly_all = 0.75;
  struct Count {
    double members = 0;
    double with_value = 0;
    double members_with_value = 0;
  };
  std::map<Community, Count> counts;
  for (NodeId row = 0; row < column.rows.size(); ++row) {
    const Community own = labels[network.first_node(column.holder_type) + column.rows.holders[row]];
    ++counts[own].members;
    bool inside = false;
    for (const NodeId value : column.rows[row]) {
      const Community of_value = labels[network.first_node(column.value_type) + value];
      ++counts[of_value].with_value;
      inside = inside || of_value == own;
    }
    counts[own].members_with_value += inside ? 1 : 0;
  }
  std::vector<Community> found;
  for (const auto& [community, count] : counts) {
    const double chance = std::min(count.with_value / column.rows.size(), 1.0);
    if (count.members_with_value > count.members * (chance + nearly_all * (1 - chance)))
      found.push_back(community);
  }
  return found;
}

/// All who toss heads hold more edges than chance once the real groups among them are cut out. So
/// such a community passes the test, and must not be called real for that.
inline void note_mere_values(const Network& network, const Result& result,
                             const std::vector<Column>& doubted, Significance& tested) {
  const std::vector<double> factors = relation_factors(network, result.search_objective);
  for (const Column& column : doubted) {
    if (factors[column.relation] == 0) continue;
    const std::string name = name_of(network, column);
    const std::vector<Community> found = mere_values(network, result.labels, column);
    for (const Community community : found) {
      tested.by_community[community] = 1;
      tested.community_tests[community] = {.cannot_tell = "it only follows " + name};
    }
    const auto followers = std::count_if(result.labels.begin(), result.labels.end(), [&](auto own) {
      return std::binary_search(found.begin(), found.end(), own);
    });
    if (2 * followers <= std::ssize(result.labels)) continue;
    tested.p = 1;
    tested.pooled = {.cannot_tell = concat("most nodes are grouped by ", name,
                                           " alone, which the other relations do not bear out")};
  }
}

}  // namespace dhnet::detail
