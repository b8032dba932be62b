#pragma once

// A wanted number of groups under signs. There a higher γ also draws those with enemies together,
// and may give fewer communities. So the knob is the fineness of matrix_terms(), and γ stays.
//
// For fewer groups than γ gives, each probe is joined to the count, and the best at γ wins. For
// more, γ would favour slivers beside the old groups, so the lowest fineness that has enough wins.

#include <utility>

#include "dhnet/optimize/search/count/counter.hpp"
#include "dhnet/optimize/search/count/probes.hpp"
#include "dhnet/optimize/search/loop.hpp"

namespace dhnet::detail {

class SignedCount {
 public:
  SignedCount(Search& search, const Problem& problem, const Assignment& start,
              const CommunityCounter& counter, const CountProbe& probe)
      : search_(search), problem_(problem), start_(start), counter_(counter), probe_(probe) {}

  /// The restarts in the answer are those at the given γ.
  Found run() {
    Found found = probe_.find(problem_, {});
    bool high = note(problem_, found.best.labels, false);
    const bool splitting = !high;
    const bool reached = most_real_ == counter_.wanted();
    for (Bisection fineness(1);
         !reached && !coarsest_ && !search_.halted() && fineness.next(high);) {
      const SharedProblem probed =
          problem_.rebuild(problem_.network, problem_.objective, fineness.value());
      const Labels labels = search(*probed);
      if (!search_.halted()) high = note(*probed, labels, splitting);
    }
    found.best = problem_.scored(joined(problem_, best_.labels));
    return found;
  }

 private:
  /// With little to draw a camp together, a search ends in any groups that keep enemies apart. An
  /// answer that had too few groups exposes those, since it then scores higher.
  Labels search(const Problem& probed) {
    Labels labels = probe_.find(probed, finer_).best.labels;
    if (coarser_.empty()) return labels;
    Labels rival = Loop(search_, probed, start_).resume(coarser_).best.labels;
    probe_.finish(rival);
    return probed.modularity(rival) >= probed.modularity(labels) ? rival : labels;
  }

  /// Keeps what is of use in a probe's labels, and returns whether its fineness was high enough.
  bool note(const Problem& probed, const Labels& labels, bool splitting) {
    const CommunityCounter::Census census = counter_.count(labels);
    const bool enough = census.real >= counter_.wanted();
    if (enough && splitting) {
      best_ = {joined(probed, labels)};
    } else if (enough) {
      Outcome settled = settle(joined(problem_, labels));
      if (settled.quality > best_.quality) best_ = std::move(settled);
    } else if (best_.labels.empty() || census.real > most_real_) {
      best_ = {labels};
    }
    most_real_ = std::max(most_real_, census.real);
    const bool high = enough || counter_.shattered(census);
    (high ? finer_ : coarser_) = labels;
    coarsest_ = high && counter_.coarsest(census);
    return high;
  }

  Labels joined(const Problem& problem, const Labels& labels) {
    return join_to_count(search_, problem, start_, counter_, labels);
  }

  /// Lets nodes move between the communities that there are, unless that loses a real group.
  Outcome settle(Labels labels) {
    const auto task = [&](const Search::Turn& turn) {
      Random random(turn.seed);
      return Outcome{
          descend(*problem_.nodes, {labels, start_.pinned}, closed_pass, random, turn.space), 0};
    };
    Labels moved =
        search_.run("settling", 1, problem_.nodes->link_count(), Keep::best, task)[0].labels;
    probe_.finish(moved);
    const bool kept = counter_.count(moved).real == counter_.count(labels).real;
    return problem_.scored(std::move(kept ? moved : labels));
  }

  Search& search_;
  const Problem& problem_;
  const Assignment& start_;
  const CommunityCounter& counter_;
  const CountProbe& probe_;
  /// Only settled labels have a quality, which is at the given γ.
  Outcome best_;
  std::size_t most_real_ = 0;
  bool coarsest_ = false;
  /// The last answers at a fineness that was too low, and at one that was high enough.
  Labels coarser_;
  Labels finer_;
};

}  // namespace dhnet::detail
