#pragma once

// The times that stand in the paths of some files, as in wave-2019.csv and wave-2020.csv.

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/time/time_scale.hpp"

namespace dhnet::detail {

/// Whether a text is a year or a date, and not just any number.
inline bool names_a_date(std::string_view text) {
  const std::optional<double> number = parse_digits(text);
  if (!number) return static_cast<bool>(DateParser::parse(text));
  ScaleFinder finder;
  finder.see({&*number, 1});
  return text[0] != '0' && finder.scale(TimeNumbers::automatic).kind != TimeNumbers::plain;
}

/// The numbers in a path, and the dates that begin with a year, such as 2019-05 and 2019_Q1.
inline std::vector<std::string_view> numbers_in(std::string_view path) {
  constexpr std::string_view digits = "0123456789";
  std::vector<std::string_view> found;
  // The shell numbers the pipes of <(...) as it likes.
  if (path.starts_with("/dev/fd/") || path.starts_with("/proc/")) return found;
  while (path.find_first_of(digits) != std::string_view::npos) {
    path.remove_prefix(path.find_first_of(digits));
    std::size_t length = std::min(path.find_first_not_of(digits), path.size());
    for (std::size_t longer = std::min<std::size_t>(path.size(), 10); length == 4 && longer > 5;
         --longer) {
      std::string date(path.substr(0, longer));
      std::replace(date.begin(), date.end(), '_', '-');
      const bool whole =
          is_digit(date.back()) && (longer == path.size() || !is_digit(path[longer]));
      if (whole && DateParser::parse(date)) length = longer;
    }
    found.push_back(path.substr(0, length));
    path.remove_prefix(length);
  }
  return found;
}

/// For each path, the number in which alone it differs from another. Empty where there is none.
inline std::vector<std::string> times_in_names(const std::vector<std::string>& paths) {
  // What is left of a path without one of its numbers, which may stand there several times.
  const auto pattern = [](std::string_view path, std::string_view number) {
    std::string rest;
    const char* next = path.data();
    for (const std::string_view own : numbers_in(path)) {
      if (own != number) continue;
      rest.append(next, own.data()) += '\n';
      next = own.data() + own.size();
    }
    return rest.append(next, path.data() + path.size());
  };
  std::map<std::string, std::set<std::string_view>> siblings;
  for (const std::string& path : paths) {
    for (const std::string_view number : numbers_in(path))
      siblings[pattern(path, number)].insert(number);
  }
  std::vector<std::string> times(paths.size());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    for (const std::string_view number : numbers_in(paths[index])) {
      std::string time(number);
      std::replace(time.begin(), time.end(), '_', '-');
      if (siblings[pattern(paths[index], number)].size() > 1 && !names_a_date(times[index]))
        times[index] = time;
    }
  }
  return times;
}

}  // namespace dhnet::detail
