#pragma once

// Whether an MPI launcher has started this very process. Starting MPI takes longer than most
// searches, so the command waits for that sign.

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <set>
#include <string>

namespace cli::ranks {

/// Whether the variables name a rank, and a way to reach its launcher.
inline bool has_launcher_variables() {
  const auto set = [](const char* name) { return std::getenv(name) != nullptr; };
  return (set("PMIX_RANK") && set("PMIX_NAMESPACE")) ||
         (set("PMI_RANK") && (set("PMI_FD") || set("PMI_PORT")));
}

/// A rank's children have its variables too, be it a script, a shell or another MPI program.
inline bool inherits_launcher_variables() {
  std::ifstream file("/proc/" + std::to_string(getppid()) + "/environ");
  std::set<std::string> of_parent;
  for (std::string entry; std::getline(file, entry, '\0');) of_parent.insert(entry);
  for (const std::string name : {"PMIX_RANK", "PMIX_NAMESPACE", "PMI_RANK", "PMI_FD", "PMI_PORT"}) {
    const char* const value = std::getenv(name.c_str());
    if (value != nullptr && !of_parent.contains(name + '=' + value)) return false;
  }
  return true;
}

}  // namespace cli::ranks
