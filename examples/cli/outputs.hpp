#pragma once

// Where the outputs of a command go.

#include <dhnet/io/write_file.hpp>
#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/interrupt.hpp"
#include "common/text.hpp"

namespace cli {

using common::fail;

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

inline void print_files(const Arguments& arguments) {
  const char* gap = "\n";
  for (const auto& [what, path] : {std::pair("labels", arguments.output),
                                   {"changes", arguments.changes},
                                   {"GraphML", arguments.graphml},
                                   {"report", arguments.report}}) {
    if (!path.empty() && path != "-")
      summary_stream(arguments) << std::exchange(gap, "") << "Wrote the " << what << " to " << path
                                << '\n';
  }
}

}  // namespace cli
