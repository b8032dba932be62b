#pragma once

// The default search. It draws one outline, and reworks it round after round for as long as that
// gains. A small network also gets a second opinion from plain restarts, and then a round whose
// effort goes where the two disagree.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

class Rounds {
 public:
  Rounds(Search& search, const Problem& problem, const Assignment& start)
      : search_(search), problem_(problem), start_(start) {}

  /// A `warm` start takes the place of the outline, and its Q is never lowered.
  Found run(bool warm) {
    const auto task = [&](const Search::Turn& turn) {
      Random random(turn.seed);
      if (turn.index == 0 && !warm)
        return problem_.scored(problem_.outline(start_, random, turn.space));
      const Recipe recipe = warm ? Recipe::one_pass() : Recipe{true, 2, Order::random};
      return search_.restart(problem_, start_, recipe, random.next(), turn);
    };
    const int opinions = warm || !search_.second_opinion ? 0 : opinion_count(problem_);
    std::vector<Outcome> starts =
        search_.run("restarts", 1 + opinions, problem_.link_count, Keep::all, task);
    best_ = std::move(starts.front());
    starts.erase(starts.begin());
    connected_ = warm;
    rework_while_gaining(best_.labels);
    if (!starts.empty()) consult(Found(starts).best);
    return finish();
  }

  /// Reworks an answer from elsewhere, whose communities are connected.
  Found improve(Outcome answer) {
    best_ = std::move(answer);
    rework_while_gaining(best_.labels);
    return finish();
  }

  /// Whether a network is small enough for searches that merely check the first.
  static bool affords_more(const Problem& problem) { return opinion_count(problem) > 0; }

 private:
  static constexpr std::size_t most_rounds = 8;
  /// Up to this many links, a second opinion takes a few hundredths of a second.
  static constexpr double small_links = 100'000;
  static constexpr double most_opinions = 10;
  /// Signs give a tiny network many more answers that no move improves. So its opinions may have
  /// this many links in all, which take a few thousandths of a second.
  static constexpr double signed_opinion_links = 10'000;
  static constexpr double most_signed_opinions = 200;

  /// Above 1 for a large network, which must be sparing with rounds and restarts.
  static double expense(const Problem& problem) {
    return std::sqrt(std::max(static_cast<double>(problem.link_count), 1.0) / small_links);
  }

  /// An outline can be wrong in a way that no round notices, and all outlines in the same way.
  /// Restarts in random order make other mistakes. The smaller a network, the more it can afford.
  static int opinion_count(const Problem& problem) {
    const double afforded = 1 / expense(problem);
    if (!problem.network.is_signed()) return static_cast<int>(std::min(afforded, most_opinions));
    const double if_tiny = signed_opinion_links / static_cast<double>(problem.link_count + 1);
    return static_cast<int>(std::min(std::max(afforded, if_tiny), most_signed_opinions));
  }

  /// The share of Q that a round must gain for another to follow. That one tends to gain a tenth as
  /// much, and far less on a large network.
  [[nodiscard]] double clear_gain() const {
    return std::clamp(0.01 * expense(problem_), 0.02, 0.1);
  }

  /// A round is a batch of one, so that all ranks get its labels and their Q.
  Outcome rework(const Labels& rival) {
    const auto task = [&](const Search::Turn& turn) {
      Random random(turn.seed);
      return problem_.scored(
          problem_.rework({best_.labels, start_.pinned}, rival, random, turn.space));
    };
    return std::move(search_.run("reworking", 1, problem_.link_count, Keep::best, task)[0]);
  }

  /// The first round sets the answer against `first_rival`, and the others against itself.
  void rework_while_gaining(const Labels& first_rival) {
    for (const Labels* rival = &first_rival; !search_.halted(); rival = &best_.labels) {
      Outcome found = rework(*rival);
      const double gain = found.quality - best_.quality;
      const bool better = gain > 0 || (!connected_ && found.finished);
      // What improves on a finished answer is no less finished.
      found.finished = found.finished || best_.finished;
      if (better) best_ = std::move(found);
      connected_ = true;
      qualities_.push_back(best_.quality);
      if (gain <= clear_gain() * std::abs(best_.quality) || qualities_.size() >= most_rounds)
        return;
    }
  }

  void consult(Outcome rival) {
    if (rival.labels == best_.labels || !rival.finished) return;
    if (rival.quality > best_.quality) std::swap(rival, best_);
    rework_while_gaining(rival.labels);
  }

  Found finish() {
    Found found({std::move(best_)});
    // A halt may have come before the first round, or between a better rival and its round.
    if (!qualities_.empty()) qualities_.pop_back();
    found.restarts.insert(found.restarts.begin(), qualities_.begin(), qualities_.end());
    return found;
  }

  Search& search_;
  const Problem& problem_;
  const Assignment& start_;
  Outcome best_;
  /// Only a Leiden pass connects the communities, so an outline cannot stand as the answer.
  bool connected_ = true;
  std::vector<double> qualities_;
};

}  // namespace dhnet::detail
