#pragma once

// What every command does around its own work: check the paths, read, warn and write.

#include <dhnet/io.hpp>
#include <filesystem>
#include <iostream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/interrupt.hpp"
#include "common/gzip.hpp"
#include "common/search.hpp"
#include "common/specs.hpp"
#include "common/terminal.hpp"
#include "common/xml.hpp"

namespace cli {

using common::concat, common::fail, common::quote;
using common::parse_label_file, common::parse_min_degrees, common::parse_node_file,
    common::parse_relation_weights, common::parse_table;
using Json = nlohmann::ordered_json;

inline std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

inline bool same_file(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (first == "-" || second == "-") return first == second;
  if (fs::exists(first, ignored))
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
  return fs::weakly_canonical(fs::absolute(first), ignored) ==
         fs::weakly_canonical(fs::absolute(second), ignored);
}

inline bool is_standard_output(const std::string& path) {
  return common::is_among(path, "- /dev/stdout /dev/fd/1 /proc/self/fd/1");
}

/// Finds bad output paths before the long work. Empty paths were not asked for.
inline void check_outputs(std::vector<std::string> outputs, std::vector<std::string> inputs,
                          bool json) {
  std::erase(outputs, "");
  std::erase(inputs, "");
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (std::any_of(outputs.begin(), output,
                    [&](const std::string& other) { return same_file(*output, other); })) {
      fail("two outputs would both go to ", *output);
    }
    if (is_standard_output(*output) && json)
      fail("--json and an output named ", *output, " would both go to standard output");
    if (*output == "-") continue;
    for (const std::string& input : inputs) {
      if (same_file(*output, input == "-" ? "/dev/stdin" : input))
        fail("will not overwrite the input ", *output, "; choose another output");
    }
    const TemporaryScope scope;
    dhnet::require_writable(*output);
  }
}

inline void write_output(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (path == "-") return write(std::cout);
  if (path.empty()) return;
  std::cout.flush();
  // A pipe has no temporary file, and may keep a write waiting for ever.
  if (std::filesystem::is_other(path)) return dhnet::write_file(path, write);
  const TemporaryScope scope;
  dhnet::write_file(path, [&](std::ostream& file) {
    StoppableBuffer buffer(file);
    std::ostream out(&buffer);
    out.exceptions(std::ios::badbit);
    try {
      write(out);
    } catch (const std::ios::failure&) {
      file.setstate(std::ios::badbit);
    }
  });
}

/// The summary steps aside where data goes to standard output.
inline std::ostream& summary_stream(const Arguments& arguments) {
  const auto paths = {arguments.output, arguments.report, arguments.graphml, arguments.changes,
                      arguments.labels.empty() ? arguments.truth : ""};
  return std::any_of(paths.begin(), paths.end(), is_standard_output) ? std::cerr : std::cout;
}

/// Calls search(options) with a progress bar, and with Ctrl-C cancelling if `cancellable`.
template <class Search>
auto run_search(const Arguments& arguments, dhnet::Options options, bool cancellable,
                const Search& search) {
  common::ProgressBar bar;
  options.relation_weights = parse_relation_weights(arguments.relation_weights);
  options.progress = [&](const dhnet::Progress& progress) {
    bar.show(progress.stage, progress.completed, progress.total);
  };
  options.cancel = &interrupted;
  can_cancel = cancellable;
  bar.show("restarts", 0, 0);
  return search(options);
}

enum class Filters { apply, leave };

class Job {
 public:
  const Arguments& arguments;
  dhnet::Dataset data;
  double read_seconds = 0;

  explicit Job(const Arguments& given, Filters filters = Filters::apply)
      : arguments(given), read_(given.read) {
    const auto start = common::Clock::now();
    read_.text.open = common::open_maybe_gzip;
    read_.threads = arguments.search.threads;
    read_.text.parse_xml = common::parse_xml;
    for (const std::string& path : arguments.edges) read_.tables.push_back({path});
    for (const std::string& text : arguments.tables) read_.tables.push_back(parse_table(text));
    for (dhnet::EdgeFile& file : read_.tables) {
      if (file.format == dhnet::Format::automatic) file.format = arguments.format;
    }
    for (const std::string& text : arguments.nodes)
      read_.nodes.push_back(parse_node_file("--nodes", text));
    for (const std::string& text : arguments.names)
      read_.names.push_back(parse_node_file("--names", text));
    if (read_.tables.empty()) fail("give at least one file of edges, or a --table");
    const std::vector<dhnet::MinDegree> rules = parse_min_degrees(arguments.min_degrees);
    check_paths();
    data = dhnet::read_network(read_);
    for (const std::string& warning : std::exchange(data.warnings, {})) warn(warning);
    if (filters == Filters::apply && !rules.empty()) {
      data.network = dhnet::filter_by_degree(data.network, rules);
      data.edges = data.network.edge_count();
      if (data.network.node_count() == 0) fail("--min-degree leaves no nodes");
    }
    if (arguments.binary) data.network = dhnet::binarize(data.network);
    for (const std::string& warning :
         common::idle_options(data.network, arguments.search, arguments.baseline, arguments.depth))
      warn(warning);
    read_seconds = common::seconds_since(start);
  }

  void warn(const std::string& warning) {
    std::cerr << "dhnet: warning: " << common::shortened(warning, 1000) << '\n';
    data.warnings.push_back(warning);
  }

  /// For commands that run many searches. An ensemble is meant to run until its time is over.
  void warn_of_time_limit() {
    if (arguments.search.algorithm != dhnet::Algorithm::ensemble)
      warn(
          "the time limit cut searches short, so their figures may be far off; raise --time-limit");
  }

  /// Takes FILE[,community=COLUMN]. With `by_snapshot`, the file may hold a history.
  dhnet::LabelFile read_label_file(const std::string& text, bool by_snapshot) {
    const auto [path, column] = parse_label_file(text);
    dhnet::TextOptions options = read_.text;
    options.separator.reset();
    dhnet::LabelFile file = dhnet::read_labels(path, data.network, options,
                                               {column, by_snapshot ? &data.timeline : nullptr});
    const auto missing = std::count(file.labels.begin(), file.labels.end(), dhnet::unlabelled);
    for (const std::string& warning : file.warnings) warn(warning);
    if (file.history.empty() && data.network.node_count() > 0 && missing == std::ssize(file.labels))
      fail(common::input_name(path), " labels no node of the network");
    return file;
  }

  /// No labels for an empty text.
  dhnet::Labels read_labels(const std::string& text) {
    return text.empty() ? dhnet::Labels() : read_label_file(text, false).labels;
  }

 private:
  void check_paths() const {
    std::vector<std::string> inputs;
    for (const std::string& text :
         {arguments.initial, arguments.fixed, arguments.labels, arguments.truth})
      inputs.push_back(parse_label_file(text).path);
    for (const auto* files : {&read_.nodes, &read_.names}) {
      for (const dhnet::NodeFile& file : *files) inputs.push_back(file.path);
    }
    const auto piped = std::count(inputs.begin(), inputs.end(), "-");
    for (const dhnet::EdgeFile& file : read_.tables) inputs.push_back(file.path);
    if (piped > 0 && std::count(inputs.begin(), inputs.end(), "-") > 1)
      fail("standard input can be read only once");
    check_outputs({arguments.output, arguments.report, arguments.graphml, arguments.changes},
                  inputs, arguments.json);
  }

  dhnet::ReadOptions read_;
};

}  // namespace cli
