#pragma once

// Where the other relations are too faint for a search, their communities tell nothing about a
// true column. Their edges still do: neighbours then share a value more often than chance has it.

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "dhnet/optimize/search/weights/explained.hpp"
#include "dhnet/optimize/search/weights/neighbours.hpp"

namespace dhnet::detail {

/// How alike the values of neighbours are, in one column.
class Likeness {
 public:
  Likeness() = default;
  Likeness(const NeighbourPairs& neighbours, const ValueRows& rows) {
    Labels row_of(neighbours.holder_count(), unlabelled);
    for (NodeId row = 0; row < rows.size(); ++row) row_of[rows.holders[row]] = row;
    Labels place_of(rows.size(), unlabelled);
    const auto placed = [&](NodeId holder) {
      NodeId& place = place_of[row_of[holder]];
      if (place != unlabelled) return place;
      for (const NodeId value : rows[row_of[holder]]) values_.add(holder, value);
      return place = values_.size() - 1;
    };
    for (const Pair& pair : neighbours.pairs()) {
      if (row_of[pair.first] != unlabelled && row_of[pair.second] != unlabelled)
        pairs_.push_back({placed(pair.first), placed(pair.second), pair.weight});
    }
    if (pairs_.empty()) return;
    ends_.allow(values_.size());
    NeighbourPairs::add_ends(pairs_, ends_);
    compact(values_.values);
    own_ = alike(values_, singletons(values_.size()));
  }

  /// Whether many pairs show no surplus. It takes them for independent, so it is only a forecast.
  [[nodiscard]] bool looks_random() const {
    double total = 0;
    double squares = 0;
    for (const Pair& pair : pairs_) {
      total += pair.weight;
      squares += pair.weight * pair.weight;
    }
    const double variance = std::max(own_.chance * (1 - own_.chance) * squares, 0.0);
    return pairs_.size() >= many_pairs && own_.surplus * total < clear_z * std::sqrt(variance);
  }

  /// The surplus of neighbours that share a value, over what the communities would give if they
  /// were cut as fine. It is 0 unless it reaches `least`, and is clearly more than chance. Without
  /// `labels`, it is no more than it would be with any.
  [[nodiscard]] double borne_out(std::span<const Community> labels, double least) const {
    if (own_.surplus <= 0) return 0;
    const double most = labels.empty() ? 1 : surplus_of(labels);
    if (own_.surplus < least * most) return 0;
    const auto dealt = [&](const Labels& order) { return alike(values_, order).surplus; };
    const double sure = own_.surplus * beyond_chance(values_.size(), dealt).sure_share();
    return sure > 0 ? sure / std::max(most, sure) : 0;
  }

 private:
  using Pair = NeighbourPairs::Pair;

  static constexpr std::size_t many_pairs = 2000;

  struct Alike {
    /// How often any two holders draw the same of their values, and how much more neighbours do.
    double chance = 0;
    double surplus = 0;
  };

  [[nodiscard]] double surplus_of(std::span<const Community> labels) const {
    ValueRows communities;
    for (const NodeId holder : values_.holders) communities.add(holder, labels[holder]);
    compact(communities.values);
    const Alike found = alike(communities, singletons(communities.size()));
    return found.surplus * (own_.chance < found.chance ? own_.chance / found.chance : 1);
  }

  /// Row i has the values of row order[i].
  [[nodiscard]] Alike alike(const ValueRows& rows, const Labels& order) const {
    // No holder is its own neighbour, so chance must not pair it with itself either.
    std::vector<double> by_value(rows.values.size());
    std::vector<std::span<const NodeId>> dealt(rows.size());
    double agreeing = 0;
    double with_itself = 0;
    for (NodeId row = 0; row < rows.size(); ++row) {
      dealt[row] = rows[order[row]];
      const double each = ends_[row] / static_cast<double>(dealt[row].size());
      for (const NodeId value : dealt[row]) by_value[value] += each;
      agreeing -= ends_[row] * each;
      with_itself += ends_[row] * ends_[row];
    }
    for (const double sum : by_value) agreeing += sum * sum;
    const auto drawn = [&](NodeId row, std::uint32_t bits) {
      return dealt[row][bits * std::uint64_t{dealt[row].size()} >> 32];
    };
    Random random(0);
    double total = 0;
    double observed = 0;
    for (const Pair& pair : pairs_) {
      total += pair.weight;
      // The draws go by the pair, and are the same in each deal.
      const std::uint64_t bits = random.next();
      observed += pair.weight *
                  static_cast<double>(drawn(pair.first, static_cast<std::uint32_t>(bits)) ==
                                      drawn(pair.second, static_cast<std::uint32_t>(bits >> 32)));
    }
    const double chance = agreeing / (4 * total * total - with_itself);
    return {chance, observed / total - chance};
  }

  /// Of the holders that are in a pair. The pairs and their ends go by these rows.
  ValueRows values_;
  std::vector<Pair> pairs_;
  Tally ends_;
  Alike own_;
};

}  // namespace dhnet::detail
