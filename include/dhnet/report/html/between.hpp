#pragma once

// How the communities are linked to each other: in words, and as a heat map for each relation.

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

#include "dhnet/analysis/mixing.hpp"
#include "dhnet/report/html/charts.hpp"
#include "dhnet/report/html/sheet.hpp"

namespace dhnet::detail::report {

/// Each unit's community by its place among some, and after them for all the others.
inline Labels places(const Roster& roster, std::span<const CommunitySummary> some) {
  std::unordered_map<Community, Community> place_of;
  for (Community place = 0; place < some.size(); ++place) place_of[some[place].community] = place;
  Labels result = roster.labels_of_units();
  for (Community& label : result) {
    const auto found = place_of.find(label);
    label = found == place_of.end() ? static_cast<Community>(some.size()) : found->second;
  }
  return result;
}

struct LinkedPair {
  Community first;
  Community second;
  std::size_t edges;
  /// Their weight over what chance would give, with the relations weighed as in the search.
  double ratio;
};

/// The pairs that have positive edges between them, by falling ratio.
inline std::vector<LinkedPair> linked_pairs(const Roster& roster, const Objective& objective,
                                            std::span<const CommunitySummary> some) {
  const Labels place_of = places(roster, some);
  const std::size_t size = some.size() + 1;
  Grid edges(size);
  Grid observed(size);
  Grid expected(size);
  for (const Term& term : matrix_terms(roster.units, objective)) {
    if (term.relation->negative()) continue;
    Grid own_observed(size);
    Grid own_expected(size);
    add_mixing(roster.units, *term.relation, place_of, static_cast<Community>(size), own_observed,
               own_expected);
    // A symmetric relation has each edge on both sides of the diagonal.
    const double part = term.relation->symmetric() ? 0.5 : 1;
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        observed(a, b) += part * term.scale(own_observed(a, b) + own_observed(b, a));
        expected(a, b) += part * term.scale(own_expected(a, b) + own_expected(b, a));
      }
    }
    for_each_edge(roster.units, *term.relation, [&](NodeId source, NodeId target, double weight) {
      const auto [low, high] = std::minmax(place_of[source], place_of[target]);
      edges(high, low) += static_cast<double>(weight > 0);
    });
  }
  std::vector<LinkedPair> pairs;
  for (std::size_t a = 0; a < some.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (observed(a, b) > 0 && expected(a, b) > 0)
        pairs.push_back({some[b].community, some[a].community,
                         static_cast<std::size_t>(edges(a, b)), observed(a, b) / expected(a, b)});
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const LinkedPair& a, const LinkedPair& b) { return a.ratio > b.ratio; });
  return pairs;
}

inline Markup pair_ranking(const Sheet& sheet) {
  constexpr std::size_t most_pairs = 10;
  constexpr std::size_t least_edges = 5;
  std::vector<LinkedPair> pairs =
      linked_pairs(sheet.members.roster, sheet.account.result.search_objective, sheet.sizeable());
  if (pairs.empty())
    return element("p", {}, "No positive edge joins two of the larger communities.");
  const auto words = [&](const LinkedPair& pair) {
    return (sheet.link(pair.first) += " and ") += sheet.link(pair.second) +=
           concat(": ", counted(pair.edges, "edge"), ", ", fixed(pair.ratio, 2),
                  " times what chance would give");
  };
  const LinkedPair busiest = *std::max_element(
      pairs.begin(), pairs.end(), [](const auto& a, const auto& b) { return a.edges < b.edges; });
  // An edge or two between small communities would otherwise lead the list.
  if (busiest.edges >= least_edges)
    std::erase_if(pairs, [](const LinkedPair& pair) { return pair.edges < least_edges; });
  Markup items;
  for (const LinkedPair& pair : at_most(pairs, most_pairs)) items += element("li", {}, words(pair));
  return element("div", {{"class", "panel pairs"}},
                 element("h3", {}, "Most linked, for their size"), element("ol", {}, items),
                 element("p", {}, "Most edges lie between ", words(busiest), "."));
}

inline Markup between_section(Sheet& sheet) {
  constexpr std::size_t most_mixed = 12;
  const Account& account = sheet.account;
  const Network& units = sheet.members.roster.units;
  const auto mixed = at_most(sheet.shown, most_mixed);
  const Labels place_of = places(sheet.members.roster, mixed);
  std::vector<std::string> names;
  Markup key;
  for (const CommunitySummary& community : mixed) {
    names.push_back(concat(community.community));
    key += element("span", {{"class", "legend"}}, element("b", {}, names.back()), " ",
                   sheet.account.title(community.community));
  }
  if (mixed.size() < account.found.count.all) names.emplace_back("rest");
  Markup panels;
  for (const std::size_t index : account.leading_relations(Sheet::most_relations)) {
    const Relation& relation = units.relations()[index];
    Grid observed(mixed.size() + 1);
    Grid expected(mixed.size() + 1);
    add_mixing(units, relation, place_of, static_cast<Community>(mixed.size() + 1), observed,
               expected);
    const std::string axes =
        concat("Rows: ", shortened(units.type_name(relation.kind().source_type)),
               ". Columns: ", shortened(units.type_name(relation.kind().target_type)), '.',
               relation.negative() ? " A high ratio is opposition." : "");
    panels += element("div", {{"class", "panel card"}},
                      element("h3", {}, shortened(account.relations[index].label)), note(axes),
                      mixing_chart(observed, expected, names));
  }
  Markup content = pair_ranking(sheet);
  content += element("p", {{"class", "key"}}, key);
  content += mixing_legend();
  content += element("div", {{"class", "grid"}}, panels);
  return sheet.section(
      "Between communities",
      "Observed weight over what the nodes' degrees in each snapshot would lead one to expect, "
      "which between communities is mostly below 1. The list takes all relations together, for the "
      "communities of some size that have a card. Point at a cell of a map for both weights.",
      content);
}

}  // namespace dhnet::detail::report
