#pragma once

// How much a grouping of the holders tells about a column, beyond what it would tell if their
// values were dealt anew.

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/search/evidence/evidence.hpp"
#include "dhnet/optimize/search/weights/columns.hpp"

namespace dhnet::detail {

struct Excess {
  double observed = 0;
  double chance = 0;
  /// The difference in standard deviations, or 0 if over one deal in a hundred does as well.
  double z = 0;

  /// The share of the difference that is left once two standard deviations are taken off. Below
  /// four it is 0: these statistics have long tails, and a column that passes by luck takes over.
  [[nodiscard]] double sure_share() const { return z >= 4 ? 1 - 2 / z : 0; }
};

/// statistic(order) gives item i what item order[i] has. Most verdicts are plain after a few deals.
inline Excess beyond_chance(NodeId count, const std::function<double(const Labels&)>& statistic) {
  // Few items give a statistic with long tails, and cost little.
  const int most_deals = count < 1000 ? 256 : 32;
  int may_lose = most_deals / 100;
  constexpr int least_deals = 4;
  Labels order = singletons(count);
  Random random(count);
  Excess excess{statistic(order)};
  double squares = 0;
  for (int deals = 1; deals <= most_deals; ++deals) {
    random.shuffle(order);
    const double dealt = statistic(order);
    // Sums in another order differ in their last digits.
    if (dealt >= excess.observed - 1e-9 && may_lose-- == 0)
      return {excess.observed, excess.observed};
    const double step = dealt - excess.chance;
    excess.chance += step / deals;
    squares += step * (dealt - excess.chance);
    if (deals < least_deals) continue;
    excess.z = (excess.observed - excess.chance) / std::sqrt(squares / (deals - 1));
    // A spread that comes from few deals may be far too small.
    if (excess.z >= clear_z * (1.5 + 100.0 / (deals * deals)) && squares > 0) break;
  }
  return excess;
}

struct Explained {
  /// The information beyond chance, in nats.
  double nats = 0;
  /// What is sure of that, as a share of the most that a grouping as fine as this one could give.
  double share = 0;
  double z = 0;

  [[nodiscard]] bool is_clear() const { return z >= clear_z; }
};

/// The mutual information between the values of some rows and a group for each row.
class Information {
 public:
  explicit Information(ValueRows rows) : rows_(std::move(rows)) {
    const std::size_t count = compact(rows_.values).size();
    tally_.allow(count);
    for (const NodeId value : rows_.values) tally_.add(value, 1);
    value_entropy_ = entropy_sum() / static_cast<double>(rows_.values.size());
  }

  Explained explained_by(Labels group_of) {
    const NodeId count = rows_.size();
    const Groups groups(group_of, compact(group_of).size());
    // The cube root of such a sum is close to normal.
    const Excess roots = beyond_chance(
        count, [&](const Labels& order) { return std::cbrt(between(groups, order)); });
    if (roots.z == 0) return {};
    const Labels all = singletons(count);
    double group_entropy = 0;
    for (std::size_t group = 0; group < groups.size(); ++group)
      group_entropy -= times_log(static_cast<double>(groups[group].size()) / count);
    const double most = std::min(between(Groups(all, count), all), group_entropy);
    const double chance = std::pow(roots.chance, 3);
    const double nats = std::pow(roots.observed, 3) - chance;
    return {nats, roots.sure_share() * nats / std::max(most - chance, nats), roots.z};
  }

 private:
  static double times_log(double x) { return x == 1 ? 0 : x * std::log(x); }

  /// Empties the tally, and returns its entropy times its sum.
  double entropy_sum() {
    double sum = 0;
    double terms = 0;
    tally_.drain([&](NodeId, double count) {
      sum += count;
      terms += times_log(count);
    });
    return times_log(sum) - terms;
  }

  double between(const Groups& groups, const Labels& order) {
    double within = 0;
    for (std::size_t group = 0; group < groups.size(); ++group) {
      for (const NodeId row : groups[group]) {
        for (const NodeId value : rows_[order[row]]) tally_.add(value, 1);
      }
      within += entropy_sum();
    }
    return std::max(value_entropy_ - within / static_cast<double>(rows_.values.size()), 0.0);
  }

  ValueRows rows_;
  Tally tally_;
  double value_entropy_ = 0;
};

/// group_of(holder) is `unlabelled` for one that does not count.
inline Explained explained_by(const ValueRows& rows,
                              const std::function<Community(NodeId)>& group_of) {
  ValueRows known;
  Labels groups;
  for (NodeId row = 0; row < rows.size(); ++row) {
    const Community group = group_of(rows.holders[row]);
    if (group == unlabelled) continue;
    groups.push_back(group);
    for (const NodeId value : rows[row]) known.add(rows.holders[row], value);
  }
  if (groups.empty()) return {};
  return Information(std::move(known)).explained_by(std::move(groups));
}

/// Which of its values stands for a holder. The first would tend to be a low one.
inline NodeId drawn_value(const ValueRows& rows, NodeId row) {
  return rows[row][scramble(rows.holders[row]) % rows[row].size()];
}

/// What one value of `other` tells about a holder's values. That may be the column itself, and then
/// only the holder's other values count.
inline Explained explained_by_column(const Column& column, const Column& other) {
  Labels value_of(other.rows.size() == 0 ? 0 : other.rows.holders.back() + 1, unlabelled);
  ValueRows rest;
  for (NodeId row = 0; row < other.rows.size(); ++row) {
    const NodeId holder = other.rows.holders[row];
    value_of[holder] = drawn_value(other.rows, row);
    if (&other != &column) continue;
    NodeId last = unlabelled;
    for (const NodeId value : other.rows[row]) {
      if (std::exchange(last, value) != value && value != value_of[holder]) rest.add(holder, value);
    }
  }
  return explained_by(&other == &column ? rest : column.rows, [&](NodeId holder) {
    return holder < value_of.size() ? value_of[holder] : unlabelled;
  });
}

/// Whether a holder's values go together, as the doctors of one patient do.
inline bool agrees_with_itself(const Column& column) {
  if (!column.is_multiple()) return false;
  const Explained explained = explained_by_column(column, column);
  // That they differ from each other tells a little too.
  return explained.is_clear() && explained.nats > 2.0 / column.value_count;
}

}  // namespace dhnet::detail
