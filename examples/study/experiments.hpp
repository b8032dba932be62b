#pragma once

// The simulations of the paper's section 5, its Remark 2 and its Theorem 1.

#include <array>
#include <dhnet/analysis/agreement.hpp>
#include <dhnet/analysis/baselines.hpp>
#include <dhnet/dhnet.hpp>
#include <dhnet/simulate.hpp>
#include <functional>
#include <string>
#include <vector>

namespace study {

/// One replicate's value for one curve of one panel.
struct Measurement {
  std::string panel;
  std::string series;
  double value;
};

struct Point {
  double x;
  std::function<std::vector<Measurement>(std::uint64_t seed)> measure;
};

struct Experiment {
  std::string name;
  std::string title;
  std::string x_name;
  std::string y_name;
  std::vector<Point> points{};
  bool timed = false;  // Its replicates must not share the machine.
};

inline dhnet::Options paper_options(int restarts, std::uint64_t seed) {
  return {.algorithm = dhnet::Algorithm::louvain,
          .restarts = restarts,
          .seed = seed,
          .threads = 1,
          .equal_weights = true};
}

inline std::vector<Measurement> compare_methods(const dhnet::Setting& setting,
                                                const std::string& scenario, int restarts,
                                                std::uint64_t seed) {
  const dhnet::Planted planted = dhnet::simulate(dhnet::paper_model(setting), seed);
  std::vector<Measurement> measurements;
  const auto run = [&](const char* method, const dhnet::Network& network) {
    const dhnet::Result result = dhnet::detect(network, paper_options(restarts, seed));
    const auto by_type = dhnet::compare_by_type(planted.network, result.labels, planted.truth);
    measurements.push_back({"Scenario " + scenario + ": type 1", method, by_type[0].nmi});
    measurements.push_back({"Scenario " + scenario + ": type 2", method, by_type[1].nmi});
  };
  run("DHNet", planted.network);
  run("Method 1 (untyped)", dhnet::merge_types(planted.network));
  run("Method 2 (aggregated)", dhnet::merge_snapshots(planted.network));
  run("Method 3 (snapshot)", dhnet::random_snapshot(planted.network, seed));
  run("Method 4 (per type)", dhnet::separate_types(planted.network));
  return measurements;
}

inline Experiment setting_experiment(int number, int restarts) {
  using dhnet::Scenario;
  constexpr std::array x_names{"r3", "snapshots S", "alpha"};
  Experiment experiment{"setting" + std::to_string(number), "Setting " + std::to_string(number),
                        x_names.at(static_cast<std::size_t>(number - 1)), "NMI"};
  for (const auto& entry : {std::pair("1", Scenario::dense),
                            {"2", Scenario::sparse},
                            {"S1", Scenario::dense_weak},
                            {"S2", Scenario::sparse_weak}}) {
    const bool dense = entry.second == Scenario::dense || entry.second == Scenario::dense_weak;
    for (int step = 0; step < 5; ++step) {
      dhnet::Setting setting{number, entry.second};
      double x = 0;
      if (number == 1) setting.r3 = x = (50 + 25 * step) / 1000.0;
      if (number == 2) x = *(setting.snapshots = 20 + 20 * step);
      if (number == 3) setting.alpha = x = (dense ? 100 : 175) * step / 1000.0;
      experiment.points.push_back({x, [=, name = std::string(entry.first)](std::uint64_t seed) {
                                     return compare_methods(setting, name, restarts, seed);
                                   }});
    }
  }
  return experiment;
}

/// Remark 2's model: two types of equal size in 20 snapshots.
inline dhnet::Dhsbm timing_model(dhnet::NodeId nodes, int communities) {
  const std::vector<double> shares(static_cast<std::size_t>(communities), 1.0 / communities);
  const auto within = dhnet::planted_theta(communities, 0.15, 0.1);
  return {{{"type1", nodes / 2, shares}, {"type2", nodes / 2, shares}},
          {{0, 0, within}, {1, 1, within}, {0, 1, dhnet::planted_theta(communities, 0.1, 0.05)}},
          20};
}

inline Point timing_point(double x, const std::string& panel, const dhnet::Dhsbm& model,
                          int restarts) {
  return {x, [=](std::uint64_t seed) -> std::vector<Measurement> {
            const dhnet::Result result =
                dhnet::detect(dhnet::simulate(model, seed).network, paper_options(restarts, seed));
            return {{panel, "build the matrix", result.build_seconds},
                    {panel, "all restarts", result.optimize_seconds}};
          }};
}

inline std::vector<Experiment> timing_experiments(dhnet::NodeId most_nodes, int restarts) {
  Experiment by_nodes{"timing-nodes", "Time against size", "nodes n", "seconds", {}, true};
  Experiment by_count{
      "timing-communities", "Time against communities", "communities K", "seconds", {}, true};
  for (dhnet::NodeId step = 1; step <= 4; ++step) {
    const dhnet::NodeId nodes = most_nodes * step / 4;
    const int communities = 5 * static_cast<int>(step);
    by_nodes.points.push_back(timing_point(nodes, "K = 10", timing_model(nodes, 10), restarts));
    by_count.points.push_back(timing_point(communities, "n = " + std::to_string(most_nodes),
                                           timing_model(most_nodes, communities), restarts));
  }
  return {by_nodes, by_count};
}

/// Setting 1, Scenario 2 with a weak signal, grown in nodes or in snapshots.
inline Experiment consistency_experiment(int restarts) {
  Experiment experiment{"consistency", "Theorem 1", "nodes x snapshots", "misclassified share"};
  for (const bool more_nodes : {true, false}) {
    for (const int factor : {1, 2, 3, 4, 6, 8}) {
      dhnet::Dhsbm model =
          dhnet::paper_model({1, dhnet::Scenario::sparse, 0.05, more_nodes ? 6 : 6 * factor});
      model.types[0].nodes = 100 * static_cast<dhnet::NodeId>(more_nodes ? factor : 1);
      model.types[1].nodes = model.types[0].nodes / 2;
      experiment.points.push_back(
          {900.0 * factor, [=](std::uint64_t seed) -> std::vector<Measurement> {
             const dhnet::Planted planted = dhnet::simulate(model, seed);
             const dhnet::Labels labels =
                 dhnet::detect(planted.network, paper_options(restarts, seed)).labels;
             return {{"Scenario 2: r3 = 0.05",
                      more_nodes ? "n grows at S = 6" : "S grows at n = 150",
                      dhnet::compare(labels, planted.truth).misclassification}};
           }});
    }
  }
  return experiment;
}

}  // namespace study
