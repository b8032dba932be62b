#pragma once

// What the summary, the JSON and the report say about communities that change.

#include <algorithm>
#include <dhnet/track.hpp>
#include <set>
#include <string>
#include <vector>

#include "cli/moves.hpp"

namespace cli {

struct HistoryFacts {
  const dhnet::Tracking& tracking;
  const dhnet::Timeline& timeline;
  /// Whether held-out edges chose the coupling.
  bool chosen;
  Moves moves;
  std::vector<dhnet::Life> lives;

  HistoryFacts(const dhnet::Dataset& data, const dhnet::Tracking& found, bool coupling_chosen)
      : tracking(found),
        timeline(data.timeline),
        chosen(coupling_chosen),
        moves(data, found),
        lives(dhnet::lives(found.history)) {}

  [[nodiscard]] const dhnet::Life& life_of(dhnet::Community community) const {
    return *std::partition_point(lives.begin(), lives.end(), [&](const dhnet::Life& life) {
      return life.community < community;
    });
  }

  /// "2005 to 2013, split from 4, merged into 6 after 2007, back in 2010, merged into 7".
  [[nodiscard]] std::string describe(const dhnet::Life& life) const {
    constexpr std::size_t most_pauses = 2;
    if (!life.birth || !life.end) return "no timed edges";
    std::string text = concat(timeline.label(*life.birth),
                              life.birth == life.end ? "" : " to " + timeline.label(*life.end),
                              life.split_from ? concat(", split from ", *life.split_from) : "");
    if (life.pauses.size() > most_pauses) {
      text += concat(", merged and came back ", life.pauses.size(), " times");
    } else {
      for (const dhnet::Life::Pause& pause : life.pauses) {
        text += concat(", merged into ", pause.merged_into, " after ", timeline.label(pause.last),
                       ", back in ", timeline.label(pause.back));
      }
    }
    return text + (life.merged_into ? concat(", merged into ", *life.merged_into) : "");
  }

  /// "3 (1998 to 2003), then 5 (2004 to 2023)", or nothing for a node without timed edges.
  [[nodiscard]] std::string describe(dhnet::NodeId node) const {
    constexpr std::size_t most_stays = 12;
    const dhnet::History& all = tracking.history;
    auto at = std::partition_point(all.begin(), all.end(),
                                   [&](const auto& entry) { return entry.node < node; });
    std::string text;
    for (std::size_t stays = 0; at != all.end() && at->node == node && at->snapshot; ++stays) {
      if (stays == most_stays) return text + ", ...";
      const auto first = at;
      at = std::find_if(at, all.end(), [&](const auto& entry) {
        return entry.node != node || entry.community != first->community;
      });
      text += concat(
          stays > 0 ? ", then " : "", first->community, " (", timeline.label(*first->snapshot),
          at - first > 1 ? " to " + timeline.label(at[-1].snapshot.value_or(0)) : "", ')');
    }
    return text;
  }

  [[nodiscard]] std::string verdict() const {
    const std::string coupling = concat("a coupling of ", static_cast<float>(tracking.coupling));
    if (!moves.all.empty()) {
      return concat(common::counted(moves.all.size(), "change"), " by ",
                    common::counted(moves.movers(), "node"), " at ", coupling,
                    chosen ? ", which held-out edges chose.\n" : ".\n", moves.describe());
    }
    // A time limit that cut anything short has left a warning. An ensemble merely uses it up.
    if (tracking.cancelled || (chosen && tracking.timed_out && !tracking.warnings.empty()))
      return "The search was cut short, so this does not say whether anyone moves.";
    return chosen
               ? "There is no evidence of change: no history with movers predicts held-out edges "
                 "clearly better, so detect describes this network as well."
               : concat("Nobody moves at ", coupling, '.');
  }

  [[nodiscard]] Json json(std::size_t most_moves) const {
    const auto when = [&](std::optional<dhnet::Snapshot> snapshot) {
      return snapshot ? Json(timeline.label(*snapshot)) : Json();
    };
    Json list = Json::array();
    Json splits = Json::array();
    Json mergers = Json::array();
    for (const dhnet::Life& life : lives) {
      list.push_back({{"community", life.community},
                      {"nodes", life.nodes},
                      {"birth", when(life.birth)},
                      {"end", when(life.end)}});
      const auto add = [&](Json& events, std::optional<dhnet::Snapshot> snapshot,
                           dhnet::Community from, dhnet::Community to) {
        events.push_back({{"snapshot", when(snapshot)}, {"from", from}, {"to", to}});
      };
      if (life.split_from) add(splits, life.birth, *life.split_from, life.community);
      for (const dhnet::Life::Pause& pause : life.pauses) {
        add(mergers, pause.last, life.community, pause.merged_into);
        add(splits, pause.back, pause.split_from, life.community);
      }
      if (life.merged_into) add(mergers, life.end, life.community, *life.merged_into);
    }
    Json json{{"score", tracking.score},
              {"modularity", tracking.modularity},
              {"communities", lives.size()},
              {"coupling", tracking.coupling}};
    json.update(moves.json(most_moves));
    json.update({{"lives", list}, {"splits", splits}, {"mergers", mergers}});
    return json;
  }
};

/// The partition that stands for a history where each node has one place: at its home.
inline dhnet::Result at_home(const dhnet::Network& network, const dhnet::Tracking& tracking) {
  dhnet::Result result;
  result.labels = dhnet::homes(network, tracking.history);
  result.objective = tracking.objective;
  result.uncounted = tracking.uncounted;
  result.modularity = dhnet::modularity(network, result.labels, result.objective);
  result.communities = std::set(result.labels.begin(), result.labels.end()).size();
  return result;
}

}  // namespace cli
