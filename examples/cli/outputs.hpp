#pragma once

// Where the outputs of a command go.

#include <dhnet/io/write_file.hpp>
#include <filesystem>
#include <iostream>
#include <span>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/interrupt.hpp"
#include "common/text.hpp"

namespace cli {

using common::fail;

/// Where a write to this path would make its file. A link leads there even if nothing is there yet.
inline std::filesystem::path destination(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  fs::path target = fs::absolute(path, ignored);
  for (int hops = 0; hops < 40 && fs::is_symlink(target, ignored); ++hops)
    target = target.parent_path() / fs::read_symlink(target, ignored);
  const fs::path resolved = fs::weakly_canonical(target, ignored);
  return resolved.empty() ? target : resolved;
}

inline bool same_file(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (fs::exists(first, ignored))
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
  return destination(first) == destination(second);
}

inline bool is_standard_output(const std::string& path) {
  return common::is_among(path, "- /dev/stdout /dev/fd/1 /proc/self/fd/1");
}

/// Finds bad output paths before the long work. Empty paths were not asked for.
inline void check_outputs(std::vector<std::string> outputs, std::vector<std::string> inputs,
                          bool json) {
  std::erase(outputs, "");
  std::erase(inputs, "");
  // The shell may have led standard output or input to a file that is also named.
  const auto file_of = [](const std::string& output) {
    return output == "-" ? "/dev/stdout" : output;
  };
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    for (const std::string& other : std::span(outputs.begin(), output)) {
      if (same_file(file_of(*output), file_of(other)) ||
          (is_standard_output(*output) && is_standard_output(other)))
        fail("two outputs would both go to ", *output,
             other == *output ? "" : ", which is also " + other);
    }
    if (is_standard_output(*output) && json)
      fail("--json and an output named ", *output, " would both go to standard output");
    for (const std::string& input : inputs) {
      if (same_file(file_of(*output), input == "-" ? "/dev/stdin" : input))
        fail("will not overwrite the input ", *output == "-" ? input : *output,
             "; choose another output");
    }
    if (*output == "-") continue;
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
  const auto paths = {arguments.output,  arguments.report,
                      arguments.graphml, arguments.changes,
                      arguments.overlap, arguments.labels.empty() ? arguments.truth : ""};
  return std::any_of(paths.begin(), paths.end(), is_standard_output) ? std::cerr : std::cout;
}

inline void print_files(const Arguments& arguments) {
  const char* gap = "\n";
  for (const auto& [what, path] : {std::pair("labels", arguments.output),
                                   {"changes", arguments.changes},
                                   {"overlap", arguments.overlap},
                                   {"GraphML", arguments.graphml},
                                   {"report", arguments.report}}) {
    if (!path.empty() && path != "-")
      summary_stream(arguments) << std::exchange(gap, "") << "Wrote the " << what << " to " << path
                                << '\n';
  }
}

}  // namespace cli
