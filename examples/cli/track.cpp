// dhnet track: communities whose members change over time.

#include <dhnet/track.hpp>

#include "cli/outputs.hpp"
#include "cli/summary.hpp"
#include "common/search.hpp"

namespace cli {

void run_track(const Arguments& arguments) {
  Job job(arguments);
  const dhnet::Network& network = job.data.network;
  const dhnet::Timeline& timeline = job.data.timeline;
  const dhnet::LabelFile initial =
      arguments.initial.empty() ? dhnet::LabelFile() : job.read_label_file(arguments.initial, true);
  const auto start = common::Clock::now();
  const dhnet::Tracking tracking =
      run_search(job.arguments, arguments.search, true, [&](const dhnet::Options& options) {
        return dhnet::track(network, common::track_options(options, arguments.coupling, initial));
      });
  const double seconds = common::seconds_since(start);
  if (tracking.cancelled) job.warn("interrupted; these are the best communities so far");
  for (const std::string& warning : tracking.warnings) job.warn(warning);
  dhnet::Result result = at_home(network, tracking);
  result.optimize_seconds = seconds;
  Findings findings(job, result);
  const HistoryFacts& facts = findings.history.emplace(job.data, tracking, !arguments.coupling);
  write_output(arguments.output, [&](std::ostream& out) {
    dhnet::write_history(out, network, tracking.history, timeline, findings.write_options());
  });
  write_output(arguments.changes, [&](std::ostream& out) {
    dhnet::write_assessed_changes(out, network, facts.moves.all, timeline,
                                  findings.write_options());
  });
  write_output(arguments.report, [&](std::ostream& out) { out << report::page(findings); });
  if (arguments.json) {
    Json json = findings_json(findings);
    json.update({{"algorithm", common::choices::algorithm.word(tracking.algorithm)},
                 {"instructions", common::choices::instructions.word(tracking.instructions)},
                 {"uncounted", tracking.uncounted},
                 {"cancelled", tracking.cancelled},
                 {"timed_out", tracking.timed_out}});
    return print_json(json);
  }
  std::ostream& out = summary_stream(arguments);
  print_summary(out, findings);
  print_files(out, arguments);
}

}  // namespace cli
