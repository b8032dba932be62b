// detect --split, in which every rank does the same, and rank 0 alone writes and prints.

#include <dhnet/mpi.hpp>
#include <sstream>

#include "cli/inputs.hpp"
#include "cli/ranks.hpp"

namespace cli::ranks {

dhnet::Findings detect_split(const Arguments& arguments, const dhnet::Job& job) {
  dhnet::Findings found;
  dhnet::mpi::together([&] {
    for (const auto& [path, flag] : {std::pair(arguments.initial, "--initial"),
                                     {arguments.fixed, "--fixed"},
                                     {arguments.report, "--report"},
                                     {arguments.graphml, "--graphml"}}) {
      if (!path.empty())
        fail("--split cannot be combined with ", flag, ", which needs the whole network");
    }
    dhnet::mpi::require_splittable(job);
    const dhnet::ReadOptions options = read_options(arguments);
    if (rank == 0) check_paths(arguments, options);
    const auto network = dhnet::mpi::SplitNetwork::read(options);
    for (const std::string& warning : network.warnings()) job.warn(warning);
    const dhnet::Result result = network.detect(job.search);
    for (const std::string& warning : result.warnings) job.warn(warning);
    // All that could fail on another rank comes before the file is replaced.
    found = network.findings(result, arguments.top);
    const auto write = [&](std::ostream& out) {
      network.write_labels(out, result.labels, !arguments.unguarded);
    };
    std::ostringstream unused;
    if (rank == 0) write_output(arguments.output, write);
    if (rank > 0 && !arguments.output.empty()) write(unused);
  });
  return found;
}

}  // namespace cli::ranks
