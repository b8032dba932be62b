#pragma once

// Chooses the coupling by held-out edges. Too high a one keeps movers where they no longer belong,
// and too low a one lets states follow noise, so both predict unseen edges worse. A coupling stands
// only if it is its changes that predict them: see timing.hpp.

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "dhnet/track/detail/layered.hpp"
#include "dhnet/track/detail/timing.hpp"

namespace dhnet::detail {

class CouplingChooser {
 public:
  CouplingChooser(Search& search, const Layered& layered)
      : search_(search), layered_(layered), timing_(layered.states) {
    const Network& units = layered.states.units;
    // More held-out edges tell couplings apart more surely, and a large network has enough in a few
    // folds.
    const std::size_t used =
        std::clamp<std::size_t>(folds * enough_edges / (units.edge_count() + 1), 2, folds);
    trials_.resize(used);
    parallel_for(crew_size(), used, [&](std::size_t index, std::size_t) {
      const Fold fold{search.options().seed, index, folds, layered.states.owners};
      trials_[index].level = layered.level(fold.training(units), 1);
      trials_[index].held_out.emplace(units, fold);
    });
  }

  /// Returns nothing if held-out edges support the changes of no coupling.
  std::optional<double> run(double prohibitive) {
    const Network& units = layered_.states.units;
    const double edges_per_unit =
        2.0 * static_cast<double>(units.edge_count()) / units.node_count();
    const double highest = std::exp2(
        std::floor(std::log2(std::min(prohibitive / 2, highest_ratio * edges_per_unit + 1))));
    search_folds([&](Trial& trial, const Search::Turn& turn) {
      Random random(turn.seed);
      return trial.constant = layered_.draw_constant(*trial.level, two_passes, random, turn.space);
    });
    const std::optional<double> coupling = choose(highest, std::nullopt);
    if (coupling || search_.halted()) return coupling;
    // A search that starts without changes can miss groups that are apart for some of the time. So
    // one rung is searched from scratch, and if times then matter, the whole ladder.
    const double rival = best_gain_;
    const double last = rungs_.begin()->first;
    from_scratch_ = true;
    try_out(last);
    if (search_.halted() || !beats_dealt_times(rungs_[last])) return std::nullopt;
    rungs_.clear();
    best_gain_ = 0;
    return choose(highest, rival);
  }

 private:
  /// A search that misses more than an eighth of the edges would want a higher coupling than the
  /// last one will.
  static constexpr std::uint32_t folds = 8;
  static constexpr std::size_t enough_edges = 50'000;
  /// Hardly any change pays for four times the edges of a state, or is kept out by a quarter of
  /// one.
  static constexpr double highest_ratio = 4;
  static constexpr double lowest = 0.25;
  static constexpr double flat = 0.996;
  static constexpr double fallen = 0.95;
  /// What each change must gain, in nats over all folds. Without a price, a group that lies between
  /// two communities flickers from one to the other, which predicts no worse and claims much more.
  static constexpr double price = 0.25;

  /// A search that starts from a good answer gains too little from a second pass.
  static constexpr Recipe one_pass{.pass = {Order::light_first, calm::rough, true}};
  static constexpr Recipe two_passes{.pass = light_pass, .passes = 2};

  /// Searches differ by chance too, so a win must be clear in proportion and in nats.
  static bool is_clearly_above(double gain, double other) { return gain > 1.01 * other + 5; }

  /// What one fold needs at every coupling.
  struct Trial {
    /// The units without the fold's edges, and the coupling that it now has.
    std::unique_ptr<LayeredLevel> level;
    double coupling = 1;
    std::optional<HeldOut> held_out;
    /// What a search without changes found. Those with changes start from it.
    Labels constant;
  };

  /// What the folds' searches found at one coupling, and how well that predicts.
  struct Rung {
    std::vector<Outcome> found;
    double gain = 0;
  };

  /// The best coupling whose changes predict, and that clearly gains more than a `rival`.
  std::optional<double> choose(double highest, std::optional<double> rival) {
    const double favourite = climb_down(highest);
    if (search_.halted()) return std::nullopt;
    // A few sure movers hardly show in the gain, so the other couplings get their turn too.
    std::vector<double> couplings;
    for (const auto& rung : rungs_) couplings.push_back(rung.first);
    std::stable_sort(couplings.begin(), couplings.end(), [&](double a, double b) {
      return std::pair(a == favourite, rungs_[a].gain) > std::pair(b == favourite, rungs_[b].gain);
    });
    for (const double coupling : couplings) {
      const Rung& rung = rungs_[coupling];
      if (rival && !is_clearly_above(rung.gain, *rival)) continue;
      if (beats_staying(rung) && beats_dealt_times(rung)) return coupling;
    }
    return std::nullopt;
  }

  /// Tries a ladder of couplings, and returns the highest that predicts about as well as any.
  double climb_down(double highest) {
    const double cautious = try_out(highest);
    // The gain rises to one peak, so the descent ends once it is well past that.
    for (double coupling = highest / 2; coupling >= lowest && !search_.halted();) {
      if (try_out(std::exchange(coupling, coupling / 2)) < fallen * best_gain_) break;
    }
    if (!is_clearly_above(best_gain_, cautious)) return highest;
    // Where the peak is flat, the highest coupling on it claims the fewest changes.
    const auto highest_on_peak = [&] {
      return std::find_if(rungs_.rbegin(), rungs_.rend(),
                          [&](const auto& rung) { return rung.second.gain >= flat * best_gain_; })
          ->first;
    };
    const double middle = highest_on_peak();
    for (const double factor : {0.7, 1.4}) try_out(middle * factor);
    return highest_on_peak();
  }

  std::vector<Outcome> search_folds(
      const std::function<Labels(Trial&, const Search::Turn&)>& find) {
    return search_.run("coupling", static_cast<int>(trials_.size()),
                       2 * layered_.states.units.edge_count(), Keep::all,
                       [&](const Search::Turn& turn) {
                         return Outcome{find(trials_[turn.index], turn), 0};
                       });
  }

  /// Adds a rung, and returns its gain.
  double try_out(double coupling) {
    Rung& rung = rungs_[coupling] = {};
    rung.found = search_folds([&](Trial& trial, const Search::Turn& turn) {
      trial.level->scale_coupling(coupling / std::exchange(trial.coupling, coupling));
      Random random(turn.seed);
      return follow(*trial.level,
                    {from_scratch_ ? singletons(trial.level->size()) : trial.constant},
                    from_scratch_ ? two_passes : one_pass, random, turn.space);
    });
    if (search_.halted()) return 0;
    Verdict verdict(layered_.states.units.relations().size());
    for (std::size_t fold = 0; fold < trials_.size(); ++fold)
      trials_[fold].held_out->judge(rung.found[fold].labels, verdict);
    for (std::size_t index = 0; index < verdict.by_relation.size(); ++index) {
      if (layered_.states.units.relations()[index].kind().timed)
        rung.gain += verdict.by_relation[index].gain();
    }
    for (const Outcome& outcome : rung.found) {
      const auto count = static_cast<double>(layered_.states.change_count(outcome.labels));
      rung.gain = std::max(rung.gain - price * count / folds, 0.0);
    }
    best_gain_ = std::max(best_gain_, rung.gain);
    return rung.gain;
  }

  /// Several couplings are tested, on folds that share their edges, so a lead must be far beyond
  /// chance.
  [[nodiscard]] bool beats_staying(const Rung& rung) const {
    Lead lead;
    for (std::size_t fold = 0; fold < trials_.size(); ++fold)
      lead += timing_.over_staying(*trials_[fold].held_out, rung.found[fold].labels);
    return lead.z() >= clear_z;
  }

  [[nodiscard]] bool beats_dealt_times(const Rung& rung) const {
    Lead lead;
    for (std::size_t fold = 0; fold < trials_.size(); ++fold) {
      lead += timing_.over_dealt_times(*trials_[fold].held_out, rung.found[fold].labels,
                                       Random(derive_seed(~search_.options().seed, fold)));
    }
    return lead.z() >= clear_z;
  }

  Search& search_;
  const Layered& layered_;
  TimingTest timing_;
  std::vector<Trial> trials_;
  std::map<double, Rung> rungs_;
  double best_gain_ = 0;
  bool from_scratch_ = false;
};

}  // namespace dhnet::detail
