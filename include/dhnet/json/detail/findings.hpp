#pragma once

// The keys of the JSON about communities.

#include <cmath>
#include <nlohmann/json.hpp>

#include "dhnet/json/detail/description.hpp"
#include "dhnet/report/text/account.hpp"
#include "dhnet/report/text/significance.hpp"

namespace dhnet::detail::report {

inline Json test_json(const Significance::Test& test) {
  Json json{{"p", test.p},
            {"z", test.z},
            {"observed", test.observed},
            {"expected", test.expected},
            {"too_few_edges", test.too_few_edges}};
  if (!test.cannot_tell.empty()) json["cannot_tell"] = test.cannot_tell;
  return json;
}

inline Json turned_down_json(const Network& network, const std::vector<TurnedDown>& all) {
  Json list = Json::array();
  for (const TurnedDown& entry : all) {
    list.push_back({{"relation", network.relation_label(entry.relation)},
                    {"say", entry.say},
                    {"explained", entry.explained ? Json(*entry.explained) : Json()},
                    {"why", entry.why}});
  }
  return list;
}

inline Json significance_json(const Significance& tested, const Findings& found) {
  Json json = test_json(tested.pooled);
  json["p"] = tested.p;
  if (const std::string caveat = significance_caveat(found); !caveat.empty())
    json["caveat"] = caveat;
  return json;
}

/// Lists all groups, and the `most` surest lone moves.
inline Json moves_json(const Moves& moves, const Timeline& timeline, std::size_t most) {
  const auto with_route = [&](Json entry, const Change& change) {
    entry.update(
        {{"snapshot", timeline.label(change.snapshot)}, {"from", change.from}, {"to", change.to}});
    return entry;
  };
  Json json{{"changes", moves.all.size()},   {"movers", moves.movers()},
            {"sure", count_sure(moves.all)}, {"lone_moves", moves.lone.size()},
            {"surest", Json::array()},       {"groups", Json::array()}};
  for (const AssessedChange& change : at_most(moves.lone, most)) {
    json["surest"].push_back(with_route({{"type", moves.type_of(change)},
                                         {"name", moves.name_of(change)},
                                         {"p", change.p},
                                         {"sure", change.sure}},
                                        change));
  }
  for (const Changes& members : moves.groups) {
    json["groups"].push_back(with_route({{"group", members[0].group.value()},
                                         {"nodes", members.size()},
                                         {"sure", count_sure(members)}},
                                        members[0]));
  }
  return json;
}

inline Json history_json(const HistoryFacts& facts, std::size_t most_moves) {
  const Timeline& timeline = facts.timeline;
  const Tracking& tracking = facts.tracking;
  const auto when = [&](std::optional<Snapshot> snapshot) {
    return snapshot ? Json(timeline.label(*snapshot)) : Json();
  };
  Json list = Json::array();
  Json splits = Json::array();
  Json mergers = Json::array();
  for (const Life& life : facts.lives) {
    list.push_back({{"community", life.community},
                    {"nodes", life.nodes},
                    {"birth", when(life.birth)},
                    {"end", when(life.end)},
                    {"until", life.end ? Json(timeline.until(*life.end)) : Json()}});
    const auto add = [&](Json& events, std::optional<Snapshot> snapshot, Community from,
                         Community to) {
      events.push_back({{"snapshot", when(snapshot)}, {"from", from}, {"to", to}});
    };
    if (life.split_from) add(splits, life.birth, *life.split_from, life.community);
    for (const Life::Pause& pause : life.pauses) {
      add(mergers, pause.last, life.community, pause.merged_into);
      add(splits, pause.back, pause.split_from, life.community);
    }
    if (life.merged_into) add(mergers, life.end, life.community, *life.merged_into);
  }
  Json json{{"score", tracking.score},
            {"modularity", tracking.modularity},
            {"communities", facts.lives.size()},
            {"coupling", tracking.coupling}};
  json.update(moves_json(facts.moves, timeline, most_moves));
  json.update({{"lives", list}, {"splits", splits}, {"mergers", mergers}});
  return json;
}

inline Json search_json(const Tracking& tracking) {
  return {{"algorithm", word_of(tracking.algorithm)},
          {"instructions", word_of(tracking.instructions)},
          {"uncounted", tracking.uncounted},
          {"cancelled", tracking.cancelled},
          {"timed_out", tracking.timed_out}};
}

inline Json agreement_json(const Agreement& agreement) {
  if (std::isnan(agreement.ari))
    return {{"compared", agreement.nodes}, {"nmi", agreement.nmi}, {"overlapping", true}};
  return {{"compared", agreement.nodes},
          {"nmi", agreement.nmi},
          {"ari", agreement.ari},
          {"misclassification", agreement.misclassification}};
}

inline void add_agreements(const Findings& found, Json& json) {
  for (std::size_t index = 0; index < found.agreements.size(); ++index) {
    const auto& [name, agreement] = found.agreements[index];
    (index == 0 ? json : json["by_type"][name]).update(agreement_json(agreement));
  }
  if (!found.history_agreement) return;
  const HistoryAgreement& over_time = *found.history_agreement;
  json.update({{"mean_nmi", over_time.mean_nmi},
               {"by_snapshot", Json::object()},
               {"true_changes", over_time.true_changes},
               {"precision", over_time.precision},
               {"recall", over_time.recall},
               {"f1", over_time.f1}});
  for (const auto& [snapshot, agreement] : over_time.by_snapshot)
    json["by_snapshot"][found.data.timeline.label(snapshot)] = agreement_json(agreement);
}

inline Json input_json(const Dataset& data) {
  Json json{{"nodes", data.network.node_count()},
            {"edges", data.edges},
            {"snapshots", std::max<std::size_t>(data.network.snapshots().size(), 1)},
            {"snapshot", data.timeline.unit.empty() ? Json() : Json(data.timeline.unit)},
            {"types", Json::object()},
            {"warnings", data.warnings}};
  for (TypeId type = 0; type < data.network.type_count(); ++type)
    json["types"][data.network.type_name(type)] = data.network.node_count(type);
  return json;
}

inline Json communities_json(const Account& account, std::size_t top) {
  Json list = Json::array();
  for (const CommunitySummary& community : account.largest(top, 5)) {
    Json json{{"community", community.community},
              {"nodes", community.size},
              {"modularity", community.modularity}};
    if (account.history) json.erase("modularity");
    if (account.result.stability)
      json["stability"] = account.result.stability->by_community.at(community.community);
    if (account.result.significance)
      json.update(test_json(account.result.significance->community_tests.at(community.community)));
    if (account.found.hierarchy) json["parts"] = account.part_sizes(community.community);
    if (!account.found.overlap.empty()) json["guests"] = account.guests(community.community).size();
    if (!account.found.ties.empty()) json["bridges"] = Json::array();
    for (const NodeId node : account.bridges(community.community, 5)) {
      const Tie& tie = account.found.ties[node];
      json["bridges"].push_back({{"type", account.network.type_name(account.network.type_of(node))},
                                 {"name", account.name_of(node)},
                                 {"share", tie.share},
                                 {"second", tie.second},
                                 {"second_share", tie.second_share}});
    }
    for (const auto& part : community.parts) {
      Json& entry = json["types"][account.network.type_name(part.type)] = {{"nodes", part.count}};
      for (const NodeId node : part.leaders) {
        entry["leaders"].push_back(account.name_of(node));
        if (account.history)
          entry["when"].push_back(account.history->when(node, community.community));
      }
    }
    const Findings& found = account.found;
    json["title"] = account.title(community.community);
    if (!found.data.attributes.empty())
      json["description"] =
          traits_json(rows_of(found.traits, community.community), account.network);
    if (!found.activity.empty())
      json["activity"] =
          activity_json(rows_of(found.activity, community.community), found.data.timeline);
    list.push_back(json);
  }
  return list;
}

inline Json oppositions_json(const Findings& found) {
  Json list = Json::array();
  for (const Opposition& entry : found.oppositions) {
    list.push_back({{"relation", found.data.network.whole_label(entry.relation)},
                    {"from", entry.from},
                    {"to", entry.to},
                    {"negative", entry.negative},
                    {"expected", entry.expected},
                    {"positive", entry.positive}});
  }
  return list;
}

inline Json account_json(const Account& account, std::size_t top) {
  const Result& result = account.result;
  Json json{{"modularity", result.modularity},
            {"communities", result.communities},
            {"sizeable", account.found.count.sizeable},
            {"least_size", account.found.count.least_size},
            {"resolution", result.objective.resolution}};
  json.update(input_json(account.data));
  json["relations"] = Json::array();
  for (const RelationFacts& relation : account.relations) {
    json["relations"].push_back({{"relation", relation.label},
                                 {"edges", relation.edges},
                                 {"snapshots", relation.snapshots},
                                 {"weight", relation.weight},
                                 {"modularity", relation.modularity}});
  }
  if (!account.found.scored)
    json["turned_down"] = turned_down_json(account.network, result.turned_down);
  if (account.searched()) {
    json.update({{"algorithm", word_of(result.algorithm)},
                 {"instructions", word_of(result.instructions)},
                 {"device", word_of(result.device)},
                 {"storage", word_of(result.storage)},
                 {"restart_modularity", result.restart_modularity},
                 {"uncounted", result.uncounted},
                 {"cancelled", result.cancelled},
                 {"timed_out", result.timed_out}});
  }
  if (result.stability)
    json["stability"] = {{"overall", result.stability->overall},
                         {"reproducible", result.stability->reproducible}};
  if (result.significance) {
    json["significance"] = significance_json(*result.significance, account.found);
    for (std::size_t index = 0; index < account.relations.size(); ++index)
      json["relations"][index].update(test_json(result.significance->by_relation[index]));
  }
  if (account.history) {
    json.update(history_json(*account.history, top));
    // These parts are those of the homes, and so would not sum to the history's modularity.
    for (Json& relation : json["relations"]) relation.erase("modularity");
  }
  if (!account.found.overlap.empty())
    json["overlap"] = {{"nodes", account.shared_nodes},
                       {"memberships", account.found.overlap.size()}};
  if (account.is_signed) json["oppositions"] = oppositions_json(account.found);
  if (!account.found.activity.empty())
    json["trends"] = trends_json(account.found.trends, account.data.timeline);
  json["top"] = communities_json(account, top);
  json["seconds"] = {{"read", account.data.seconds},
                     {"build", result.build_seconds},
                     {"optimize", result.optimize_seconds}};
  if (const auto& split = account.found.split)
    json["split"] = {{"ranks", split->ranks}, {"rounds", split->rounds}, {"bytes", split->bytes}};
  if (account.found.baseline_modularity)
    json["baseline_modularity"] = *account.found.baseline_modularity;
  if (account.history && !account.found.scored) json.update(search_json(account.history->tracking));
  add_agreements(account.found, json);
  return json;
}

}  // namespace dhnet::detail::report
