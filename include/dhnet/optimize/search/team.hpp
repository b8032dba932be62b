#pragma once

// The outcomes of restarts, and the processes that share them.

#include <functional>
#include <limits>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

inline constexpr double not_run = -std::numeric_limits<double>::infinity();

struct Outcome {
  Labels labels{};
  double quality = not_run;
  /// False if the restart was cut short.
  bool finished = true;
};

/// The highest quality, and of those the first.
inline std::size_t best_of(const std::vector<Outcome>& outcomes) {
  std::size_t best = 0;
  for (std::size_t index = 1; index < outcomes.size(); ++index) {
    if (outcomes[index].quality > outcomes[best].quality) best = index;
  }
  return best;
}

/// Whose labels a batch keeps. Keeping the best alone bounds the memory for any κ.
enum class Keep { best, all };

/// Why a search ends early, in rising order of precedence.
enum class Halt { none, timed_out, cancelled };

/// The processes that share a search. Restart i runs on rank i mod size.
struct Team {
  std::size_t rank = 0;
  std::size_t size = 1;
  /// Gives every rank the same outcomes and the same halt.
  std::function<void(std::vector<Outcome>&, Keep, Halt&)> share{};
  /// Where all ranks work on each restart, in step: gives all the same halt.
  std::function<Halt(Halt)> agree{};
};

}  // namespace dhnet::detail
