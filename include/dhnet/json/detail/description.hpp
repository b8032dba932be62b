#pragma once

// The keys of the JSON about what communities are like, and how they rose and fell.

#include <nlohmann/json.hpp>

#include "dhnet/report/text/over_time.hpp"

namespace dhnet::detail::report {

using Json = nlohmann::ordered_json;

inline Json traits_json(std::span<const Trait> traits, const Network& network) {
  Json list = Json::array();
  for (const Trait& trait : traits) {
    Json json{{"type", network.type_name(trait.type)}, {"column", trait.column}};
    if (trait.value) json["value"] = *trait.value;
    json.update({{"nodes", trait.nodes},
                 {trait.value ? "share" : "mean", trait.own},
                 {"overall", trait.overall}});
    if (trait.value) json.update({{"p", trait.p}, {"sure", trait.sure}});
    list.push_back(std::move(json));
  }
  return list;
}

inline Json activity_json(std::span<const Activity> rows, const Timeline& timeline) {
  Json list = Json::array();
  for (const Activity& row : rows)
    list.push_back(
        {{"snapshot", timeline.label(row.snapshot)}, {"edges", row.edges}, {"share", row.share}});
  return list;
}

inline Json trends_json(const std::vector<Trend>& trends, const Timeline& timeline) {
  Json list = Json::array();
  for (const Trend& trend : trends) {
    Json stages = Json::array();
    for (const Trend::Stage& stage : trend.stages)
      stages.push_back({{"since", timeline.label(stage.first)},
                        {"until", timeline.until(stage.last)},
                        {"share", stage.share}});
    list.push_back(
        {{"community", trend.community}, {"trend", trend_words(trend)}, {"stages", stages}});
  }
  return list;
}

}  // namespace dhnet::detail::report
