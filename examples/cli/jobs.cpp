// The commands. Each reads its input, runs its job, and writes what was asked for.

#include <dhnet/json.hpp>
#include <dhnet/report.hpp>
#include <sstream>

#include "cli/ranks.hpp"
#include "cli/watched.hpp"

namespace cli {
namespace {

using Needed = dhnet::LabelOptions::Needed;

/// The JSON or else the summary. Not all findings have a `top`.
template <class Findings, class... Top>
std::string text_of(const Arguments& arguments, const Findings& findings, Top... top) {
  if (arguments.json)
    return dhnet::findings_json(findings, top...)
               .dump(2, ' ', false, nlohmann::json::error_handler_t::replace) +
           '\n';
  std::ostringstream out;
  dhnet::write_summary(out, findings, top...);
  return out.str();
}

template <class Findings>
std::string described(const Arguments& arguments, const Findings& findings) {
  return text_of(arguments, findings, arguments.top) +
         (arguments.json ? "" : describe_files(arguments));
}

template <class Findings>
void print(const Arguments& arguments, const Findings& findings) {
  deliver(arguments, {}, text_of(arguments, findings));
}

void write_findings(const Arguments& arguments, const dhnet::Findings& found) {
  const dhnet::Network& network = found.data.network;
  const dhnet::Timeline& timeline = found.data.timeline;
  const dhnet::WriteOptions options = found.write_options(!arguments.unguarded);
  const auto labels = [&](std::ostream& out) {
    if (!found.tracking) return dhnet::write_labels(out, network, found.result.labels, options);
    dhnet::write_history(out, network, found.tracking->history, timeline, options);
  };
  const auto answer = [&](std::ostream& out) { dhnet::write_answer(out, dhnet::answer_of(found)); };
  const auto changes = [&](std::ostream& out) {
    dhnet::write_assessed_changes(out, network, found.changes, timeline, options);
  };
  const auto overlap = [&](std::ostream& out) {
    dhnet::write_overlap(out, network, found.overlap, options);
  };
  const auto graphml = [&](std::ostream& out) {
    dhnet::write_graphml(out, network, found.result.labels, options, timeline);
  };
  const auto report = [&](std::ostream& out) {
    dhnet::write_report(out, found, {input_title(arguments), arguments.command_line});
  };
  deliver(arguments,
          {{arguments.output, labels},
           {arguments.saved, answer},
           {arguments.changes, changes},
           activity_output(arguments, found),
           {arguments.overlap, overlap},
           {arguments.graphml, graphml},
           {arguments.report, report}},
          describe(arguments, found));
}

}  // namespace

std::string describe(const Arguments& arguments, const dhnet::Findings& found) {
  return described(arguments, found);
}

void detect(const Arguments& arguments) {
  if (arguments.split) return ranks::detect_split(arguments);
  if (ranks::rank > 0) return watched(arguments.job, true, ranks::follow);
  ranks::lead([&](const ranks::Search& search) {
    Inputs inputs(arguments);
    dhnet::Job job = arguments.job;
    job.search.initial = inputs.read_start(arguments.initial, false).labels;
    job.search.fixed = inputs.read_start(arguments.fixed, false, true).labels;
    job.detect = search;
    write_findings(arguments, watched(job, true, [&](const dhnet::Job& own) {
                     return dhnet::run_detect(std::move(inputs.data), own);
                   }));
  });
}

void assign(const Arguments& arguments) {
  const dhnet::ReadOptions read = read_options(arguments);
  check_paths(arguments, read);
  const dhnet::SavedAnswer answer =
      dhnet::read_answer(read.text.open(arguments.answer), arguments.answer);
  const dhnet::AssignFindings found =
      dhnet::run_assign(answer, dhnet::read_network(dhnet::reading_for(answer, read)));
  std::for_each(found.data.warnings.begin(), found.data.warnings.end(), print_warning);
  const auto labels = [&](std::ostream& out) {
    dhnet::write_placements(out, found.data.network, found.placements,
                            {!arguments.unguarded, &found.data.names});
  };
  deliver(arguments, {{arguments.output, labels}}, described(arguments, found));
}

void track(const Arguments& arguments) {
  Inputs inputs(arguments, true);
  dhnet::Job job = arguments.job;
  const dhnet::LabelFile initial = inputs.read_start(arguments.initial, true);
  job.search.initial = initial.labels;
  job.initial = initial.history;
  write_findings(arguments, watched(job, true, [&](const dhnet::Job& own) {
                   return dhnet::run_track(std::move(inputs.data), own);
                 }));
}

void score(const Arguments& arguments) {
  Inputs inputs(arguments);
  const dhnet::LabelFile labels = inputs.read_labels(arguments.labels, Needed::all);
  if (!labels.history.empty() && !arguments.graphml.empty())
    fail("--graphml cannot be combined with labels by snapshot");
  const dhnet::LabelFile truth = inputs.read_labels(arguments.truth, Needed::some);
  dhnet::Job job = arguments.job;
  job.warn = print_warning;
  write_findings(arguments, dhnet::run_score(std::move(inputs.data), labels, truth, job));
}

void profile(const Arguments& arguments) {
  Inputs inputs(arguments);
  print(arguments, watched(arguments.job, true, [&](const dhnet::Job& job) {
          return dhnet::run_profile(std::move(inputs.data), arguments.range, job);
        }));
}

void predict(const Arguments& arguments) {
  Inputs inputs(arguments, true);
  print(arguments, watched(arguments.job, false, [&](const dhnet::Job& job) {
          return dhnet::run_predict(std::move(inputs.data), arguments.plan, job);
        }));
}

void simulate(const Arguments& arguments) {
  check_outputs({arguments.output, arguments.truth}, {arguments.model}, arguments.json);
  dhnet::Dhsbm model = arguments.model.empty()
                           ? dhnet::paper_model(arguments.setting)
                           : dhnet::read_model(dhnet::open_file(arguments.model), arguments.model);
  model.snapshots = arguments.setting.snapshots.value_or(model.snapshots);
  for (dhnet::Dhsbm::Type& type : model.types) type.change = arguments.change.value_or(type.change);
  const dhnet::SimulationFindings drawn = dhnet::run_simulate(model, arguments.job.search.seed);
  const dhnet::WriteOptions options{!arguments.unguarded};
  const auto edges = [&](std::ostream& out) { dhnet::write_edges(out, drawn.network, options); };
  const auto truth = [&](std::ostream& out) {
    if (drawn.history.empty()) return dhnet::write_labels(out, drawn.network, drawn.truth, options);
    dhnet::write_history(out, drawn.network, drawn.history, {}, options);
  };
  deliver(arguments, {{arguments.output, edges}, {arguments.truth, truth}},
          text_of(arguments, drawn));
}

}  // namespace cli
