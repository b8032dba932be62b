#pragma once

// Reads the files that the flags name.

#include <dhnet/io.hpp>
#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/io/iconv.hpp>
#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "cli/outputs.hpp"
#include "cli/specs.hpp"

namespace cli {

inline void print_warning(const std::string& warning) {
  std::cerr << "dhnet: warning: " << common::shortened(warning, 1000) << '\n';
}

/// What the report calls the network.
inline std::string input_title(const Arguments& arguments) {
  const std::filesystem::path first =
      arguments.edges.empty() ? parse_table(arguments.tables[0])[0].path : arguments.edges[0];
  if (first == "-") return "standard input";
  return (first.has_filename() ? first : first.parent_path()).filename().string();
}

inline dhnet::ReadOptions read_options(const Arguments& arguments) {
  dhnet::ReadOptions read = arguments.read;
  read.text.open = dhnet::open_maybe_gzip;
  read.text.parse_xml = dhnet::parse_with_expat;
  read.text.recode = dhnet::recode_with_iconv;
  read.threads = arguments.job.search.threads;
  for (const std::string& path : arguments.edges) read.tables.push_back({path});
  for (const std::string& text : arguments.tables) {
    for (const dhnet::EdgeFile& file : parse_table(text)) read.tables.push_back(file);
  }
  for (dhnet::EdgeFile& file : read.tables) {
    if (file.format == dhnet::Format::automatic) file.format = arguments.format;
  }
  for (const std::string& text : arguments.nodes)
    read.nodes.push_back(parse_node_file("--nodes", text));
  for (const std::string& text : arguments.names)
    read.names.push_back(parse_node_file("--names", text));
  for (const std::string& text : arguments.describe)
    read.describe.push_back(parse_attribute_file(text));
  if (read.tables.empty()) fail("give at least one file of edges, or a --table");
  return read;
}

inline void check_paths(const Arguments& arguments, const dhnet::ReadOptions& read) {
  std::vector<std::string> inputs{arguments.answer};
  for (const std::string& text :
       {arguments.initial, arguments.fixed, arguments.labels, arguments.truth})
    inputs.push_back(parse_label_file(text).path);
  for (const auto* files : {&read.nodes, &read.names}) {
    for (const dhnet::NodeFile& file : *files) inputs.push_back(file.path);
  }
  for (const dhnet::AttributeFile& file : read.describe) inputs.push_back(file.path);
  const auto piped = std::count(inputs.begin(), inputs.end(), "-");
  for (const dhnet::EdgeFile& file : read.tables) inputs.push_back(file.path);
  if (piped > 0 && std::count(inputs.begin(), inputs.end(), "-") > 1)
    fail("standard input can be read only once");
  for (const std::string& path : std::exchange(inputs, {})) {
    for (const std::string& part : dhnet::parts_of(path)) inputs.push_back(part);
  }
  std::vector<std::string> outputs;
  for (const auto& [what, path] : arguments.outputs()) outputs.push_back(path);
  check_outputs(outputs, inputs, arguments.json);
}

class Inputs {
 public:
  dhnet::Dataset data;

  explicit Inputs(const Arguments& arguments, bool needs_times = false)
      : read_(read_options(arguments)) {
    read_.needs_times = needs_times;
    check_paths(arguments, read_);
    dhnet::require_device(arguments.job.search.device);
    if (!arguments.initial.empty()) keep_unit_of(parse_label_file(arguments.initial).path);
    data = dhnet::read_network(read_);
    std::for_each(data.warnings.begin(), data.warnings.end(), print_warning);
    check_activity(arguments, data.timeline);
  }

  /// Labels for a search to begin with. With `by_snapshot`, the file may hold a history.
  dhnet::LabelFile read_start(const std::string& text, bool by_snapshot, bool fixed = false) {
    return read(text, {.timeline = by_snapshot ? &data.timeline : nullptr,
                       .needed = dhnet::LabelOptions::Needed::some,
                       .skip_noise = true,
                       .fixed = fixed});
  }

  /// Labels to score or to compare with.
  dhnet::LabelFile read_labels(const std::string& text, dhnet::LabelOptions::Needed needed) {
    return read(text, {.timeline = &data.timeline, .needed = needed, .overlapping = true});
  }

 private:
  /// The file may be a pipe, so it stays open for read_start(), which reads it first.
  void keep_unit_of(const std::string& initial) {
    initial_ = read_.text.open(initial);
    const std::string unit = dhnet::saved_snapshot_unit(initial_);
    if (read_.snapshot == "auto" && !unit.empty()) read_.snapshot = unit;
  }

  /// Takes FILE[,community=COLUMN], or nothing.
  dhnet::LabelFile read(const std::string& text, dhnet::LabelOptions wanted) {
    if (text.empty()) return {};
    const auto [path, column, network] = parse_label_file(text);
    wanted.column = column;
    wanted.network = network;
    dhnet::TextOptions options = read_.text;
    options.separator.reset();
    if (initial_) options.open = [source = std::exchange(initial_, {})](auto&) { return source; };
    dhnet::LabelFile file = dhnet::read_labels(path, data.network, options, wanted);
    std::for_each(file.warnings.begin(), file.warnings.end(), print_warning);
    data.warnings.insert(data.warnings.end(), file.warnings.begin(), file.warnings.end());
    return file;
  }

  dhnet::ReadOptions read_;
  dhnet::ByteSource initial_;
};

}  // namespace cli
