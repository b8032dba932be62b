#pragma once

// From the collected rows to a network: the period, the snapshots and their layers.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/io/assemble/common_scale.hpp"
#include "dhnet/io/assemble/lasting.hpp"
#include "dhnet/io/time/snapshot_choice.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet::detail {

class Assembler {
 public:
  Timeline timeline;
  std::size_t edges = 0;
  /// Whether rows may have been left out, so that some nodes should go too.
  bool dropped = false;

  explicit Assembler(Collection& collection)
      : collection_(collection), options_(collection.options) {}

  Network run() {
    const Network network = with_all_nodes();
    return dropped ? without_dropped_nodes(network) : network;
  }

  Network with_all_nodes() {
    const CommonScale scale(collection_);
    timeline.calendar = scale.calendar;
    LastingEdges lasting(collection_, scale.times_are_steps());
    settle_untimed(lasting);
    select_period(lasting);
    std::vector<std::span<const double>> moments;
    for (const Stretch& stretch : collection_.stretches) moments.emplace_back(stretch.times);
    const Times times(timeline.calendar, lasting.spans(), moments, collection_.peers);
    const SnapshotRule rule = times.rule(scale.unit());
    const std::vector<Snapshot> snapshots = describe_snapshots(times, rule, scale.plain);
    if (times.empty() && options_.snapshot != "auto" && !options_.adds_to)
      collection_.warnings.emplace_back(
          "--snapshot has no effect, since no edge has a time; time= in --table names their "
          "column");
    for (Stretch& stretch : collection_.stretches) distribute(stretch, rule);
    edges = collection_.peers.sum(edges + lasting.distribute(rule, snapshots));
    return {std::move(collection_.types), std::move(collection_.relations).finish()};
  }

 private:
  RelationDraft& draft_of(const Stretch& stretch) {
    return collection_.relations[stretch.place.index];
  }

  void settle_untimed(LastingEdges& lasting) {
    std::vector<const Stretch*> timed(collection_.relations.size());
    for (const Stretch& stretch : collection_.stretches) {
      if (stretch.timed && timed[stretch.place.index] == nullptr)
        timed[stretch.place.index] = &stretch;
    }
    for (Stretch& stretch : collection_.stretches) {
      RelationKind& kind = draft_of(stretch).kind;
      kind.timed = timed[stretch.place.index] != nullptr;
      if (stretch.timed || !kind.timed) continue;
      if (options_.untimed == Untimed::every ||
          (stretch.always && options_.untimed == Untimed::error)) {
        // Beside spans, all snapshots include those in which no other edge is there.
        if (stretch.always && lasting.any_lasts()) lasting.take(stretch);
        continue;
      }
      const std::string relation = concat(collection_.types[kind.source_type].name, '-',
                                          collection_.types[kind.target_type].name);
      if (options_.untimed == Untimed::error) {
        fail(stretch.origin, ": this ", relation, " row has no time, but others have one (",
             timed[stretch.place.index]->origin,
             "); --untimed drop leaves such rows out, and --untimed every counts them in every "
             "snapshot");
      }
      const std::size_t rows = collection_.peers.sum(stretch.edges.size());
      collection_.warnings.push_back(concat(stretch.origin, ": dropped ",
                                            count_of(rows, relation + " row"), " without a time"));
      stretch.clear();
      dropped = true;
    }
  }

  void select_period(LastingEdges& lasting) {
    if (options_.since.empty() && options_.until.empty()) return lasting.close({});
    const auto period = [&](const std::string& text) {
      return text.empty() ? Period{-forever, forever}
                          : parse_period(text, timeline.calendar, options_.date_order,
                                         Zone(options_.time_zone));
    };
    const auto& stretches = collection_.stretches;
    if (std::none_of(stretches.begin(), stretches.end(),
                     [](const Stretch& stretch) { return stretch.timed; })) {
      fail("--since and --until need times, but no edge has one");
    }
    const Period until = period(options_.until);
    Span wanted{period(options_.since).begin, until.begin, until.end};
    if (options_.until.empty()) wanted.end = forever;
    lasting.close(wanted);
    std::size_t all_kept = lasting.spans().size();
    for (Stretch& stretch : collection_.stretches) {
      if (!stretch.timed) continue;
      stretch.keep_rows([&](std::size_t row) {
        return stretch.times[row] >= wanted.begin && stretch.times[row] < wanted.stop;
      });
      all_kept += stretch.edges.size();
    }
    if (collection_.peers.all(all_kept == 0))
      fail("no timed edge lies in the period that --since and --until select");
    dropped = true;
  }

  std::vector<Snapshot> describe_snapshots(const Times& times, const SnapshotRule& rule,
                                           const TimeList* plain) {
    if (times.empty()) return {};
    const Cover cover = times.cover(rule, most_snapshots);
    if (const std::string excess = cover.excess(); !excess.empty())
      fail("--snapshot ", rule.unit(), " gives ", excess, "; ", times.advice_beyond(rule));
    const auto ranks = static_cast<double>(collection_.peers.size());
    require_memory(cover.copies / ranks * bytes_per_copy, 1, "counting each span in its snapshots",
                   "; choose a coarser --snapshot");
    std::vector<Snapshot> snapshots = cover.snapshots();
    if (plain != nullptr && timeline.calendar) {
      const std::string what = concat(plain->origin, ": the times are plain numbers from ",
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
      timeline.snapshots.emplace(snapshot, rule.describe(snapshot, times.most()));
    return snapshots;
  }

  /// Counts first, so that each layer is allocated once.
  static void distribute_timed(const Stretch& stretch, const SnapshotRule& rule,
                               RelationDraft& draft) {
    const std::span<const double> times = stretch.times;
    std::vector<Snapshot> snapshots = distinct_snapshots(times, rule, times.size());
    std::sort(snapshots.begin(), snapshots.end());
    CountingSort sort(times.size(), snapshots.size());
    Buffer<std::uint32_t> part_of(times.size());
    sort.for_each_chunk([&](std::size_t row, std::size_t end, std::uint32_t* counts) {
      for (TimeMemo<std::uint32_t> memo(times.size()); row < end; ++row) {
        ++counts[part_of[row] = memo.get(times[row], [&] {
          return static_cast<std::uint32_t>(
              std::lower_bound(snapshots.begin(), snapshots.end(), rule.snapshot_of(times[row])) -
              snapshots.begin());
        })];
      }
    });
    struct Part {
      std::size_t size;
      std::vector<Edge> edges;
      std::vector<double> weights;
    };
    std::vector<Part> parts(snapshots.size());
    sort.settle([&](std::size_t part, std::size_t, std::size_t size) {
      parts[part].size = size;
      return 0U;
    });
    parallel_for(workers_for_items(times.size()), parts.size(), [&](std::size_t at, std::size_t) {
      parts[at].edges = zeros<Edge>(parts[at].size);
      parts[at].weights = zeros<double>(stretch.weights.empty() ? 0 : parts[at].size);
    });
    sort.for_each_chunk([&](std::size_t row, std::size_t end, std::uint32_t* places) {
      for (; row < end; ++row) {
        Part& part = parts[part_of[row]];
        const std::size_t place = places[part_of[row]]++;
        part.edges[place] = stretch.edges[row];
        if (!part.weights.empty()) part.weights[place] = stretch.weights[row];
      }
    });
    for (std::size_t at = 0; at < parts.size(); ++at)
      draft.take(snapshots[at], std::move(parts[at].edges), std::move(parts[at].weights));
  }

  /// Moves a stretch's edges into the layers of its relation.
  void distribute(Stretch& stretch, const SnapshotRule& rule) {
    RelationDraft& draft = draft_of(stretch);
    edges += stretch.edges.size();
    if (stretch.timed) {
      distribute_timed(stretch, rule, draft);
    } else if (draft.kind.timed && !stretch.edges.empty()) {
      const double copies = static_cast<double>(stretch.edges.size()) *
                            static_cast<double>(timeline.snapshots.size());
      require_memory(copies * bytes_per_copy, 1,
                     concat(stretch.origin, ": counting these rows in every snapshot"));
      for (const auto& entry : timeline.snapshots)
        draft.take(entry.first, stretch.edges, stretch.weights);
    } else if (!draft.kind.timed) {
      draft.take(0, std::move(stretch.edges), std::move(stretch.weights));
    }
    stretch.clear();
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
};

}  // namespace dhnet::detail
