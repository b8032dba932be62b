#pragma once

// Which communities rose or fell. Each is cut in time where its share before and after differs
// most, by the likelihood ratio, whose exponential bounds the tail even for few edges. Edges do not
// get their times one by one: all authors of a paper share its year, and a whole snapshot may be
// odd. So the ratio is divided by how many edges come at once.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "dhnet/describe/detail/timetable.hpp"
#include "dhnet/network/community_count.hpp"

namespace dhnet::detail {

/// A community's edges and all edges, in each bin.
class ShareSeries {
 public:
  struct Cut {
    std::size_t at = 0;
    double surprise = 0;
    bool rises = false;
  };

  ShareSeries(std::vector<double> own, const std::vector<double>& all)
      : own_(std::move(own)), all_(all) {}

  [[nodiscard]] double share(std::size_t begin, std::size_t end) const {
    return sum(own_, begin, end) / sum(all_, begin, end);
  }

  /// The clearest within some bins. If `rises` is set, it must go that way.
  [[nodiscard]] Cut cut(std::size_t begin, std::size_t end, std::optional<bool> rises = {}) const {
    const double own = sum(own_, begin, end);
    const double all = sum(all_, begin, end);
    const auto side = [usual = own / all](double part, double whole) {
      return term(part, whole * usual) + term(whole - part, whole * (1 - usual));
    };
    Cut best;
    double own_before = 0;
    double all_before = 0;
    for (std::size_t at = begin + 1; at < end; ++at) {
      own_before += own_[at - 1];
      all_before += all_[at - 1];
      const Cut next{at, side(own_before, all_before) + side(own - own_before, all - all_before),
                     own_before / all_before < own / all};
      if (next.surprise > best.surprise && rises.value_or(next.rises) == next.rises) best = next;
    }
    return best;
  }

  /// How much more neighbouring bins differ than single edges would make them. Among a few bins a
  /// trend cannot be told from that.
  [[nodiscard]] double scatter() const {
    constexpr std::size_t least_bins = 8;
    const double usual = share(0, own_.size());
    double squares = 0;
    for (std::size_t at = 1; at < own_.size() && own_.size() >= least_bins; ++at) {
      if (all_[at] == 0 || all_[at - 1] == 0) continue;
      const double step = own_[at] / all_[at] - own_[at - 1] / all_[at - 1];
      squares += step * step / (1 / all_[at] + 1 / all_[at - 1]);
    }
    return squares / (usual * (1 - usual)) / static_cast<double>(own_.size() - 1);
  }

 private:
  static double sum(std::span<const double> values, std::size_t begin, std::size_t end) {
    const std::span<const double> part = values.subspan(begin, end - begin);
    return std::accumulate(part.begin(), part.end(), 0.0);
  }

  static double term(double observed, double expected) {
    return observed > 0 && expected > 0 ? observed * std::log(observed / expected) : 0;
  }

  std::vector<double> own_;
  const std::vector<double>& all_;
};

/// Even single edges are taken for pairs, which leaves chance next to no room.
inline constexpr double least_burst = 2;

/// Sums over the bins, of the edges at a member or of a community.
struct BinSums {
  double edges = 0;
  double squares = 0;
  /// For a member: its edges in each bin, times those of its community.
  double products = 0;

  /// How far a member's edges lie from the times of the rest of its community. At most, each of its
  /// bins is one burst. `apart` is the chance that two edges lie in different bins.
  [[nodiscard]] double variance(const BinSums& all, double apart) const {
    const bool one_bin = squares >= 0.999 * edges * edges;
    if (one_bin || edges >= all.edges) return squares;
    const double part = edges / all.edges;
    const double distance = squares - 2 * part * products + part * part * all.squares;
    return std::min(distance / (1 - part) / (1 - part) / apart, squares);
  }
};

/// For each compact label, how many edges get their time together, as that bears on its share.
template <class Degrees, class... Context>
std::vector<double> burst_sizes(const Roster& roster, const Bins& bins,
                                const std::vector<double>& totals, Context&... context) {
  const Partition& partition = roster.of_members();
  std::vector<BinSums> members(partition.labels.size());
  std::vector<BinSums> communities(partition.size());
  Tally together(partition.size());
  const auto add = [&](std::size_t, const Tally& edges) {
    for (const NodeId member : edges.keys()) together.add(partition.labels[member], edges[member]);
    for (const NodeId member : edges.keys()) {
      const double own = 2 * edges[member];
      const BinSums old = members[member];
      members[member] = {old.edges + own, old.squares + own * own,
                         old.products + own * together[partition.labels[member]]};
    }
    together.drain([&](Community label, double sum) {
      communities[label] = {communities[label].edges + sum, communities[label].squares + sum * sum};
    });
  };
  for_each_bin<Degrees>(
      roster.units, bins, members.size(), [&](NodeId unit) { return roster.member(unit); }, add,
      context...);
  const double total = std::accumulate(totals.begin(), totals.end(), 0.0);
  double apart = 1;
  for (const double edges : totals) apart -= edges / total * edges / total;
  // Both ends of an edge would show its burst, so the type that shows most speaks.
  std::vector<double> variances;
  for (const BinSums& community : communities) variances.push_back(least_burst * community.edges);
  TypeId type = 0;
  const auto end_type = [&] {
    together.drain(
        [&](Community label, double sum) { variances[label] = std::max(variances[label], sum); });
  };
  for (NodeId unit = 0, next = 0; unit < roster.units.node_count(); ++unit) {
    if (roster.member(unit) != next) continue;
    const Community label = partition.labels[next];
    if (const TypeId own = roster.units.type_of(unit); std::exchange(type, own) != own) end_type();
    together.add(label, members[next++].variance(communities[label], apart));
  }
  end_type();
  // A burst elsewhere lowers a share too.
  const double all_variance = std::accumulate(variances.begin(), variances.end(), 0.0);
  std::vector<double> sizes;
  for (std::size_t label = 0; label < variances.size(); ++label) {
    const double share = communities[label].edges / total;
    sizes.push_back(((1 - share) / share * variances[label] +
                     share / (1 - share) * (all_variance - variances[label])) /
                    total);
  }
  return sizes;
}

/// Of the communities of some size. The clearest come first.
template <class Degrees = LayerDegrees, class... Context>
std::vector<Trend> trends_of(const Roster& roster, const std::vector<Activity>& activity,
                             const CommunityCount& count, Context&... context) {
  constexpr std::size_t most_bins = 100;
  constexpr double level = 0.05;
  const Bins bins(roster.units.snapshots(), most_bins);
  if (bins.size() < 2) return {};
  const std::vector<double> totals = edges_by_bin(activity, bins);
  // Neighbouring cuts are nearly one test.
  const double cuts = 1 + std::log(static_cast<double>(bins.size() - 1));
  const double bar = std::log(static_cast<double>(count.sizeable) * cuts / level);
  const std::vector<NodeId> sizes = roster.of_members().sizes();
  std::vector<double> bursts;
  std::vector<std::pair<double, Trend>> found;
  for (Community label = 0; label < sizes.size(); ++label) {
    if (sizes[label] < count.least_size) continue;
    Trend trend{roster.of_units.numbers[label]};
    const ShareSeries series(edges_by_bin(rows_of(activity, trend.community), bins), totals);
    const ShareSeries::Cut cut = series.cut(0, bins.size());
    if (!(cut.surprise > bar * std::max(series.scatter(), least_burst))) continue;
    if (bursts.empty()) bursts = burst_sizes<Degrees>(roster, bins, totals, context...);
    const double at_once = std::max({bursts[label], series.scatter(), least_burst});
    if (!(cut.surprise > bar * at_once)) continue;
    const ShareSeries::Cut before = series.cut(0, cut.at, !cut.rises);
    const ShareSeries::Cut after = series.cut(cut.at, bins.size(), !cut.rises);
    const ShareSeries::Cut& turn = before.surprise > after.surprise ? before : after;
    std::vector<std::size_t> ends{0, cut.at, bins.size()};
    if (turn.surprise > bar * at_once)
      ends.insert(ends.begin() + (turn.at < cut.at ? 1 : 2), turn.at);
    for (std::size_t at = 1; at < ends.size(); ++at)
      trend.stages.push_back({bins.first(ends[at - 1]), bins.last(ends[at] - 1),
                              series.share(ends[at - 1], ends[at])});
    found.emplace_back(cut.surprise / at_once, std::move(trend));
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Trend> trends;
  for (auto& entry : found) trends.push_back(std::move(entry.second));
  return trends;
}

}  // namespace dhnet::detail
