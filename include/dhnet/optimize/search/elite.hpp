#pragma once

// What an ensemble remembers. The winner of each stage is combined with earlier winners. In time
// these all share their mistakes, so when they stop gaining, the search begins a new *life*, and
// the best answers of its lives are combined in turn.

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

class Elite {
 public:
  using Combine = std::function<Outcome(std::vector<Outcome>)>;

  Elite(std::uint64_t seed, Combine combine) : random_(seed), combine_(std::move(combine)) {}

  /// The stages of this life so far.
  [[nodiscard]] int age() const { return age_; }

  /// The best of this life, whose age must not be 0.
  [[nodiscard]] const Outcome& lead() const { return winners_[0]; }

  /// Returns the best that has come of it.
  Outcome admit(Outcome winner) {
    enrich(winners_, std::move(winner));
    const double quality = lead().quality;
    if (++age_ == 1 || quality - quality_at_last_gain_ > faint_gain * std::abs(quality)) {
      age_at_last_gain_ = age_;
      quality_at_last_gain_ = quality;
    }
    // A life ends once it has gone without a gain for as long as it took to make its last one.
    if (age_ - age_at_last_gain_ < std::max(least_patience, age_at_last_gain_)) return lead();
    age_ = 0;
    Outcome heir = std::move(std::exchange(winners_, {})[0]);
    if (!elders_.empty()) {
      Outcome child = combine_({elders_[0], heir});
      rank(elders_, std::exchange(heir, std::move(child)));
    }
    enrich(elders_, std::move(heir));
    return elders_[0];
  }

 private:
  /// The best distinct outcomes, in falling order of Q.
  using Ranked = std::vector<Outcome>;

  static constexpr std::size_t capacity = 16;
  static constexpr int least_patience = 6;
  /// A smaller share of Q does not count as a gain.
  static constexpr double faint_gain = 1e-5;

  static void rank(Ranked& ranked, Outcome outcome) {
    const auto place = std::find_if(ranked.begin(), ranked.end(), [&](const Outcome& other) {
      return other.quality <= outcome.quality;
    });
    if (place == ranked.end() || place->quality < outcome.quality)
      ranked.insert(place, std::move(outcome));
    if (ranked.size() > capacity) ranked.pop_back();
  }

  /// Combines the newest with a few others. All of them together would agree on too little.
  void enrich(Ranked& ranked, Outcome newest) {
    rank(ranked, newest);
    if (ranked.size() < 2) return;
    std::vector<Outcome> parents{std::move(newest)};
    Labels order = singletons(ranked.size());
    random_.shuffle(order);
    order.resize(std::min<std::size_t>(order.size(), 2 + random_.below(3)));
    for (const NodeId index : order) parents.push_back(ranked[index]);
    rank(ranked, combine_(std::move(parents)));
  }

  Random random_;
  Combine combine_;
  Ranked winners_;
  Ranked elders_;
  int age_ = 0;
  int age_at_last_gain_ = 0;
  double quality_at_last_gain_ = 0;
};

}  // namespace dhnet::detail
