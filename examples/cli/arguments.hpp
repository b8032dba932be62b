#pragma once

// What the command line asks for, and the commands that do it.

#include <dhnet/job/words.hpp>
#include <optional>
#include <string>
#include <vector>

namespace cli {

struct Arguments {
  std::string command_line;
  dhnet::ReadOptions read;
  dhnet::Job job;
  dhnet::ProfileRange range;
  dhnet::PredictionPlan plan;

  // Input.
  std::vector<std::string> edges;
  std::vector<std::string> tables;
  std::vector<std::string> nodes;
  std::vector<std::string> names;
  std::vector<std::string> describe;
  dhnet::Format format = dhnet::Format::automatic;
  std::string initial;
  std::string fixed;
  std::string answer;
  std::string labels;
  std::string truth;
  bool split = false;

  // Output.
  std::string output;
  std::string saved;
  std::string changes;
  std::string activity;
  std::string overlap;
  std::string report;
  std::string graphml;
  bool json = false;
  bool unguarded = false;
  std::size_t top = 10;

  // simulate.
  dhnet::Setting setting;
  std::string model;
  std::optional<double> change;

  /// What each output holds, and its path, which is empty if it was not asked for.
  [[nodiscard]] std::vector<std::pair<const char*, std::string>> outputs() const {
    return {{"labels", output},     {"answer", saved},    {"changes", changes},
            {"activity", activity}, {"overlap", overlap}, {"GraphML", graphml},
            {"report", report}};
  }
};

/// What a command prints about communities, and about the files that hold them.
std::string describe(const Arguments& arguments, const dhnet::Findings& found);

void detect(const Arguments& arguments);
void assign(const Arguments& arguments);
void track(const Arguments& arguments);
void score(const Arguments& arguments);
void profile(const Arguments& arguments);
void simulate(const Arguments& arguments);
void predict(const Arguments& arguments);

}  // namespace cli
