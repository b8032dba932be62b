#pragma once

// Which snapshots the times of a network give, and which unit suits them.

#include <array>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/io/time/extremes.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"
#include "dhnet/io/time/strays.hpp"

namespace dhnet::detail {

/// Remembers what recent times gave, since a table mostly repeats a few thousand days.
template <class Value>
class TimeMemo {
 public:
  template <class Compute>
  Value get(double time, const Compute& compute) {
    std::pair<double, Value>& slot =
        slots_[(scramble(std::bit_cast<std::uint64_t>(time)) >> 32) * slots_.size() >> 32];
    if (slot.first != time) slot = {time, compute()};
    return slot.second;
  }

  /// For at most `count` times.
  explicit TimeMemo(std::size_t count)
      : slots_(std::clamp<std::size_t>(count / 16, 1, 1 << 15), {std::nan(""), Value()}) {}

 private:
  std::vector<std::pair<double, Value>> slots_;
};

/// The snapshots in which the times lie, in order of appearance, or the first `limit` + 1 of them.
inline std::vector<Snapshot> distinct_snapshots(std::span<const double> times,
                                                const SnapshotRule& rule, std::size_t limit) {
  struct Seen {
    std::unordered_set<Snapshot> set;
    std::vector<Snapshot> list;

    bool add(Snapshot snapshot) {
      if (set.insert(snapshot).second) list.push_back(snapshot);
      return true;
    }
  };
  std::vector<Seen> chunks(workers_for_items(times.size()));
  for_each_chunk(times.size(), chunks.size(),
                 [&](std::size_t chunk, std::size_t at, std::size_t end) {
                   TimeMemo<bool> memo(times.size());
                   for (Seen& own = chunks[chunk]; at < end && own.list.size() <= limit; ++at)
                     memo.get(times[at], [&] { return own.add(rule.snapshot_of(times[at])); });
                 });
  for (const Seen& later : std::span(chunks).subspan(1)) {
    for (std::size_t at = 0; at < later.list.size() && chunks[0].list.size() <= limit; ++at)
      chunks[0].add(later.list[at]);
  }
  return std::move(chunks[0].list);
}

/// All times of a network: moments in several lists, and spans.
class Times {
 public:
  /// The spans must have no open ends. Like the lists, they are only viewed. Where ranks share the
  /// edges, all that it says is about the times of all.
  Times(bool calendar, std::span<const Span> spans,
        const std::vector<std::span<const double>>& lists, Peers& peers)
      : calendar_(calendar), spans_(spans), peers_(peers) {
    for (const Span& span : spans) {
      bounds_.push_back(span.begin);
      if (span.begin < span.end && span.end < span.stop) bounds_.push_back(span.end);
      lasting_ = lasting_ || span.begin < span.end;
      most_ = std::max(most_, span.end);
    }
    add(bounds_);
    count_ = spans.size();
    for (const std::span<const double> list : lists) add(list);
    count_ = peers.sum(count_);
    least_ = peers.least(least_);
    most_ = peers.most(most_);
    whole_ = peers.all(whole_);
    lasting_ = peers.any(lasting_);
    any_span_ = peers.any(!spans.empty());
  }
  Times(const Times&) = delete;
  Times& operator=(const Times&) = delete;

  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double most() const { return most_; }

  [[nodiscard]] SnapshotRule rule(std::string_view unit) const {
    if (unit != "auto") return {unit, calendar_, whole_};
    const MainRange main = without_strays({least_, most_}, lists_, count_, peers_);
    return {calendar_ ? calendar_unit(main) : plain_unit(main), calendar_, whole_};
  }

  /// The snapshots that have edges. Past `limit` of them, some may be missing.
  [[nodiscard]] Cover cover(const SnapshotRule& rule, std::size_t limit) const {
    Cover cover;
    for (const Snapshot snapshot : named(rule, limit)) cover.add({snapshot, snapshot});
    const std::vector<Snapshot> all =
        rule.is_gapless() ? std::vector<Snapshot>() : cover.snapshots();
    for (const Span& span : spans_) {
      const SnapshotRange range = rule.range_of(span);
      if (rule.is_gapless()) {
        cover.add(range);
      } else {
        cover.copies += static_cast<double>(std::upper_bound(all.begin(), all.end(), range.last) -
                                            std::upper_bound(all.begin(), all.end(), range.first));
      }
    }
    if (any_span_) cover.pool(peers_);
    return cover;
  }

  /// What to do where a rule passes a limit: the finest coarser unit that does not.
  [[nodiscard]] std::string advice_beyond(const SnapshotRule& refused) const {
    std::vector<std::string> units(calendar_units.rbegin(), calendar_units.rend());
    if (!calendar_) units.clear();
    // NOLINTNEXTLINE(bugprone-float-loop-counter): halving is exact.
    for (double parts = most_snapshots; !calendar_ && parts >= 1; parts /= 2)
      units.push_back(round_width({least_, most_}, parts));
    units.erase(std::unique(units.begin(), units.end()), units.end());
    const double count = cover(refused, most_snapshots).count();
    for (const std::string& unit : units) {
      const Cover own = cover(rule(unit), most_snapshots);
      if (own.count() < count && own.excess().empty())
        return concat("use --snapshot ", unit, " or a coarser one");
    }
    return "choose a coarser --snapshot, or a shorter period with --since and --until";
  }

 private:
  static constexpr std::array calendar_units{"year", "quarter", "month", "week", "day", "hour"};

  void add(std::span<const double> list) {
    lists_.push_back(list);
    count_ += list.size();
    const Extremes own = Extremes::of(list);
    least_ = std::min(least_, own.least);
    most_ = std::max(most_, own.most);
    whole_ = whole_ && own.whole && std::max(-own.least, own.most) < 9e18;
  }

  /// The snapshots in which a moment lies or a span begins or ends, or `limit` + 1 of them.
  [[nodiscard]] std::unordered_set<Snapshot> named(const SnapshotRule& rule,
                                                   std::size_t limit) const {
    std::unordered_set<Snapshot> seen = named_here(rule, limit);
    if (peers_.size() == 1) return seen;
    const Parcels<Snapshot> all = peers_.gather(std::vector(seen.begin(), seen.end()));
    seen.clear();
    for (std::size_t at = 0; at < all.items.size() && seen.size() <= limit; ++at)
      seen.insert(all.items[at]);
    return seen;
  }

  [[nodiscard]] std::unordered_set<Snapshot> named_here(const SnapshotRule& rule,
                                                        std::size_t limit) const {
    std::unordered_set<Snapshot> seen;
    for (const std::span<const double> list : lists_) {
      for (const Snapshot snapshot : distinct_snapshots(list, rule, limit)) {
        seen.insert(snapshot);
        if (seen.size() > limit) return seen;
      }
    }
    return seen;
  }

  /// The snapshots of a cover, without those that only strays fill.
  [[nodiscard]] static double count_within(const Cover& cover, const SnapshotRule& rule,
                                           MainRange main) {
    if (main.strays == 0 || !cover.excess().empty()) return cover.count();
    const std::vector<Snapshot> all = cover.snapshots();
    return static_cast<double>(
        std::upper_bound(all.begin(), all.end(), rule.snapshot_of(main.most)) -
        std::lower_bound(all.begin(), all.end(), rule.snapshot_of(main.least)));
  }

  /// The coarsest unit with five snapshots, unless that leaves them under 20 edges each. A unit
  /// that tells no more times apart would only repeat the spans.
  [[nodiscard]] std::string calendar_unit(MainRange main) const {
    const std::size_t limit = lasting_ ? most_snapshots : std::max<std::size_t>(count_ / 20, 5);
    std::string chosen;
    double count = 0;
    std::size_t told_apart = 0;
    for (const char* unit : calendar_units) {
      if (count >= 5) break;
      const Cover own = cover(rule(unit), main.strays + (chosen.empty() ? 5 : limit));
      const double filled = count_within(own, rule(unit), main);
      const double edges = static_cast<double>(count_) + own.copies;
      if (!chosen.empty() && (20 * filled > edges || !own.excess().empty())) break;
      const std::size_t names =
          any_span_ ? named(rule(unit), limit).size() : static_cast<std::size_t>(own.count());
      if (!chosen.empty() && names <= told_apart) continue;
      chosen = unit;
      count = filled;
      told_apart = names;
    }
    return chosen;
  }

  /// Few or well-filled values are periods already. Others get a round width that gives 5 to 12.
  [[nodiscard]] std::string plain_unit(MainRange main) const {
    const std::size_t limit = lasting_ ? 50 : std::clamp<std::size_t>(count_ / 100, 50, 10'000);
    if (whole_ || !lasting_) {
      const Cover own = cover(rule("each"), main.strays + limit);
      if (count_within(own, rule("each"), main) <= static_cast<double>(limit) &&
          own.excess().empty())
        return "each";
    }
    const std::string width = round_width(main, 12);
    const bool fits = main.strays == 0 || cover(rule(width), most_snapshots).excess().empty();
    return fits ? width : round_width({least_, most_}, 12);
  }

  /// The least of 1, 2, 5, 10 and so on that cuts a range into at most so many parts.
  [[nodiscard]] std::string round_width(MainRange range, double parts) const {
    const double least_width =
        std::max(range.most / parts - range.least / parts, whole_ ? 1 : 1e-300);
    const double power = std::pow(10.0, std::floor(std::log10(least_width)));
    double width = 10 * power;
    for (const double factor : {5, 2, 1}) {
      if (factor * power >= least_width) width = factor * power;
    }
    return width >= 1 && width < 1e18 ? fixed(width, 0) : concat(width);
  }

  bool calendar_;
  std::span<const Span> spans_;
  Peers& peers_;
  std::vector<double> bounds_;
  std::vector<std::span<const double>> lists_;
  std::size_t count_ = 0;
  double least_ = forever;
  double most_ = -forever;
  bool whole_ = true;
  bool lasting_ = false;
  bool any_span_ = false;
};

}  // namespace dhnet::detail
