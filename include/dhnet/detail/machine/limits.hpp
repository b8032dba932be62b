#pragma once

// What a container or a shell allows this process, which can be far less than the machine has.

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <string>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

inline constexpr double no_limit = std::numeric_limits<double>::infinity();

/// The start of a file, or nothing if it cannot be read.
inline std::string small_file(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  if (file == nullptr) return {};
  std::array<char, 4096> text{};
  const std::size_t size = std::fread(text.data(), 1, text.size(), file);
  static_cast<void>(std::fclose(file));
  return {text.data(), size};
}

/// Linux's control groups, in version 1 or 2. Elsewhere the files are missing, and nothing limits.
class ControlGroups {
 public:
  /// `root` is put before each path, so that tests can stand in for the system.
  explicit ControlGroups(const std::string& root = "")
      : mount_(root + "/sys/fs/cgroup"), membership_(small_file(root + "/proc/self/cgroup")) {}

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

  /// The limit of every group above the process's own applies too.
  [[nodiscard]] double least(std::string_view controller,
                             double (*limit_of)(const std::string&)) const {
    double limit = no_limit;
    for (const std::string_view line : split(membership_, "\n")) {
      const auto fields = split(line, ":");
      if (fields.size() < 3) continue;
      const auto controllers = split(fields[1], ",");
      if (!fields[1].empty() && std::count(controllers.begin(), controllers.end(), controller) == 0)
        continue;
      std::string group = concat(mount_, '/', fields[1]);
      for (const std::string_view step : split(fields[2], "/"))
        limit = std::min(limit, limit_of(group += concat('/', step)));
    }
    return limit;
  }

  std::string mount_;
  std::string membership_;
};

}  // namespace dhnet::detail
