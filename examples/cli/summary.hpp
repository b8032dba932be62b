#pragma once

// The findings as text for people, and as JSON for programs.

#include <ostream>

#include "cli/findings.hpp"

namespace cli {

/// The summary lists this many types, and twice as many relations. The JSON has all.
inline constexpr dhnet::TypeId most_listed = 8;

inline void print_input(std::ostream& out, const dhnet::Dataset& data) {
  const dhnet::Network& network = data.network;
  out << "Read " << counted(data.edges, "edge") << " between "
      << counted(network.node_count(), "node");
  for (dhnet::TypeId type = 0;
       network.type_count() > 1 && type < std::min(network.type_count(), most_listed); ++type) {
    out << (type == 0 ? " (" : ", ") << grouped(network.node_count(type)) << ' '
        << shortened(network.type_name(type));
  }
  if (network.type_count() > most_listed)
    out << ", and " << counted(network.type_count() - most_listed, "more type");
  out << (network.type_count() > 1 ? "); " : "; ") << describe_time(data) << ".\n";
}

inline void print_communities(std::ostream& out, const Findings& findings) {
  const dhnet::Result& result = findings.result;
  const auto communities = findings.largest(findings.job.arguments.top, 4);
  const Shares shares(communities, result.modularity);
  for (const dhnet::CommunitySummary& community : communities) {
    out << "\nCommunity " << community.community << ": "
        << findings.describe_size(community, shares, ", ");
    if (result.stability)
      out << ", stability " << fixed(result.stability->by_community.at(community.community), 2);
    if (result.significance)
      out << ", " << describe_test(result.significance->community_tests.at(community.community));
    out << '\n';
    for (const auto& part :
         std::span(community.parts)
             .first(std::min<std::size_t>(community.parts.size(), most_listed))) {
      out << "  " << grouped(part.count) << ' ' << shortened(findings.network.type_name(part.type));
      for (const dhnet::NodeId& node : part.leaders)
        out << (&node == part.leaders.data() ? ": " : "; ")
            << shortened(findings.name_of(node), 40);
      out << (part.count > part.leaders.size() ? "; ...\n" : "\n");
    }
    if (community.parts.size() > most_listed)
      out << "  ... and " << counted(community.parts.size() - most_listed, "more type") << '\n';
    if (const auto sizes = findings.part_sizes(community.community); !sizes.empty()) {
      out << "  " << sizes.size() << " parts, of " << grouped(sizes.front()) << " to "
          << counted(sizes.back(), "node") << '\n';
    } else if (findings.hierarchy) {
      out << "  no structure inside was found\n";
    }
    if (const std::string bridges = findings.describe_bridges(community.community, "; ");
        !bridges.empty())
      out << "  bridges: " << bridges << '\n';
  }
  if (!communities.empty() && communities.size() < result.communities) {
    out << "\n... and " << grouped(result.communities - communities.size())
        << " more; --top shows more.\n";
  }
}

inline void print_relations(std::ostream& out, const Findings& findings) {
  const dhnet::Result& result = findings.result;
  std::vector<std::vector<std::string>> rows{
      {"relation", "edges", "snapshots", "weight", "share of Q"}};
  if (result.significance) rows[0].emplace_back("structure");
  const Shares shares(findings.relations, result.modularity);
  std::vector<std::uint32_t> shown = findings.leading_relations(std::size_t{2} * most_listed);
  std::sort(shown.begin(), shown.end());
  for (const std::size_t index : shown) {
    const RelationFacts& relation = findings.relations[index];
    rows.push_back({shortened(relation.label), grouped(relation.edges), relation.timing(),
                    fixed(relation.weight, 2), shares.text(relation.modularity)});
    if (result.significance)
      rows.back().push_back(describe_test(result.significance->by_relation[index]));
  }
  common::print_table(out << '\n', rows);
  if (shown.size() < findings.relations.size())
    out << "  ... and " << grouped(findings.relations.size() - shown.size()) << " with less of Q\n";
}

inline std::string resolution_note(const Findings& findings) {
  const double resolution = findings.result.objective.resolution;
  const bool notable = resolution != 1 || findings.job.arguments.search.communities;
  return notable ? concat(" at resolution ", resolution) : "";
}

inline void print_uncounted(std::ostream& out, const dhnet::Result& result) {
  if (result.uncounted == 0) return;
  out << grouped(result.uncounted)
      << " of them are too small to count, and have no link to a group that they could join.\n";
}

inline void print_history(std::ostream& out, const Findings& findings,
                          const HistoryFacts& history) {
  const dhnet::Tracking& tracking = history.tracking;
  out << '\n'
      << counted(history.lives.size(), "community", "communities") << resolution_note(findings)
      << ", score " << fixed(tracking.score, 6) << ", or " << fixed(tracking.modularity, 6)
      << " before the cost of the changes.\n";
  print_uncounted(out, findings.result);
  out << history.verdict() << '\n';
  const std::size_t top = findings.job.arguments.top;
  for (const Rows& rows : {history.moves.lone_rows(top), history.moves.group_rows(top)}) {
    if (rows.size() > 1) common::print_table(out << '\n', rows);
  }
  std::size_t events = 0;
  for (const dhnet::Life& life : history.lives) {
    if ((life.split_from || life.merged_into || !life.pauses.empty()) && ++events <= top)
      out << (events == 1 ? "\n" : "") << "  Community " << life.community << ": "
          << history.describe(life) << '\n';
  }
  if (events > top && top > 0)
    out << "  ... and " << grouped(events - top) << " more with a split or a merger\n";
  print_communities(out, findings);
}

inline void print_summary(std::ostream& out, const Findings& findings) {
  const dhnet::Result& result = findings.result;
  print_input(out, findings.job.data);
  if (findings.history) return print_history(out, findings, *findings.history);
  print_relations(out, findings);
  out << '\n'
      << counted(result.communities, "community", "communities")
      << ", Q = " << fixed(result.modularity, 6) << resolution_note(findings);
  out << (findings.searched() ? concat(" (", findings.method(), ").\n") : ".\n");
  print_uncounted(out, result);
  if (findings.job.arguments.search.learn_weights) {
    const bool learned = result.objective.relation_weights !=
                         parse_relation_weights(findings.job.arguments.relation_weights);
    out << (learned ? "The relations in which held-out edges show no structure were turned down.\n"
                    : "Held-out edges gave no reason to turn a relation down.\n");
  }
  if (result.stability)
    out << "Stability " << fixed(result.stability->overall, 2)
        << ": the search repeats itself fully at 1, and not at all at 0.\n";
  if (result.significance) out << describe_significance(result, findings.job) << '\n';
  print_communities(out, findings);
}

inline Json input_json(const dhnet::Dataset& data) {
  Json json{{"nodes", data.network.node_count()},
            {"edges", data.edges},
            {"snapshots", std::max<std::size_t>(data.network.snapshots().size(), 1)},
            {"snapshot", data.timeline.unit.empty() ? Json() : Json(data.timeline.unit)},
            {"types", Json::object()},
            {"warnings", data.warnings}};
  for (dhnet::TypeId type = 0; type < data.network.type_count(); ++type)
    json["types"][data.network.type_name(type)] = data.network.node_count(type);
  return json;
}

inline Json communities_json(const Findings& findings) {
  Json list = Json::array();
  for (const dhnet::CommunitySummary& community : findings.largest(findings.job.arguments.top, 5)) {
    Json json{{"community", community.community},
              {"nodes", community.size},
              {"modularity", community.modularity}};
    if (findings.history) json.erase("modularity");
    if (findings.result.stability)
      json["stability"] = findings.result.stability->by_community.at(community.community);
    if (findings.result.significance)
      json.update(test_json(findings.result.significance->community_tests.at(community.community)));
    if (findings.hierarchy) json["parts"] = findings.part_sizes(community.community);
    if (!findings.ties.empty()) json["bridges"] = Json::array();
    for (const dhnet::NodeId node : findings.bridges(community.community, 5)) {
      const dhnet::Tie& tie = findings.ties[node];
      json["bridges"].push_back(
          {{"type", findings.network.type_name(findings.network.type_of(node))},
           {"name", findings.name_of(node)},
           {"share", tie.share},
           {"second", tie.second},
           {"second_share", tie.second_share}});
    }
    for (const auto& part : community.parts) {
      Json& entry = json["types"][findings.network.type_name(part.type)] = {{"nodes", part.count}};
      for (const dhnet::NodeId node : part.leaders)
        entry["leaders"].push_back(findings.name_of(node));
    }
    list.push_back(json);
  }
  return list;
}

inline Json findings_json(const Findings& findings) {
  const dhnet::Result& result = findings.result;
  Json json{{"modularity", result.modularity},
            {"communities", result.communities},
            {"resolution", result.objective.resolution}};
  json.update(input_json(findings.job.data));
  json["relations"] = Json::array();
  for (const RelationFacts& relation : findings.relations) {
    json["relations"].push_back({{"relation", relation.label},
                                 {"edges", relation.edges},
                                 {"snapshots", relation.snapshots},
                                 {"weight", relation.weight},
                                 {"modularity", relation.modularity}});
  }
  if (findings.searched()) {
    json.update({{"algorithm", common::choices::algorithm.word(result.algorithm)},
                 {"instructions", common::choices::instructions.word(result.instructions)},
                 {"storage", result.storage == dhnet::StoragePolicy::dense ? "dense" : "sparse"},
                 {"restart_modularity", result.restart_modularity},
                 {"uncounted", result.uncounted},
                 {"cancelled", result.cancelled},
                 {"timed_out", result.timed_out}});
  }
  if (result.stability)
    json["stability"] = {{"overall", result.stability->overall},
                         {"reproducible", result.stability->reproducible}};
  if (result.significance) {
    json["significance"] = significance_json(*result.significance, findings.job.arguments);
    for (std::size_t index = 0; index < findings.relations.size(); ++index)
      json["relations"][index].update(test_json(result.significance->by_relation[index]));
  }
  if (findings.history) {
    json.update(findings.history->json(findings.job.arguments.top));
    // These parts are those of the homes, and so would not sum to the history's modularity.
    for (Json& relation : json["relations"]) relation.erase("modularity");
  }
  json["top"] = communities_json(findings);
  json["seconds"] = {{"read", findings.job.read_seconds},
                     {"build", result.build_seconds},
                     {"optimize", result.optimize_seconds}};
  return json;
}

inline void print_json(const Json& json) { std::cout << to_text(json, 2) << '\n'; }

}  // namespace cli
