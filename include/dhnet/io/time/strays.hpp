#pragma once

// A slip such as the year 508 among recent ones, or a stand-in such as 1900-01-01, must not choose
// the snapshots. Such strays are few, and lie far from the other times.

#include <array>
#include <span>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/detail/peers.hpp"
#include "dhnet/io/time/span.hpp"

namespace dhnet::detail {

/// The range in which all times lie but the strays.
struct MainRange {
  double least;
  double most;
  std::size_t strays = 0;
};

/// The times in each of some equal parts of a range.
struct TimeBins {
  struct Bin {
    double least = forever;
    double most = -forever;
    std::size_t count = 0;

    void append(const Bin& other) {
      *this = {std::min(least, other.least), std::max(most, other.most), count + other.count};
    }
  };

  std::array<Bin, 16> bins{};

  static TimeBins of(std::span<const double> times, MainRange range) {
    TimeBins own;
    const double last = own.bins.size() - 1;
    for (const double time : times) {
      if (time < range.least || time > range.most) continue;
      const double share = (time - range.least) / (range.most - range.least);
      own.bins[static_cast<std::size_t>(share * last)].append({time, time, 1});
    }
    return own;
  }

  void append(const TimeBins& other) {
    for (std::size_t at = 0; at < bins.size(); ++at) bins[at].append(other.bins[at]);
  }
};

/// Narrows the range of `count` times for as long as giving up one in fifty cuts it to a third.
inline MainRange without_strays(MainRange range, const std::vector<std::span<const double>>& lists,
                                std::size_t count, Peers& peers) {
  const std::size_t most_strays = (count + 30) / 50;
  // Each turn reads all times, and few columns have strays of more sizes.
  for (int turn = 0; turn < 8 && std::isnormal(range.most - range.least); ++turn) {
    TimeBins all;
    for (const std::span<const double> list : lists) {
      all.append(fold_ranges(list.size(), [&](std::size_t begin, std::size_t end) {
        return TimeBins::of(list.subspan(begin, end - begin), range);
      }));
    }
    all = peers.reduce(all, [](TimeBins sum, const TimeBins& own) {
      sum.append(own);
      return sum;
    });
    std::size_t inside = 0;
    for (const TimeBins::Bin& bin : all.bins) inside += bin.count;
    MainRange best = range;
    for (std::size_t first = 0; first < all.bins.size(); ++first) {
      TimeBins::Bin run;
      for (const TimeBins::Bin& bin : std::span(all.bins).subspan(first)) {
        run.append(bin);
        const std::size_t strays = range.strays + inside - run.count;
        if (strays <= most_strays && run.least < run.most &&
            run.most - run.least < best.most - best.least)
          best = {run.least, run.most, strays};
      }
    }
    if (best.most - best.least > (range.most - range.least) / 3) break;
    range = best;
  }
  return range;
}

}  // namespace dhnet::detail
