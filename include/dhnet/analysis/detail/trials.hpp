#pragma once

// Predictions for users that a model has not seen, beside what these users then did.

#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/analysis/interests.hpp"

namespace dhnet::detail {

inline constexpr std::array<Blend, 3> pure_strategies{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// One user. Only the categories that the user has are listed: the rest of a prediction adds
/// log 2 / 2 per unit to the divergence, wherever it lies.
struct Trial {
  struct Category {
    double actual;
    std::array<double, 3> predicted;
  };
  std::vector<Category> categories;

  /// The Jensen-Shannon divergence in nats, for a blend that sums to 1.
  [[nodiscard]] double divergence(const Blend& blend) const {
    double sum = 0;
    double elsewhere = 1;
    for (const auto& [actual, parts] : categories) {
      const double guess =
          blend.community * parts[0] + blend.naive * parts[1] + blend.global * parts[2];
      const double middle = (actual + guess) / 2;
      sum +=
          actual * std::log(actual / middle) + (guess > 0 ? guess * std::log(guess / middle) : 0);
      elsewhere -= guess;
    }
    return std::max(0.0, (sum + elsewhere * std::numbers::ln2) / 2);
  }
};

struct Trials {
  std::vector<Trial> users;
  std::size_t without_friends = 0;
  std::size_t without_interests = 0;

  /// `actual` has weights by the model's category index, with `unlabelled` for all unknown ones.
  void add(const InterestModel& model, std::span<const NodeId> friends,
           const std::map<NodeId, double>& actual) {
    if (friends.empty() || actual.empty()) {
      ++(friends.empty() ? without_friends : without_interests);
      return;
    }
    double total = 0;
    for (const auto& entry : actual) total += entry.second;
    Trial& trial = users.emplace_back();
    for (const auto& entry : actual) trial.categories.push_back({entry.second / total, {}});
    for (std::size_t strategy = 0; strategy < pure_strategies.size(); ++strategy) {
      const std::vector<double> predicted = model.shares(friends, pure_strategies[strategy]);
      auto category = trial.categories.begin();
      for (const auto& entry : actual)
        (category++)->predicted[strategy] = entry.first == unlabelled ? 0 : predicted[entry.first];
    }
  }

  [[nodiscard]] double mean_divergence(const Blend& blend) const {
    double sum = 0;
    for (const Trial& trial : users) sum += trial.divergence(blend);
    return users.empty() ? 0 : sum / static_cast<double>(users.size());
  }

  /// The best in steps of a tenth, or equal parts if none of those is better.
  [[nodiscard]] Blend best_blend() const {
    Blend best{1.0 / 3, 1.0 / 3, 1.0 / 3};
    double least = mean_divergence(best);
    for (int community = 0; community <= 10; ++community) {
      for (int naive = 0; community + naive <= 10; ++naive) {
        const Blend blend{community / 10.0, naive / 10.0, (10 - community - naive) / 10.0};
        const double divergence = mean_divergence(blend);
        if (divergence >= least) continue;
        least = divergence;
        best = blend;
      }
    }
    return best;
  }
};

}  // namespace dhnet::detail
