#pragma once

// One scale for the times of all tables: seconds on the calendar, or else the numbers as they are.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"

namespace dhnet::detail {

class CommonScale {
 public:
  bool calendar = false;
  /// Some times that are plain numbers, if any are.
  const TimeList* plain = nullptr;

  /// Converts the times.
  explicit CommonScale(Collection& collection)
      : collection_(collection), options_(collection.options) {
    forget_endless_spans();
    unify_times();
  }

  /// ReadOptions::snapshot, as it holds for such times.
  [[nodiscard]] std::string unit() const {
    const auto all_timed = [&](bool Stretch::*property) {
      return std::all_of(
          collection_.stretches.begin(), collection_.stretches.end(),
          [&](const Stretch& stretch) { return !stretch.timed || stretch.*property; });
    };
    if (options_.snapshot == "auto" && (collection_.cut_already || all_timed(&Stretch::fixed_time)))
      return "each";
    for (const auto& [word, seconds] :
         {std::pair("hour", "3600"), {"day", "86400"}, {"week", "604800"}}) {
      if (options_.snapshot == word && all_timed(&Stretch::durations) &&
          collection_.lifetimes.empty())
        return seconds;
    }
    return options_.snapshot;
  }

  /// Whether spans count whole steps, so that [1, 2] is as long as two snapshots of width 1.
  [[nodiscard]] bool times_are_steps() const {
    const auto is_whole = [](double time) { return time == std::floor(time); };
    const std::vector<TimeList*> lists = collection_.time_lists();
    const auto spelled = [](const TimeList* list) { return !list->spells.empty(); };
    const auto all_whole = [&](const TimeList* list) {
      return std::all_of(list->times.begin(), list->times.end(), is_whole);
    };
    return !calendar && is_whole(parse<double>(unit()).value_or(1)) &&
           collection_.peers.any(std::any_of(lists.begin(), lists.end(), spelled)) &&
           collection_.peers.all(std::all_of(lists.begin(), lists.end(), all_whole));
  }

 private:
  /// Where no span has a start or an end, the network is static.
  void forget_endless_spans() {
    const auto has_end = [](const TimeList* list) {
      return std::any_of(list->times.begin(), list->times.end(),
                         [](double time) { return std::isfinite(time); });
    };
    const std::vector<TimeList*> lists = collection_.time_lists();
    if (collection_.peers.any(std::any_of(lists.begin(), lists.end(), has_end))) return;
    collection_.lifetimes.clear();
    for (Stretch& stretch : collection_.stretches) {
      if (!stretch.timed || collection_.peers.all(stretch.spells.empty())) continue;
      // The last row of an edge has the weight that holds.
      stretch.keep_rows([&](std::size_t row) {
        return row + 1 == stretch.spells.size() || !stretch.spells[row + 1].continues;
      });
      stretch.times.clear();
      stretch.spells.clear();
      stretch.timed = false;
    }
  }

  /// Years stay numbers unless something else needs the calendar, so that a width counts years.
  void unify_times() {
    const TimeList* dated = nullptr;
    for (const TimeList* list : collection_.time_lists()) {
      if (!list->has_times) continue;
      if (list->scale.kind == TimeNumbers::plain) {
        plain = list;
      } else if (list->scale.kind != TimeNumbers::years) {
        dated = list;
      }
    }
    if (plain != nullptr && dated != nullptr) {
      fail(plain->origin, ": these times are plain numbers, but those of ", dated->origin,
           " are dates; say what the numbers mean with --time-numbers");
    }
    calendar = dated != nullptr || SnapshotRule::needs_calendar(unit());
    if (!calendar) return;
    for (TimeList* list : collection_.time_lists()) list->put_on_calendar();
  }

  Collection& collection_;
  const ReadOptions& options_;
};

}  // namespace dhnet::detail
