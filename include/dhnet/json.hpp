#pragma once

// Findings as JSON, and block models from it. It needs nlohmann-json, which the target dhnet::json
// links.

#include "dhnet/job.hpp"
#include "dhnet/job/detail/periods.hpp"
#include "dhnet/json/detail/findings.hpp"
#include "dhnet/json/detail/model_reader.hpp"

namespace dhnet {

/// What the command prints with --json. It describes the `top` largest communities.
inline nlohmann::ordered_json findings_json(const Findings& findings, std::size_t top = 10) {
  return detail::report::account_json(detail::report::Account(findings), top);
}

/// What the command prints with --json. It lists the first `top` newcomers.
inline nlohmann::ordered_json findings_json(const AssignFindings& findings, std::size_t top = 10) {
  using Json = nlohmann::ordered_json;
  const Network& network = findings.data.network;
  const auto number = [](Community own) { return own == unlabelled ? Json() : Json(own); };
  Json list = Json::array();
  std::size_t placed = 0;
  for (const auto& [node, community, links, tie] : findings.placements) {
    const bool has_place = community != unlabelled;
    placed += static_cast<std::size_t>(has_place);
    if (list.size() == top) continue;
    list.push_back({{"type", network.type_name(network.type_of(node))},
                    {"node", network.node_name(node)},
                    {"community", number(community)},
                    {"links", links},
                    {"share", has_place ? Json(tie.share) : Json()},
                    {"second", number(tie.second)},
                    {"second_share", has_place ? Json(tie.second_share) : Json()}});
  }
  Json json{{"newcomers", findings.placements.size()}, {"placed", placed}, {"placements", list}};
  json.update(detail::report::input_json(findings.data));
  return json;
}

/// What the command prints with --json.
inline nlohmann::ordered_json findings_json(const ProfileFindings& findings) {
  nlohmann::ordered_json json = detail::report::input_json(findings.data);
  json.update({{"cancelled", findings.cancelled}, {"timed_out", findings.timed_out}});
  json["turned_down"] = detail::report::turned_down_json(
      findings.data.network,
      findings.points.empty() ? std::vector<TurnedDown>() : findings.points[0].turned_down);
  json["profile"] = nlohmann::ordered_json::array();
  for (const ProfilePoint& point : findings.points) {
    json["profile"].push_back({{"resolution", point.resolution},
                               {"communities", point.communities},
                               {"modularity", point.modularity},
                               {"plain_modularity", point.plain_modularity},
                               {"sizeable", point.count.sizeable},
                               {"least_size", point.count.least_size}});
  }
  return json;
}

/// What the command prints with --json.
inline nlohmann::ordered_json findings_json(const PredictionFindings& findings) {
  using Json = nlohmann::ordered_json;
  const auto score_json = [](const PredictionScore& score) -> Json {
    const Json divergences{{"community", score.jsd.community},
                           {"naive", score.jsd.naive},
                           {"global", score.jsd.global},
                           {"blended", score.jsd.blended}};
    return {{"jsd", score.predicted > 0 ? divergences : Json()},
            {"predicted", score.predicted},
            {"without_friends", score.without_friends},
            {"without_interests", score.without_interests}};
  };
  Json json = score_json(findings.pooled);
  for (const auto& [task, score] : findings.windows) {
    Json window{{"train", detail::describe_window(task.train, findings.data.timeline)},
                {"test", detail::describe_window(task.test, findings.data.timeline)}};
    window.update(score_json(score));
    window["blend"] = {{"community", score.blend.community},
                       {"naive", score.blend.naive},
                       {"global", score.blend.global}};
    window.update({{"communities", score.communities}, {"modularity", score.modularity}});
    json["windows"].push_back(window);
  }
  json["timed_out"] = findings.pooled.timed_out;
  json.update(detail::report::input_json(findings.data));
  return json;
}

/// What the command prints with --json.
inline nlohmann::ordered_json findings_json(const SimulationFindings& findings) {
  return {{"nodes", findings.network.node_count()},
          {"edges", findings.network.edge_count()},
          {"snapshots", findings.snapshots},
          {"modularity", findings.modularity},
          {"consistent", findings.consistent}};
}

/// A block model in the form that docs/study.md describes. `path` is for the messages of Error.
inline Dhsbm read_model(const ByteSource& source, const std::string& path) {
  return detail::ModelReader().read(path, source);
}

}  // namespace dhnet
