#pragma once

// What the summary, the JSON and the report say about communities that change.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/report/text/moves.hpp"

namespace dhnet::detail::report {

struct HistoryFacts {
  const Tracking& tracking;
  const Timeline& timeline;
  /// Whether held-out edges chose the coupling.
  bool chosen;
  Moves moves;
  const std::vector<Life>& lives;

  explicit HistoryFacts(const Findings& found)
      : tracking(found.tracking.value()),
        timeline(found.data.timeline),
        chosen(!found.scored && !found.job.coupling),
        moves(found),
        lives(found.lives) {}

  [[nodiscard]] const Life& life_of(Community community) const {
    return *std::partition_point(lives.begin(), lives.end(),
                                 [&](const Life& life) { return life.community < community; });
  }

  /// "2005 to 2013, split from 4, merged into 6 after 2007, back in 2010, merged into 7".
  [[nodiscard]] std::string describe(const Life& life, const Mention& mention = by_number) const {
    constexpr std::size_t most_pauses = 2;
    if (!life.birth || !life.end) return "no timed edges";
    std::string text =
        concat(timeline.period(*life.birth, *life.end),
               life.split_from ? concat(", split from ", mention(*life.split_from)) : "");
    if (life.pauses.size() > most_pauses) {
      text += concat(", merged and came back ", life.pauses.size(), " times");
    } else {
      for (const Life::Pause& pause : life.pauses) {
        text += concat(", merged into ", mention(pause.merged_into), " after ",
                       timeline.until(pause.last), ", back in ", timeline.label(pause.back));
      }
    }
    return text + (life.merged_into ? concat(", merged into ", mention(*life.merged_into)) : "");
  }

  /// When a node was in a community: "1946 to 1956, 1968 to 1985". Nothing without timed edges.
  [[nodiscard]] std::string when(NodeId node, Community community) const {
    constexpr std::size_t most_stays = 3;
    const History& all = tracking.history;
    auto at = std::partition_point(all.begin(), all.end(),
                                   [&](const auto& entry) { return entry.node < node; });
    std::vector<std::pair<Snapshot, Snapshot>> stays;
    for (bool inside = false; at != all.end() && at->node == node && at->snapshot; ++at) {
      const bool was_inside = std::exchange(inside, at->community == community);
      if (inside && !was_inside) stays.emplace_back(*at->snapshot, 0);
      if (inside) stays.back().second = *at->snapshot;
    }
    if (stays.size() > most_stays)
      return concat(stays.size(), " times, ", timeline.period(stays[0].first, stays.back().second));
    std::string text;
    for (const auto& [first, last] : stays)
      text += (text.empty() ? "" : ", ") + timeline.period(first, last);
    return text;
  }

  [[nodiscard]] std::string verdict() const {
    const std::string coupling = concat("a coupling of ", static_cast<float>(tracking.coupling));
    if (!moves.all.empty()) {
      return concat(counted(moves.all.size(), "change"), " by ", counted(moves.movers(), "node"),
                    " at ", coupling, chosen ? ", which held-out edges chose.\n" : ".\n",
                    moves.describe());
    }
    // A time limit that cut anything short has left a warning. An ensemble merely uses it up.
    if (tracking.cancelled || (chosen && tracking.timed_out && !tracking.warnings.empty()))
      return "The search was cut short, so this does not say whether anyone moves.";
    return chosen
               ? "There is no evidence of change: no history with movers predicts held-out edges "
                 "clearly better, so detect describes this network as well."
               : concat("Nobody moves at ", coupling, '.');
  }
};

}  // namespace dhnet::detail::report
