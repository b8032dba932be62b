#pragma once

// From the collected rows to a network: one scale for all times, the period, the snapshots.

#include <algorithm>
#include <limits>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/collect/lasting.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"
#include "dhnet/network/detail/spans.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet::detail {

class Assembler {
 public:
  Timeline timeline;
  std::size_t edges = 0;

  explicit Assembler(Collection& collection)
      : collection_(collection), options_(collection.options) {}

  Network run() {
    settle_untimed();
    unify_times();
    for (Stretch& stretch : collection_.stretches) lasting_.take_from(stretch);
    select_period();
    Times times;
    times.add(lasting_.bounds());
    for (const Stretch& stretch : collection_.stretches) times.add(stretch.times);
    const SnapshotRule rule = times.rule(unit(), timeline.calendar);
    if (!times.empty()) describe_snapshots(times, rule);
    if (times.empty() && options_.snapshot != "auto")
      collection_.warnings.emplace_back(
          "--snapshot has no effect, since no edge has a time; time= in --table names their "
          "column");
    for (Stretch& stretch : collection_.stretches) distribute(stretch, rule);
    edges += lasting_.distribute(rule, timeline, collection_.relations);
    const Network network(std::move(collection_.types), std::move(collection_.relations).finish());
    return dropped_ ? without_dropped_nodes(network) : network;
  }

 private:
  RelationDraft& draft_of(const Stretch& stretch) {
    return collection_.relations[stretch.place.index];
  }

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
      if (options_.snapshot == word && all_timed(&Stretch::durations)) return seconds;
    }
    return options_.snapshot;
  }

  void settle_untimed() {
    std::vector<const Stretch*> timed(collection_.relations.size());
    for (const Stretch& stretch : collection_.stretches) {
      if (stretch.timed && timed[stretch.place.index] == nullptr)
        timed[stretch.place.index] = &stretch;
    }
    for (Stretch& stretch : collection_.stretches) {
      RelationKind& kind = draft_of(stretch).kind;
      kind.timed = timed[stretch.place.index] != nullptr;
      if (stretch.timed || !kind.timed || options_.untimed == Untimed::every) continue;
      const std::string relation = concat(collection_.types[kind.source_type].name, '-',
                                          collection_.types[kind.target_type].name);
      if (options_.untimed == Untimed::error) {
        fail(stretch.origin, ": this ", relation, " row has no time, but others have one (",
             timed[stretch.place.index]->origin,
             "); --untimed drop leaves such rows out, and --untimed every counts them in every "
             "snapshot");
      }
      collection_.warnings.push_back(concat(stretch.origin, ": dropped ",
                                            count_of(stretch.edges.size(), relation + " row"),
                                            " without a time"));
      stretch.edges.clear();
      stretch.weights.clear();
      dropped_ = true;
    }
  }

  /// Years stay numbers unless something else needs the calendar, so that a width counts years.
  void unify_times() {
    const Stretch* dated = nullptr;
    for (const Stretch& stretch : collection_.stretches) {
      if (!stretch.timed) continue;
      if (stretch.scale.kind == TimeNumbers::plain) {
        plain_ = &stretch;
      } else if (stretch.scale.kind != TimeNumbers::years) {
        dated = &stretch;
      }
    }
    if (plain_ != nullptr && dated != nullptr) {
      fail(plain_->origin, ": these times are plain numbers, but those of ", dated->origin,
           " are dates; say what the numbers mean with --time-numbers");
    }
    timeline.calendar = dated != nullptr || SnapshotRule::needs_calendar(unit());
    if (!timeline.calendar) return;
    for (Stretch& stretch : collection_.stretches) {
      if (stretch.dates) continue;
      for (double& time : stretch.times) {
        const auto converted = stretch.scale.to_calendar(time);
        if (!converted)
          fail(stretch.origin, ": the column's time ", time,
               " is not on the calendar; see --time-numbers");
        time = *converted;
      }
    }
  }

  void select_period() {
    if (options_.since.empty() && options_.until.empty()) return;
    const auto period = [&](const std::string& text) {
      constexpr double forever = std::numeric_limits<double>::infinity();
      return text.empty() ? Period{-forever, forever}
                          : parse_period(text, timeline.calendar, options_.date_order);
    };
    const auto& stretches = collection_.stretches;
    if (std::none_of(stretches.begin(), stretches.end(),
                     [](const Stretch& stretch) { return stretch.timed; })) {
      fail("--since and --until need times, but no edge has one");
    }
    const Period wanted{period(options_.since).begin, period(options_.until).end};
    std::size_t all_kept = lasting_.select(wanted);
    for (Stretch& stretch : collection_.stretches) {
      if (!stretch.timed) continue;
      stretch.keep_rows([&](std::size_t row) {
        return stretch.times[row] >= wanted.begin && stretch.times[row] < wanted.end;
      });
      all_kept += stretch.edges.size();
    }
    if (all_kept == 0) fail("no timed edge lies in the period that --since and --until select");
    dropped_ = true;
  }

  void describe_snapshots(const Times& times, const SnapshotRule& rule) {
    const auto snapshots = times.snapshots(rule, most_snapshots);
    if (snapshots.size() > most_snapshots) {
      fail("--snapshot ", rule.unit(), " gives more than the limit of ", most_snapshots,
           " snapshots; choose a coarser one");
    }
    if (plain_ != nullptr && timeline.calendar) {
      const std::string what = concat(plain_->origin, ": the times are plain numbers from ",
                                      times.least(), " to ", times.most());
      if (snapshots.size() == 1 && times.least() < times.most()) {
        fail(what,
             ", not dates; use --snapshot each or a width, or say what they mean with "
             "--time-numbers");
      }
      collection_.warnings.push_back(what + ", and were read as seconds");
    }
    timeline.unit = rule.unit();
    for (const Snapshot snapshot : snapshots)
      timeline.snapshots.emplace(snapshot, rule.describe(snapshot));
  }

  /// Counts first, so that each layer is allocated once.
  static void distribute_timed(const Stretch& stretch, const SnapshotRule& rule,
                               RelationDraft& draft) {
    struct Part {
      Snapshot snapshot;
      std::size_t size = 0;
      std::vector<Edge> edges{};
      std::vector<double> weights{};
    };
    std::vector<Part> parts;
    std::unordered_map<Snapshot, std::uint32_t> numbers;
    TimeMemo<std::uint32_t> memo(stretch.times.size());
    Buffer<std::uint32_t> part_of(stretch.times.size());
    for (std::size_t row = 0; row < part_of.size(); ++row) {
      part_of[row] = memo.get(stretch.times[row], [&] {
        const auto [entry, added] =
            numbers.try_emplace(rule.snapshot_of(stretch.times[row]), parts.size());
        if (added) parts.push_back({entry->first});
        return entry->second;
      });
      ++parts[part_of[row]].size;
    }
    for (Part& part : parts) {
      reserve_more(part.edges, part.size);
      reserve_more(part.weights, stretch.weights.empty() ? 0 : part.size);
    }
    for (std::size_t row = 0; row < part_of.size(); ++row) {
      parts[part_of[row]].edges.push_back(stretch.edges[row]);
      if (!stretch.weights.empty()) parts[part_of[row]].weights.push_back(stretch.weights[row]);
    }
    for (Part& part : parts) {
      Layer& layer = draft.layer(part.snapshot);
      Layer added(part.snapshot, std::move(part.edges), std::move(part.weights));
      if (layer.edges().empty()) {
        layer = std::move(added);
      } else {
        added.for_each_edge([&](Edge edge, double weight) { layer.add(edge, weight); });
      }
    }
  }

  /// Moves a stretch's edges into the layers of its relation.
  void distribute(Stretch& stretch, const SnapshotRule& rule) {
    RelationDraft& draft = draft_of(stretch);
    edges += stretch.edges.size();
    const auto copy_into = [&](Layer& layer) {
      for (std::size_t index = 0; index < stretch.edges.size(); ++index)
        layer.add(stretch.edges[index], stretch.weight(index));
    };
    if (stretch.timed) {
      distribute_timed(stretch, rule, draft);
    } else if (draft.kind.timed && !stretch.edges.empty()) {
      const double copies = static_cast<double>(stretch.edges.size()) *
                            static_cast<double>(timeline.snapshots.size());
      require_memory(copies * 50, 1,
                     concat(stretch.origin, ": counting these rows in every snapshot"));
      for (const auto& entry : timeline.snapshots) copy_into(draft.layer(entry.first));
    } else if (!draft.kind.timed && draft.layers.empty()) {
      draft.layer(0) = Layer(0, std::move(stretch.edges), std::move(stretch.weights));
    } else if (!draft.kind.timed) {
      copy_into(draft.layer(0));
    }
    stretch = {stretch.table, stretch.place, stretch.timed, stretch.origin};
  }

  /// Nodes that only dropped rows spoke of go with these rows.
  [[nodiscard]] Network without_dropped_nodes(const Network& network) const {
    std::vector<bool> keep(network.node_count());
    for (TypeId type = 0; type < collection_.listed_count.size(); ++type) {
      std::fill_n(keep.begin() + network.first_node(type), collection_.listed_count[type], true);
    }
    mark_linked(network, keep);
    return select_nodes(network, keep);
  }

  Collection& collection_;
  const ReadOptions& options_;
  LastingEdges lasting_;
  const Stretch* plain_ = nullptr;
  bool dropped_ = false;
};

}  // namespace dhnet::detail
