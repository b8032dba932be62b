#pragma once

// The findings as text for people, and as JSON for programs.

#include <ostream>

#include "cli/findings.hpp"

namespace cli {

inline void print_input(std::ostream& out, const dhnet::Dataset& data) {
  const dhnet::Network& network = data.network;
  out << "Read " << counted(data.edges, "edge") << " between "
      << counted(network.node_count(), "node");
  for (dhnet::TypeId type = 0; network.type_count() > 1 && type < network.type_count(); ++type) {
    out << (type == 0 ? " (" : ", ") << grouped(network.node_count(type)) << ' '
        << shortened(network.type_name(type));
  }
  out << (network.type_count() > 1 ? "); " : "; ") << describe_time(data) << ".\n";
}

inline void print_communities(std::ostream& out, const Findings& findings) {
  const dhnet::Result& result = findings.result;
  const auto communities = findings.largest(findings.job.arguments.top, 4);
  for (const dhnet::CommunitySummary& community : communities) {
    out << "\nCommunity " << community.community << ": " << counted(community.size, "node") << ", "
        << percent(community.modularity, result.modularity) << " of Q";
    if (result.stability)
      out << ", stability " << fixed(result.stability->by_community.at(community.community), 2);
    out << '\n';
    for (const auto& part : community.parts) {
      out << "  " << grouped(part.count) << ' ' << shortened(findings.network.type_name(part.type));
      for (const dhnet::NodeId& node : part.leaders)
        out << (&node == part.leaders.data() ? ": " : "; ")
            << shortened(findings.name_of(node), 40);
      out << (part.count > part.leaders.size() ? "; ...\n" : "\n");
    }
  }
  if (!communities.empty() && communities.size() < result.communities) {
    out << "\n... and " << grouped(result.communities - communities.size())
        << " more; --top shows more.\n";
  }
}

inline void print_summary(std::ostream& out, const Findings& findings) {
  const dhnet::Result& result = findings.result;
  print_input(out, findings.job.data);
  std::vector<std::vector<std::string>> rows{
      {"relation", "edges", "snapshots", "weight", "share of Q"}};
  for (const RelationFacts& relation : findings.relations) {
    rows.push_back({shortened(relation.label), grouped(relation.edges), relation.timing(),
                    fixed(relation.weight, 2), percent(relation.modularity, result.modularity)});
  }
  out << '\n';
  common::print_table(out, rows);
  out << '\n'
      << counted(result.communities, "community", "communities")
      << ", Q = " << fixed(result.modularity, 6);
  if (result.objective.resolution != 1 || findings.job.arguments.search.communities)
    out << concat(" at resolution ", result.objective.resolution);
  out << (findings.searched() ? concat(" (", findings.method(), ").\n") : ".\n");
  if (result.uncounted > 0)
    out << grouped(result.uncounted)
        << " of them lie in small pieces with no link to the rest, and did not count.\n";
  if (findings.job.arguments.search.learn_weights) {
    const bool learned = result.objective.relation_weights !=
                         parse_relation_weights(findings.job.arguments.relation_weights);
    out << (learned ? "The weights above were learned, and held-out edges confirm them.\n"
                    : "Learned weights did not win on held-out edges, so they were not used.\n");
  }
  if (result.stability)
    out << "Stability " << fixed(result.stability->overall, 2)
        << ", where further restarts give 1 if they agree fully and 0 by chance.\n";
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
    if (findings.result.stability)
      json["stability"] = findings.result.stability->by_community.at(community.community);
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
    json.update({{"algorithm", algorithm_name(findings.job.arguments.search.algorithm)},
                 {"storage", result.storage == dhnet::StoragePolicy::dense ? "dense" : "sparse"},
                 {"restart_modularity", result.restart_modularity},
                 {"uncounted", result.uncounted},
                 {"cancelled", result.cancelled}});
  }
  if (result.stability)
    json["stability"] = {{"overall", result.stability->overall},
                         {"reproducible", result.stability->reproducible}};
  json["top"] = communities_json(findings);
  json["seconds"] = {{"read", findings.job.read_seconds},
                     {"build", result.build_seconds},
                     {"optimize", result.optimize_seconds}};
  return json;
}

inline void print_json(const Json& json) { std::cout << to_text(json, 2) << '\n'; }

}  // namespace cli
