#pragma once

// The findings of a job, for people: as the command's summary, and as a page.

#include <ostream>
#include <string>

#include "dhnet/job.hpp"

namespace dhnet {

/// What a report says about where its findings come from.
struct ReportOptions {
  std::string input{};    ///< What the title calls the network, such as its file's name.
  std::string command{};  ///< The command or call that would repeat the job.
};

/// Writes one HTML page that needs nothing else. Where communities change, it shows who moved.
DHNET_ENTRY void write_report(std::ostream& out, const Findings& findings,
                              const ReportOptions& options = {});

/// The same, through write_file().
inline void write_report(const std::string& path, const Findings& findings,
                         const ReportOptions& options = {}) {
  write_file(path, [&](std::ostream& out) { write_report(out, findings, options); });
}

/// Writes what the command prints. It describes the `top` largest communities.
DHNET_ENTRY void write_summary(std::ostream& out, const Findings& findings, std::size_t top = 10);
/// Writes what the command prints. It lists the first `top` newcomers.
DHNET_ENTRY void write_summary(std::ostream& out, const AssignFindings& findings,
                               std::size_t top = 10);
/// Writes what the command prints.
DHNET_ENTRY void write_summary(std::ostream& out, const ProfileFindings& findings);
/// Writes what the command prints.
DHNET_ENTRY void write_summary(std::ostream& out, const PredictionFindings& findings);
/// Writes what the command prints.
DHNET_ENTRY void write_summary(std::ostream& out, const SimulationFindings& findings);

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_JOBS)
#include "dhnet/report/html/page.hpp"
#include "dhnet/report/text/placements.hpp"
#include "dhnet/report/text/summary.hpp"
#endif
