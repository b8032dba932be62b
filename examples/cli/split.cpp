// detect --split, in which every rank does the same, and rank 0 alone writes and prints.

#include <dhnet/mpi.hpp>
#include <sstream>

#include "cli/ranks.hpp"
#include "cli/watched.hpp"

namespace cli::ranks {

void detect_split(const Arguments& arguments) {
  dhnet::mpi::together([&] {
    for (const auto& [path, flag] : {std::pair(arguments.initial, "--initial"),
                                     {arguments.fixed, "--fixed"},
                                     {arguments.saved, "--save"},

                                     {arguments.report, "--report"},
                                     {arguments.graphml, "--graphml"}}) {
      if (!path.empty())
        fail("--split cannot be combined with ", flag, ", which needs the whole network");
    }
    dhnet::mpi::require_splittable(arguments.job);
    const dhnet::ReadOptions options = read_options(arguments);
    if (rank == 0) check_paths(arguments, options);
    const auto network = dhnet::mpi::SplitNetwork::read(options);
    for (const std::string& warning : network.warnings()) print_warning(warning);
    const dhnet::Result result = watched(arguments.job, false, [&](dhnet::Job job) {
      // A launcher kills soon after its signal, so there would be no time for the best so far.
      job.search.cancel = nullptr;
      return network.detect(job.search);
    });
    for (const std::string& warning : result.warnings) print_warning(warning);
    // All that could fail on another rank comes before the file is replaced.
    const dhnet::Findings found = network.findings(result, arguments.top);
    check_activity(arguments, found.data.timeline);
    const auto write = [&](std::ostream& out) {
      network.write_labels(out, result.labels, !arguments.unguarded);
    };
    std::ostringstream unused;
    if (rank == 0)
      deliver(arguments, {{arguments.output, write}, activity_output(arguments, found)},
              describe(arguments, found));
    if (rank > 0 && !arguments.output.empty()) write(unused);
  });
}

}  // namespace cli::ranks
