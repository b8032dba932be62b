// dhnet detect: finds communities, by the paper's objective or by one of its baselines.

#include <dhnet/analysis.hpp>

#include "cli/outputs.hpp"
#include "cli/ranks.hpp"
#include "cli/summary.hpp"
#include "common/search.hpp"

namespace cli {
namespace {

void warn_of_result(Job& job, const dhnet::Result& result) {
  if (result.cancelled) job.warn("interrupted; these are the best communities so far");
  for (const std::string& warning : result.warnings) job.warn(warning);
  if (result.stability && !result.stability->reproducible) {
    job.warn(concat("the partition is not reproducible (stability ",
                    fixed(result.stability->overall, 2),
                    "): another seed would give other communities; --algorithm ensemble may steady "
                    "them, and --significance tests whether they are real"));
  }
}

dhnet::Hierarchy subdivide(Job& job, const dhnet::Result& result) {
  dhnet::Hierarchy hierarchy =
      run_search(job.arguments, job.arguments.search, true, [&](const dhnet::Options& options) {
        return dhnet::subdivide(job.data.network, result.labels, job.arguments.depth,
                                common::inner_options(options, result));
      });
  if (hierarchy.cancelled) job.warn("interrupted; some communities have not been split");
  return hierarchy;
}

}  // namespace

void run_detect(const Arguments& arguments) {
  if (arguments.depth < 0) fail("--depth must be at least 0, got ", arguments.depth);
  std::optional<Job> own_job;
  dhnet::Options options = arguments.search;
  const auto load = [&] {
    Job& job = own_job.emplace(arguments);
    options.initial = job.read_labels(arguments.initial);
    options.fixed = job.read_labels(arguments.fixed);
    return common::baseline_network(job.data.network, arguments.baseline, arguments.search.seed);
  };
  const dhnet::Network network = ranks::share(load, options);
  dhnet::Result result = run_search(arguments, options, true, [&](const dhnet::Options& full) {
    return ranks::detect(network, full);
  });
  if (!own_job) return;
  Job& job = *own_job;
  const double maximised = result.modularity;
  const bool baseline = arguments.baseline != Baseline::none;
  common::score_on_whole(job.data.network, arguments.baseline, result);
  warn_of_result(job, result);
  Findings findings(job, result);
  if (arguments.depth > 0) findings.hierarchy = subdivide(job, result);
  write_files(findings);
  if (arguments.json) {
    Json json = findings_json(findings);
    if (baseline) json["baseline_modularity"] = maximised;
    return print_json(json);
  }
  std::ostream& out = summary_stream(arguments);
  print_summary(out, findings);
  if (baseline)
    out << "\nQ is that of the whole network. On the baseline's own it is " << fixed(maximised, 6)
        << ".\n";
  print_files(out, arguments);
}

}  // namespace cli
