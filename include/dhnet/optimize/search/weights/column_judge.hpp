#pragma once

// Labels that follow a column satisfy it in full, whatever its values mean. So it outbids every
// real relation, and can only be judged by the others. All columns begin silent, so that a bad one
// cannot discredit a good one. A rough search of the rest then shows how far each is borne out.

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/evidence/cross_validation.hpp"
#include "dhnet/optimize/search/loop.hpp"
#include "dhnet/optimize/search/weights/core.hpp"
#include "dhnet/optimize/search/weights/given.hpp"
#include "dhnet/optimize/search/weights/likeness.hpp"

namespace dhnet::detail {

/// The default search of the core, where judging has run it ahead of its turn.
struct Searched {
  std::optional<Found> found{};
  std::uint64_t next_batch = 0;
};

class ColumnJudge {
 public:
  struct Case : Column {
    bool open = true;
    /// Whether other relations have judged it, and what they explain of it.
    bool judged = false;
    double explained = 0;
    double say = 0;
    Likeness likeness{};
  };

  /// `objective` has a say for each relation.
  ColumnJudge(Search& search, const Network& network, const Objective& objective,
              const std::vector<Given>& given, const Access& access)
      : search_(search), network_(network), objective_(objective), given_(given), access_(access) {
    if (network.node_count() <= Column::least_holders || network.relations().size() < 2) return;
    ColumnFinder finder(network, access.peers());
    for (std::size_t index = 0; index < given.size(); ++index) {
      if (given[index] != Given::no || objective.says[index] < 1) continue;
      if (std::optional<Column> column = finder.find(index)) cases_.push_back({std::move(*column)});
    }
  }

  /// `may_search` says that the default search from single nodes follows, at a resolution of 1.
  void run(bool may_search) {
    while (std::any_of(cases_.begin(), cases_.end(), std::mem_fn(&Case::open))) {
      const Objective now = objective();
      const std::vector<std::uint8_t> heard = heard_nodes(network_, now, access_.peers());
      Cases with_judge;
      std::map<TypeId, Cases> without;
      bool excused = false;
      // The types that are the values of a column that is judged, and of one without a say so far.
      std::vector<bool> of_judged(network_.type_count());
      std::vector<bool> of_silent(network_.type_count());
      for (const Case& own : cases_) {
        if (own.judged || (own.open && own.holder_count >= Column::least_holders))
          of_judged[own.value_type] = true;
        if (own.say == 0) of_silent[own.value_type] = true;
      }
      for (Case& own : cases_) {
        if (!own.open) continue;
        if (own.holder_count < Column::least_holders && !of_judged[own.holder_type]) {
          excused = true;
          decide(own, 1);
        } else if (has_judge(own, heard)) {
          with_judge.push_back(&own);
        } else if (!of_silent[own.holder_type]) {
          without[own.holder_type].push_back(&own);
        }
      }
      for (const auto& entry : without) choose_judges(entry.second);
      if (excused || !without.empty()) continue;
      if (with_judge.empty()) break;
      hear(with_judge, heard, now, may_search);
    }
  }

  [[nodiscard]] const std::vector<Case>& cases() const { return cases_; }

  /// With the says as they stand.
  [[nodiscard]] Objective objective() const {
    Objective now = objective_;
    for (const Case& own : cases_) now.says[own.relation] *= own.say;
    for (const auto& entry : descriptions(now.says)) now.says[entry.first] = 0;
    return now;
  }

  /// The relations that only describe the values of a silent column, as a map of the regions does,
  /// each with that column. They would make communities of the values alone.
  [[nodiscard]] std::map<std::size_t, const Case*> descriptions(
      const std::vector<double>& says) const {
    Pieces pieces(network_.type_count());
    const auto relations = network_.relations();
    for (std::size_t index = 0; index < says.size(); ++index) {
      if (says[index] > 0 && relations[index].mass() > 0)
        pieces.join(relations[index].kind().source_type, relations[index].kind().target_type);
    }
    const Labels& piece_of = pieces.roots();
    std::vector<NodeId> largest(piece_of.size());
    for (TypeId type = 0; type < piece_of.size(); ++type)
      largest[piece_of[type]] = std::max(largest[piece_of[type]], network_.node_count(type));
    std::vector<const Case*> described(piece_of.size());
    for (const Case& own : cases_) {
      const Community piece = piece_of[own.value_type];
      if (own.say == 0 && own.has_few_values() && piece != piece_of[own.holder_type] &&
          largest[piece] < own.holder_count)
        described[piece] = &own;
    }
    std::map<std::size_t, const Case*> found;
    for (std::size_t index = 0; index < says.size(); ++index) {
      const Case* column = described[piece_of[relations[index].kind().source_type]];
      if (column != nullptr && says[index] > 0 && given_[index] == Given::no) found[index] = column;
    }
    return found;
  }

  /// The problem of the last search, if there was one.
  SharedProblem problem;
  Searched searched;

 private:
  using Cases = std::vector<Case*>;

  /// A column has its full say once communities explain this much of it. More would cost
  /// subjects and venues their use.
  static constexpr double enough_explained = 0.23;
  /// The same for the share of NeighbourPairs, which is larger for the same column.
  static constexpr double enough_borne_out = 0.4;
  /// Below this, columns only tear slivers off.
  static constexpr double least_say = 0.15;
  /// Columns that agree so far are one fact, such as a country and its continent.
  static constexpr double same_fact = 0.75;
  /// Communities that explain this much of a column are more than noise, and so is the column.
  static constexpr double sign_of_structure = 0.01;
  /// Edges that bear this much of it out, where their communities explain nothing, are faint.
  static constexpr double sign_of_use = 0.08;
  static constexpr std::size_t most_partners = 16;
  /// So many held-out edges show a surplus of a few in a hundred.
  static constexpr double enough_held_out = 2500;

  static void decide(Case& own, double say) {
    own.open = false;
    own.likeness = {};
    // Sums over ranks differ in their last digits, and the search must not.
    own.say = std::round(100 * say) / 100;
  }

  /// It rises steeply, since half a say lets a column that is half noise take over. No labels
  /// satisfy several values a node in full, so these need less.
  static double say_for(const Case& own, double share, double enough) {
    return std::min(std::pow(share * own.values_each * own.values_each / enough, 3), 1.0);
  }

  static void credit(Case& own, double share, double enough) {
    if (say_for(own, share, enough) <= own.say) return;
    own.say = say_for(own, share, enough);
    own.explained = share;
  }

  /// Relations that reach under a quarter of its holders cannot take its place.
  [[nodiscard]] bool has_judge(const Case& own, const std::vector<std::uint8_t>& heard) const {
    std::size_t reached = 0;
    for (const NodeId holder : own.rows.holders)
      reached += heard[network_.first_node(own.holder_type) + holder];
    return reached > 0 && 4 * reached >= own.rows.size();
  }

  /// Calls visit(other, explained) for other columns of the same holders, while it returns true.
  void for_each_partner(const Case& own,
                        const std::function<bool(const Case&, const Explained&)>& visit) const {
    const auto place = static_cast<std::size_t>(&own - cases_.data());
    for (std::size_t step = 1, seen = 0; step < cases_.size() && seen < most_partners; ++step) {
      const Case& other = cases_[(place + step) % cases_.size()];
      if (other.holder_type != own.holder_type) continue;
      ++seen;
      if (!visit(other, explained_by_column(own, other))) return;
    }
  }

  /// The items of a survey may each agree too little to be sure of, and clearly all together.
  [[nodiscard]] bool agrees_with_others(const Case& own) const {
    double sum = 0;
    double count = 0;
    bool agrees = false;
    for_each_partner(own, [&](const Case&, const Explained& explained) {
      sum += explained.z;
      agrees = explained.is_clear() || sum >= clear_z * std::sqrt(++count);
      return !agrees;
    });
    return agrees;
  }

  /// Where the holders have nothing but columns, those that are least like one judge the others.
  void choose_judges(const Cases& cases) const {
    const auto richness = [](const Case& own) {
      return static_cast<double>(own.rows.values.size()) * std::log(own.value_count + 1);
    };
    double richest = 0;
    for (const Case* own : cases) richest = std::max(richest, richness(*own));
    for (const auto& qualifies : std::initializer_list<std::function<bool(const Case&)>>{
             [&](const Case& own) { return !own.has_few_values() || agrees_with_itself(own); },
             [&](const Case& own) { return agrees_with_others(own); },
             [&](const Case& own) { return 2 * richness(own) >= richest; }}) {
      bool any = false;
      for (Case* own : cases) {
        if (cases.size() > 1 && !qualifies(*own)) continue;
        decide(*own, 1);
        any = true;
      }
      if (any) return;
    }
  }

  /// Spares the rough pass where the neighbours allow it. They may be enough for a full say. Or
  /// they foretell none, and then the search that will follow can judge in its place.
  void hear(const Cases& cases, const std::vector<std::uint8_t>& heard, const Objective& now,
            bool may_search) {
    std::map<TypeId, Cases> by_type;
    for (Case* own : cases) by_type[own->holder_type].push_back(own);
    bool random = may_search;
    for (const auto& [type, of_type] : by_type) {
      const NeighbourPairs neighbours(network_, now, type, access_.peers());
      for (Case* own : of_type) {
        own->judged = true;
        own->likeness = Likeness(neighbours, own->rows);
        random = random && own->likeness.looks_random();
      }
    }
    if (neighbours_suffice(cases, {})) return;
    const Labels labels = core_labels(now, random);
    for (const auto& entry : by_type) {
      if (!neighbours_suffice(entry.second, labels)) judge(entry.second, labels, heard);
    }
  }

  /// `labels` are for all nodes, or empty. `least` is for a column of one value a holder.
  [[nodiscard]] double borne_out(const Case& own, std::span<const Community> labels,
                                 double least) const {
    if (!labels.empty()) labels = labels.subspan(network_.first_node(own.holder_type));
    return own.likeness.borne_out(labels, least / (own.values_each * own.values_each));
  }

  /// Gives all their full say, if the neighbours alone do.
  [[nodiscard]] bool neighbours_suffice(const Cases& cases,
                                        std::span<const Community> labels) const {
    for (const Case* own : cases) {
      if (say_for(*own, borne_out(*own, labels, enough_borne_out), enough_borne_out) < 1)
        return false;
    }
    for (Case* own : cases) decide(*own, 1);
    return true;
  }

  /// For all nodes. The resolution is 1, so that the user's has no bearing on a say.
  Labels core_labels(Objective now, bool in_full) {
    const Core core(network_, now.says, search_.options().fixed);
    now.resolution = 1;
    problem.reset();
    searched = {};
    problem = access_.build(core.network, now);
    const Assignment start{singletons(core.network.node_count())};
    if (in_full) {
      const Plan plan{plan_for(search_, *problem, false).first};
      searched.next_batch =
          search_.aside(0, [&] { searched.found = Loop(search_, *problem, start).run(plan); });
      return core.widened(searched.found.value().best.labels);
    }
    const auto task = [&](const Search::Turn& turn) {
      // The cheapest look at where the communities lie, at a fifth of the default search's time.
      Random random(turn.seed);
      return Outcome{descend(*problem->nodes, start, rough_pass, random, turn.space), 0};
    };
    return core.widened(
        search_.run("weights", 1, problem->nodes->link_count(), Keep::best, task)[0].labels);
  }

  void judge(const Cases& cases, const Labels& labels, const std::vector<std::uint8_t>& heard) {
    const NodeId first = network_.first_node(cases[0]->holder_type);
    bool structured = false;
    for (Case* own : cases) {
      const Explained explained = explained_by(own->rows, [&](NodeId holder) {
        return heard[first + holder] != 0 ? labels[first + holder] : unlabelled;
      });
      credit(*own, explained.share, enough_explained);
      structured = structured || own->explained >= sign_of_structure;
      if (own->say == 1) continue;
      const double least = own->explained < sign_of_structure
                               ? sign_of_use
                               : enough_borne_out * std::cbrt(std::max(own->say, least_say));
      credit(*own, borne_out(*own, labels, least), enough_borne_out);
    }
    for (Case* own : cases) {
      if (own->explained >= sign_of_structure && own->say < 1) hear_partners(*own);
    }
    if (!structured) trust_if_alone(cases);
    double faint = 0;
    for (const Case* own : cases) faint += own->say < least_say ? own->say : 0;
    for (Case* own : cases) decide(*own, own->say < least_say && faint < least_say ? 0 : own->say);
  }

  /// Two columns that are each borne out a little count as relations for one another.
  void hear_partners(Case& own) const {
    for_each_partner(own, [&](const Case& other, const Explained& explained) {
      if (other.explained >= sign_of_structure && explained.share < same_fact)
        credit(own, explained.share, enough_explained);
      return own.say < 1;
    });
  }

  /// Relations in which no search finds structure explain nothing. Beside those, any support
  /// counts.
  void trust_if_alone(const Cases& cases) {
    Cases agreeing;
    for (Case* own : cases) {
      if (own->say == 1) continue;
      if (own->explained >= sign_of_use || agrees_with_itself(*own) || agrees_with_others(*own))
        agreeing.push_back(own);
    }
    if (agreeing.empty()) return;
    if (access_.split != nullptr) {
      const std::string label = network_.relation_label(agreeing[0]->relation);
      fail("--split cannot tell whether to believe ", label,
           ", which the other relations do not bear out; pass --relation-weight ", label,
           "=1 to keep it or =0 to leave it out, or --equal-weights to keep all");
    }
    if (has_structure(cases[0]->holder_type)) return;
    for (Case* own : agreeing) own->say = 1;
  }

  /// Whether held-out edges show communities in any relation of a type. It asks only as many folds
  /// as it takes to tell.
  [[nodiscard]] bool has_structure(TypeId type) const {
    // Two folds of a small network take no longer than one, on two threads.
    const std::uint32_t step = problem->nodes->link_count() < large_links ? 2 : 1;
    const auto relations = problem->network.relations();
    std::vector<Evidence> sums(relations.size());
    bool too_few = true;
    double z = 0;
    for (std::uint32_t first = 0; first < rough_folds && too_few; first += step) {
      const Verdict verdict = rough_verdict(search_, *problem, problem->objective, first, step);
      too_few = false;
      z = 0;
      for (std::size_t index = 0; index < sums.size(); ++index) {
        const RelationKind& kind = relations[index].kind();
        if (kind.source_type != type && kind.target_type != type) continue;
        z = std::max(z, (sums[index] += verdict.by_relation[index]).z());
        too_few = too_few || (relations[index].mass() > 0 && sums[index].edges < enough_held_out);
      }
      // Each early look is one more chance for noise.
      if (z >= clear_z + 1) break;
    }
    return z >= clear_z;
  }

  Search& search_;
  const Network& network_;
  const Objective& objective_;
  const std::vector<Given>& given_;
  const Access& access_;
  std::vector<Case> cases_;
};

}  // namespace dhnet::detail
