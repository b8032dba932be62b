#pragma once

// Edges that last. What an edge's own spells, its changing weight and the lifetimes of its ends say
// is reduced to *pieces*: spans that each have one weight. The edge then counts once in every
// snapshot that any of its pieces touches. A moment is an event of its own, as a row of a table is.

#include <algorithm>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/io/assemble/lifetime_index.hpp"
#include "dhnet/io/time/changing_weight.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"

namespace dhnet::detail {

class LastingEdges {
 public:
  /// The times must be on their final scale. `steps` is as for TimeList::span().
  LastingEdges(Collection& collection, bool steps)
      : collection_(collection), steps_(steps), lifetimes_(collection, steps) {
    const std::vector<TimeList*> lists = collection.time_lists();
    Peers& peers = collection.peers;
    const auto has_no_span = [](const TimeList* own) { return own->spells.empty(); };
    if (peers.all(std::all_of(lists.begin(), lists.end(), has_no_span))) return;
    for (const TimeList* list : lists) widen_horizon(*list);
    for (const Span& horizon : peers.each(horizon_)) widen_horizon(horizon);
    any_lasts_ = peers.any(any_lasts_);
    for (Stretch& stretch : collection.stretches) {
      if (peers.any(!stretch.spells.empty()) || lifetimes_.limits(stretch)) take(stretch);
    }
  }

  /// Whether any edge has a span that is more than a moment.
  [[nodiscard]] bool any_lasts() const { return any_lasts_; }

  /// Takes all rows of a stretch. Those without a time last for ever.
  void take(Stretch& stretch) {
    std::size_t lost = 0;
    for (std::size_t first = 0, end = 1; first < stretch.edges.size(); first = end++) {
      while (end < stretch.spells.size() && stretch.spells[end].continues) ++end;
      const std::size_t before = pieces_.size();
      take_edge(stretch, first, end);
      lost += static_cast<std::size_t>(pieces_.size() == before);
    }
    lost = collection_.peers.sum(lost);
    if (lost > 0)
      collection_.warnings.push_back(concat(
          stretch.origin, ": left out ", count_of(lost, "edge"),
          " whose ends are never both there at its time; time=none in --table ignores all times"));
    stretch.timed = true;
    stretch.clear();
  }

  /// Lets open spans reach as far as the times of the network do, and keeps what lies in `period`.
  void close(const Span& period) {
    // A span that is still open is there in a period after all those times, or before them.
    if (period.begin >= horizon_.stop) widen_horizon(Span::instant(period.begin));
    if (period.stop <= horizon_.begin) widen_horizon(Span::instant(period.end));
    std::size_t kept = 0;
    for (std::size_t at = 0; at < pieces_.size(); ++at) {
      spans_[kept] = spans_[at].within(horizon_for(spans_[at])).within(period);
      if (!spans_[kept].empty()) pieces_[kept++] = pieces_[at];
    }
    spans_.resize(kept);
    pieces_.resize(kept);
  }

  [[nodiscard]] const Spans& spans() const { return spans_; }

  /// Adds the edges to their layers, and returns how many that gave.
  [[nodiscard]] std::size_t distribute(const SnapshotRule& rule,
                                       std::span<const Snapshot> snapshots) const {
    std::size_t count = 0;
    std::size_t gaps = 0;
    for (std::size_t first = 0, end = 1; first < pieces_.size(); first = end++) {
      while (end < pieces_.size() && pieces_[end].number == pieces_[first].number) ++end;
      const Piece& piece = pieces_[first];
      const auto add = [&](SnapshotRange range, std::optional<double> weight) {
        if (range.first > range.last) return;
        const std::size_t added = spread(piece.edge, weight.value_or(1), range, snapshots,
                                         collection_.relations[piece.relation]);
        count += added;
        if (!weight) gaps += added;
      };
      if (end == first + 1) add(rule.range_of(spans_[first]), piece.weight);
      if (end > first + 1) for_each_run(first, end, rule, add);
    }
    gaps = collection_.peers.sum(gaps);
    if (gaps > 0)
      collection_.warnings.push_back(concat("a weight that changes has no value in ",
                                            count_of(gaps, "snapshot"),
                                            " of its edge, and counts as 1 there"));
    return count;
  }

 private:
  struct Piece {
    std::size_t number;  // The same for all pieces of an edge, which follow each other in time.
    std::size_t relation;
    Edge edge;
    std::optional<double> weight;  // Nothing in a gap of a changing weight.
  };

  /// The mean weight of an edge over its time within one snapshot, without the gaps.
  struct Mean {
    Snapshot snapshot;
    double so_far = 0;
    double length = 0;

    [[nodiscard]] std::optional<double> weight() const {
      return length > 0 ? std::optional(so_far) : std::nullopt;
    }

    void add(double value, const Span& span, const SnapshotRule& rule) {
      const double own = std::max(std::min(span.stop, rule.start_of(snapshot + 1)) / 2 -
                                      std::max(span.begin, rule.start_of(snapshot)) / 2,
                                  std::numeric_limits<double>::min());
      length += own;
      so_far += (value - so_far) * (own / length);
    }
  };

  /// A span that is added to a network reaches as far as that does, or as its own times do.
  [[nodiscard]] Span horizon_for(const Span& span) const {
    if (!collection_.options.adds_to) return horizon_;
    auto [first, last] = *collection_.options.adds_to;
    for (const double time : {span.begin, span.end}) {
      if (!std::isfinite(time)) continue;
      first = std::min(first, time);
      last = std::max(last, time);
    }
    if (first > last) return horizon_;
    return {first, last, std::isfinite(span.stop) ? span.stop : just_after(last)};
  }

  void widen_horizon(const Span& span) {
    horizon_ = {std::min(horizon_.begin, span.begin), std::max(horizon_.end, span.end),
                std::max(horizon_.stop, span.stop)};
  }

  void widen_horizon(const TimeList& list) {
    if (list.spells.empty() && !list.times.empty()) {
      const auto [least, most] = std::minmax_element(list.times.begin(), list.times.end());
      widen_horizon({*least, *most, just_after(*most)});
    }
    for (std::size_t row = 0; row < list.spells.size(); ++row) {
      const Span span = list.span(row, steps_);
      any_lasts_ = any_lasts_ || span.begin < span.end;
      if (std::isfinite(span.begin)) widen_horizon(Span::instant(span.begin));
      if (std::isinf(span.end) || (!list.spells[row].is_span && !steps_)) continue;
      const double before = steps_ ? span.end - 1 : std::nextafter(span.end, -forever);
      widen_horizon(
          {span.end < span.stop ? span.end : std::max(span.begin, before), span.end, span.stop});
    }
  }

  void take_edge(const Stretch& stretch, std::size_t first, std::size_t end) {
    own_.clear();
    moments_.clear();
    std::vector<ChangingWeight::Value> weights;
    const bool spelled = !stretch.spells.empty();
    if (!spelled && stretch.timed) moments_.push_back(stretch.times[first]);
    if (!stretch.timed) own_.emplace_back();
    // An edge without times of its own is there when it has a weight.
    const bool by_weight = spelled && stretch.spells[first].of_weight;
    for (std::size_t row = first; row < end && spelled; ++row) {
      const SpellMark& mark = stretch.spells[row];
      const Span span = stretch.span(row, steps_);
      if (mark.of_weight) weights.push_back({span, stretch.weight(row)});
      if (mark.of_weight == by_weight)
        mark.is_span ? own_.push_back(span) : moments_.push_back(span.begin);
    }
    std::optional<ChangingWeight> changing;
    if (!weights.empty()) changing.emplace(std::move(weights));
    const auto add_pieces = [&] {
      ++numbers_;
      lifetimes_.cut(stretch, stretch.edges[first], own_);
      const auto add = [&](const Span& part, std::optional<double> weight) {
        add_piece({numbers_, stretch.place.index, stretch.edges[first], weight}, part);
      };
      for (const Span& span : own_)
        changing ? changing->for_each_part(span, add) : add(span, stretch.weight(first));
    };
    join(own_);
    add_pieces();
    for (const double moment : moments_) {
      own_ = {Span::instant(moment)};
      add_pieces();
    }
  }

  void add_piece(const Piece& piece, Span span) {
    // A piece that follows an included instant begins at it, since that is a time with a name.
    const bool follows = !pieces_.empty() && pieces_.back().number == piece.number;
    if (follows && span.begin == just_after(spans_.back().end)) span.begin = spans_.back().end;
    pieces_.push_back(piece);
    spans_.push_back(span);
    if (pieces_.size() % (1 << 20) == 0)
      require_memory(static_cast<double>(pieces_.size() * (sizeof(Piece) + sizeof(Span))), 0.3,
                     "holding the spans of the edges");
  }

  /// Calls add(range, weight) so that one edge counts once in each snapshot of its pieces.
  template <class Add>
  void for_each_run(std::size_t first, std::size_t end, const SnapshotRule& rule,
                    const Add& add) const {
    Mean mean{rule.snapshot_of(spans_[first].begin)};
    for (std::size_t at = first; at < end; ++at) {
      const Piece& piece = pieces_[at];
      const SnapshotRange range = rule.range_of(spans_[at]);
      for (const Snapshot snapshot : {range.first, range.last}) {
        if (snapshot > mean.snapshot) {
          add({mean.snapshot, mean.snapshot}, mean.weight());
          if (snapshot > range.first) add({range.first + 1, snapshot - 1}, piece.weight);
          mean = {snapshot};
        }
        if (piece.weight) mean.add(*piece.weight, spans_[at], rule);
        if (range.first == range.last) break;
      }
    }
    add({mean.snapshot, mean.snapshot}, mean.weight());
  }

  Collection& collection_;
  bool steps_;
  LifetimeIndex lifetimes_;
  /// From the first to the last time that the input names.
  Span horizon_{forever, -forever, -forever};
  bool any_lasts_ = false;
  std::vector<Piece> pieces_;
  Spans spans_;
  std::size_t numbers_ = 0;
  // The edge that is being taken.
  Spans own_;
  std::vector<double> moments_;
};

}  // namespace dhnet::detail
