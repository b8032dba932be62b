#pragma once

// The say that each relation has in the search, and the reason where it is less than Q gives it.

#include <algorithm>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/weights/column_judge.hpp"
#include "dhnet/optimize/search/weights/rare_names.hpp"

namespace dhnet::detail {

struct Weighing {
  /// The given one, with says if anything is turned down.
  Objective objective;
  Core core;
  std::vector<TurnedDown> turned_down{};
  /// The core's under `objective`, if judging has built it.
  SharedProblem problem{};
  /// Its search, if judging has run that too.
  Searched searched{};
  /// The columns that were left less than half their say.
  std::vector<Column> doubted{};

  /// The core's problem. Whoever holds it then is the only one.
  SharedProblem take_problem(const Access& access) {
    return problem ? std::move(problem) : access.build(core.network, objective);
  }
};

/// What a user would call a column.
inline std::string name_of(const Network& network, const Column& column) {
  const std::string& name = network.relations()[column.relation].kind().name;
  return name.empty() ? network.type_name(column.value_type) : name;
}

inline std::vector<TurnedDown> reasons(const Network& network, const ColumnJudge& judge,
                                       std::vector<double> says) {
  std::vector<TurnedDown> all;
  for (std::size_t index = 0; index < says.size(); ++index) {
    all.push_back(
        {index, says[index], "a rare name would outvote the common ones between the same types"});
  }
  const auto only_describes = [](const std::string& values) {
    return concat("it only describes ", values, ", which has no say");
  };
  for (const ColumnJudge::Case& own : judge.cases()) {
    TurnedDown& entry = all[own.relation];
    entry.say = own.say;
    says[own.relation] *= own.say;
    entry.why = only_describes(network.type_name(own.holder_type));
    if (!own.judged) continue;
    entry.explained = own.explained;
    entry.why = concat("the other relations explain ", fixed(100 * own.explained, 0), "% of ",
                       name_of(network, own));
  }
  for (const auto& [index, column] : judge.descriptions(says))
    all[index] = {index, 0, only_describes(name_of(network, *column))};
  std::erase_if(all, [](const TurnedDown& entry) { return entry.say >= 1; });
  return all;
}

/// Its searches leave the seeds of the later ones as they were, so a network in which nothing is
/// turned down gets the labels of Options::equal_weights. `may_search` is as in ColumnJudge::run().
inline Weighing weigh(Search& search, const Network& network, const Objective& given,
                      const Access& access, bool may_search = false) {
  const std::vector<Given> set = given_weights(network, given);
  Objective balanced = given;
  balanced.says = balance_names(network, set);
  ColumnJudge judge(search, network, balanced, set, access);
  search.aside(std::numeric_limits<std::uint64_t>::max() / 2, [&] { judge.run(may_search); });
  std::vector<TurnedDown> turned_down = reasons(network, judge, balanced.says);
  Objective objective = turned_down.empty() ? given : judge.objective();
  Core core(network, objective.says, search.options().fixed);
  if (judge.problem && judge.problem->objective != objective) {
    judge.problem.reset();
    judge.searched = {};
  }
  std::vector<Column> doubted;
  for (const ColumnJudge::Case& own : judge.cases()) {
    if (own.judged && own.say < 0.5) doubted.push_back(own);
  }
  return {std::move(objective),     std::move(core),           std::move(turned_down),
          std::move(judge.problem), std::move(judge.searched), std::move(doubted)};
}

/// As the options have it. A user's matrix may come with says, and these stand.
inline Weighing weigh_as_asked(Search& search, const Network& network, const Objective& given,
                               const Access& access, bool may_search = false) {
  if (search.options().equal_weights || !given.says.empty()) return {given, {network, {}, {}}};
  return weigh(search, network, given, access, may_search);
}

/// Tells a Result or a Tracking what was `searched`. Its Q stays that of the `given` says.
template <class Answer>
void note_weighing(const Weighing& weighing, const Objective& searched, const Objective& given,
                   Answer& answer) {
  answer.turned_down = weighing.turned_down;
  answer.objective = answer.search_objective = searched;
  answer.objective.says = given.says;
}

}  // namespace dhnet::detail
