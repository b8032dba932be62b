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
#include "dhnet/optimize/search/weights/core.hpp"
#include "dhnet/optimize/search/weights/given.hpp"
#include "dhnet/optimize/search/weights/neighbours.hpp"

namespace dhnet::detail {

class ColumnJudge {
 public:
  struct Case : Column {
    bool open = true;
    /// Whether other relations have judged it, and what they explain of it.
    bool judged = false;
    double explained = 0;
    double say = 0;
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

  void run() {
    while (std::any_of(cases_.begin(), cases_.end(), std::mem_fn(&Case::open))) {
      const Objective now = objective();
      const std::vector<std::uint8_t> heard = heard_nodes(network_, now, access_.peers());
      std::map<TypeId, Cases> with_judge;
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
          with_judge[own.holder_type].push_back(&own);
        } else if (!of_silent[own.holder_type]) {
          without[own.holder_type].push_back(&own);
        }
      }
      for (const auto& entry : without) choose_judges(entry.second);
      if (excused || !without.empty()) continue;
      if (with_judge.empty()) break;
      const Labels labels = rough_labels(now);
      for (const auto& entry : with_judge) judge(entry.second, labels, heard, now);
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

  /// The problem of the last rough search, if there was one.
  SharedProblem problem;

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

  static void decide(Case& own, double say) {
    own.open = false;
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

  /// For all nodes. The resolution is 1, so that a column has the same say at any.
  Labels rough_labels(Objective now) {
    const Core core(network_, now.says, search_.options().fixed);
    now.resolution = 1;
    problem.reset();
    verdict_.reset();
    problem = access_.build(core.network, now);
    const auto task = [&](const Search::Turn& turn) {
      return Outcome{problem->restart({singletons(core.network.node_count())}, Recipe::sketch(),
                                      turn.seed, turn.space),
                     0};
    };
    return core.widened(search_.run("weights", 1, problem->link_count, Keep::best, task)[0].labels);
  }

  void judge(const Cases& cases, const Labels& labels, const std::vector<std::uint8_t>& heard,
             const Objective& now) {
    const TypeId type = cases[0]->holder_type;
    const NodeId first = network_.first_node(type);
    std::optional<NeighbourPairs> neighbours;
    bool structured = false;
    for (Case* own : cases) {
      own->judged = true;
      const Explained explained = explained_by(own->rows, [&](NodeId holder) {
        return heard[first + holder] != 0 ? labels[first + holder] : unlabelled;
      });
      credit(*own, explained.share, enough_explained);
      structured = structured || own->explained >= sign_of_structure;
      if (own->say == 1) continue;
      if (!neighbours) neighbours.emplace(network_, now, type, access_.peers());
      const double least = (own->explained < sign_of_structure
                                ? sign_of_use
                                : enough_borne_out * std::cbrt(std::max(own->say, least_say))) /
                           (own->values_each * own->values_each);
      credit(*own, neighbours->borne_out(own->rows, std::span(labels).subspan(first), least),
             enough_borne_out);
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
    if (!verdict_) verdict_ = rough_verdict(search_, *problem, problem->objective);
    for (std::size_t index = 0; index < verdict_->by_relation.size(); ++index) {
      const RelationKind& kind = network_.relations()[index].kind();
      const TypeId type = cases[0]->holder_type;
      if ((kind.source_type == type || kind.target_type == type) &&
          verdict_->by_relation[index].is_clear())
        return;
    }
    for (Case* own : agreeing) own->say = 1;
  }

  Search& search_;
  const Network& network_;
  const Objective& objective_;
  const std::vector<Given>& given_;
  const Access& access_;
  std::vector<Case> cases_;
  /// What held-out edges say of `problem`, once that has been asked.
  std::optional<Verdict> verdict_;
};

}  // namespace dhnet::detail
