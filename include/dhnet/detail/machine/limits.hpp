#pragma once

// What a container or a shell allows this process, which can be far less than the machine has.

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

inline constexpr double no_limit = std::numeric_limits<double>::infinity();

/// A file of the system, or nothing if it cannot be read.
inline std::string small_file(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  if (file == nullptr) return {};
  std::string text;
  std::array<char, 4096> piece{};
  while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), file))
    text.append(piece.data(), size);
  static_cast<void>(std::fclose(file));
  return text;
}

/// Linux's control groups, in version 1 or 2. Elsewhere the files are missing, and nothing limits.
class ControlGroups {
 public:
  /// `root` is put before each path, so that tests can stand in for the system.
  explicit ControlGroups(const std::string& root = "")
      : root_(root),
        membership_(small_file(root + "/proc/self/cgroup")),
        mounts_(small_file(root + "/proc/self/mountinfo")) {}

  [[nodiscard]] double memory_bytes() const {
    return least("memory", [](const std::string& group) {
      return std::min(number(group + "/memory.max", 0),
                      number(group + "/memory.limit_in_bytes", 0));
    });
  }

  [[nodiscard]] double processors() const {
    return least("cpu", [](const std::string& group) {
      const double quota = number(group + "/cpu.max", 0);
      if (quota < no_limit) return quota / number(group + "/cpu.max", 1);
      const double old_quota = number(group + "/cpu.cfs_quota_us", 0);
      return old_quota < no_limit ? old_quota / number(group + "/cpu.cfs_period_us", 0) : no_limit;
    });
  }

 private:
  /// "max" and -1 both mean that there is no limit.
  static double number(const std::string& path, std::size_t place) {
    const std::string text = small_file(path);
    const auto words = split(std::string_view(text).substr(0, text.find('\n')), " ");
    const auto value =
        place < words.size() ? parse<unsigned long long>(words[place]) : std::nullopt;
    return value ? static_cast<double>(*value) : no_limit;
  }

  static bool lists(std::string_view names, std::string_view name) {
    const auto all = split(names, ",");
    return std::find(all.begin(), all.end(), name) != all.end();
  }

  /// Where a hierarchy may be mounted, each with the group that stands at its top. Its controllers
  /// are `listed`, and version 2 has none.
  [[nodiscard]] std::vector<std::pair<std::string, std::string_view>> mounts_of(
      std::string_view listed, std::string_view controller) const {
    std::vector<std::pair<std::string, std::string_view>> found;
    for (const std::string_view line : split(mounts_, "\n")) {
      const auto words = split(line, " ");
      if (words.size() < 10 || words[words.size() - 3] != (listed.empty() ? "cgroup2" : "cgroup"))
        continue;
      if (listed.empty() || lists(words.back(), controller)) found.emplace_back(words[4], words[3]);
    }
    // The directory of "cpuacct,cpu" is mostly "cpu,cpuacct", with a link "cpu" beside it.
    auto names = split(listed, ",");
    std::sort(names.begin(), names.end());
    std::string sorted;
    for (const std::string_view name : names) sorted += concat(sorted.empty() ? "" : ",", name);
    for (const std::string_view name : {listed, std::string_view(sorted), controller}) {
      found.emplace_back(concat("/sys/fs/cgroup/", name), "/");
      if (listed.empty()) break;
    }
    return found;
  }

  /// The limit of every group above the process's own applies too.
  [[nodiscard]] double least(std::string_view controller,
                             double (*limit_of)(const std::string&)) const {
    double limit = no_limit;
    for (const std::string_view line : split(membership_, "\n")) {
      const auto fields = split(line, ":");
      if (fields.size() < 3 || (!fields[1].empty() && !lists(fields[1], controller))) continue;
      // The path may hold colons too.
      const std::string_view path = line.substr(fields[0].size() + fields[1].size() + 2);
      for (const auto& [mount, top] : mounts_of(fields[1], controller)) {
        std::string group = root_ + mount;
        const bool within = top != "/" && concat(path, '/').starts_with(concat(top, '/'));
        for (const std::string_view step : split(path.substr(within ? top.size() : 0), "/"))
          limit = std::min(limit, limit_of(group += concat('/', step)));
      }
    }
    return limit;
  }

  std::string root_;
  std::string membership_;
  std::string mounts_;
};

}  // namespace dhnet::detail
