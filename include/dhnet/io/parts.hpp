#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "dhnet/io/options.hpp"

#if __has_include(<glob.h>)
#include <glob.h>
#endif

namespace dhnet {
namespace detail {

inline std::vector<std::string> paths_matching([[maybe_unused]] const std::string& pattern) {
  std::vector<std::string> paths;
#if __has_include(<glob.h>)
  glob_t found{};
  if (glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found) == 0)
    paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
#endif
  return paths;
}

/// Programs leave files such as _SUCCESS and .crc beside the data.
inline bool is_hidden(const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  return name.starts_with('.') || name.starts_with('_');
}

inline void add_files(const std::filesystem::path& path, std::vector<std::string>& files) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) {
    if (std::filesystem::file_size(path, error) > 0) files.push_back(path.string());
    return;
  }
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (!is_hidden(entry.path()) && !(entry.is_symlink() && entry.is_directory()))
      add_files(entry.path(), files);
  }
  if (error) fail("cannot read ", path.string(), ": ", error.message());
}

inline bool is_header_file(const std::string& path) {
  return fold_case(std::filesystem::path(path).filename().string()).find("header") !=
         std::string::npos;
}

}  // namespace detail

/// The files that are read as the one table `path`: those in a folder and its subfolders, those
/// that a pattern such as "sales/*.csv" matches, or TextOptions::parts. Any other path is its own
/// only part. Patterns need POSIX.
inline std::vector<std::string> parts_of(const std::string& path, const TextOptions& options = {}) {
  if (const auto given = options.parts.find(path); given != options.parts.end()) {
    if (given->second.empty()) detail::fail(path, " has no parts");
    return given->second;
  }
  std::error_code error;
  std::vector<std::string> matches;
  if (std::filesystem::is_directory(path, error) && path != "-") {
    matches = {path};
  } else if (path.find_first_of("*?[") != std::string::npos &&
             !std::filesystem::exists(path, error)) {
    matches = detail::paths_matching(path);
    if (!detail::is_hidden(path)) std::erase_if(matches, detail::is_hidden);
  }
  if (matches.empty() || options.in_memory.contains(path)) return {path};
  std::vector<std::string> files;
  for (const std::string& match : matches) detail::add_files(match, files);
  if (files.empty()) detail::fail(path, " has no files with content");
  std::sort(files.begin(), files.end());
  // Neo4j keeps the header in a file of its own.
  std::stable_partition(files.begin(), files.end(), detail::is_header_file);
  return files;
}

}  // namespace dhnet
