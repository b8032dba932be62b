#pragma once

// Where the outputs of a command go.

#include <cerrno>
#include <dhnet/io/write_file.hpp>
#include <dhnet/job/findings.hpp>
#include <filesystem>
#include <functional>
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

/// The summary steps aside where data goes to standard output.
inline std::ostream& summary_stream(const Arguments& arguments) {
  bool taken = arguments.labels.empty() && is_standard_output(arguments.truth);
  for (const auto& [what, path] : arguments.outputs()) taken = taken || is_standard_output(path);
  return taken ? std::cerr : std::cout;
}

inline std::string describe_files(const Arguments& arguments) {
  std::string text;
  for (const auto& [what, path] : arguments.outputs()) {
    if (!path.empty() && path != "-")
      text += common::concat(text.empty() ? "\n" : "", "Wrote the ", what, " to ", path, '\n');
  }
  return text;
}

inline void flush_standard_output() {
  if (!std::cout.flush())
    fail("cannot write standard output: ", std::generic_category().message(errno));
}

struct Output {
  /// Empty if it was not asked for.
  std::string path;
  std::function<void(std::ostream&)> write;

  /// It has no temporary file, and may keep a write waiting for ever.
  [[nodiscard]] bool is_stream() const { return path == "-" || std::filesystem::is_other(path); }

  void write_stoppably(std::ostream& file) const {
    StoppableBuffer buffer(file);
    std::ostream out(&buffer);
    out.exceptions(std::ios::badbit);
    try {
      write(out);
    } catch (const std::ios::failure&) {
      file.setstate(std::ios::badbit);
    }
  }
};

inline void check_activity(const Arguments& arguments, const dhnet::Timeline& timeline) {
  if (!arguments.activity.empty() && timeline.snapshots.empty())
    fail("--activity needs times, but no edge has one");
}

inline Output activity_output(const Arguments& arguments, const dhnet::Findings& found) {
  return {arguments.activity, [&](std::ostream& out) {
            dhnet::write_activity(out, found.activity, found.data.timeline, {!arguments.unguarded});
          }};
}

/// Writes the outputs and prints the summary. No file is replaced until all of that has worked.
inline void deliver(const Arguments& arguments, const std::vector<Output>& outputs,
                    const std::string& summary) {
  for (const Output& output : outputs) {
    if (!output.is_stream()) continue;
    output.path == "-" ? output.write(std::cout) : dhnet::write_file(output.path, output.write);
    flush_standard_output();
  }
  const auto print = [&] {
    summary_stream(arguments) << summary;
    flush_standard_output();
  };
  // A reader that waits or leaves, such as less or head, must not cost the files.
  std::error_code ignored;
  const auto kind = std::filesystem::status("/dev/stdout", ignored);
  const bool piped = std::filesystem::is_fifo(kind) || std::filesystem::is_socket(kind) ||
                     &summary_stream(arguments) == &std::cerr;
  {
    const TemporaryScope scope;
    dhnet::OutputFiles files;
    for (const Output& output : outputs) {
      if (!output.path.empty() && !output.is_stream())
        files.add(output.path, [&](std::ostream& file) { output.write_stoppably(file); });
    }
    if (!piped) print();
    files.commit();
  }
  if (piped) print();
}

}  // namespace cli
