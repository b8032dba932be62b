#pragma once

// The jobs, each from its input to its findings.

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/analysis/overlap.hpp"
#include "dhnet/analysis/significance.hpp"
#include "dhnet/analysis/subdivide.hpp"
#include "dhnet/analysis/ties.hpp"
#include "dhnet/describe/detail/traits.hpp"
#include "dhnet/describe/detail/trends.hpp"
#include "dhnet/detail/stopwatch.hpp"
#include "dhnet/job/detail/agreements.hpp"
#include "dhnet/job/detail/periods.hpp"
#include "dhnet/job/detail/searches.hpp"
#include "dhnet/job/run.hpp"
#include "dhnet/optimize/search/evidence/matrices.hpp"
#include "dhnet/track/assess.hpp"

namespace dhnet {
namespace detail {

inline void warn(Dataset& data, const Job& job, const std::string& warning) {
  data.warnings.push_back(warning);
  if (job.warn) job.warn(warning);
}

/// What every job on a network does first.
inline void begin_job(Dataset& data, const Job& job, std::string_view name) {
  if (job.ties) refuse_signed(data.network, "--ties");
  if (job.overlap) refuse_signed(data.network, "--overlap");
  if (data.edges == 0) data.edges = data.network.edge_count();
  for (const std::string& warning : foreign_options(job, name)) warn(data, job, warning);
  for (const std::string& warning : idle_options(data.network, job)) warn(data, job, warning);
}

/// For a Result or a Tracking.
template <class Answer>
void warn_of_answer(Dataset& data, const Job& job, const Answer& answer) {
  if (answer.cancelled) warn(data, job, "interrupted; these are the best communities so far");
  for (const std::string& warning : answer.warnings) warn(data, job, warning);
}

/// For jobs that run many searches. An ensemble is meant to run until its time is over.
inline void warn_of_time_limit(Dataset& data, const Job& job) {
  if (job.search.algorithm != Algorithm::ensemble)
    warn(data, job,
         "the time limit cut searches short, so their figures may be far off; raise --time-limit");
}

inline Findings findings_of(Dataset data, const Job& job, Result result) {
  Findings found{std::move(data), job, false, std::move(result)};
  found.job.warn = {};
  found.job.detect = {};
  found.job.search.progress = {};
  found.job.search.cancel = nullptr;
  const Network& network = found.data.network;
  const Result& own = found.result;
  const std::vector<double> weights = relation_weights(network, own.objective);
  const CrewScope crew(job.search.threads);
  const bool one = weights.size() == 1;
  const std::vector<double> terms =
      one ? std::vector<double>() : relation_terms(network, own.labels, own.objective);
  for (std::size_t index = 0; index < weights.size(); ++index)
    found.relations.push_back(
        {weights[index], one ? own.modularity : terms[index] / type_pairs(network)});
  if (job.ties) found.ties = ties(network, own.labels, own.search_objective);
  if (job.overlap) found.overlap = overlap(network, own.labels, own.search_objective);
  return found;
}

/// Call it once the findings have their history, if they get one.
inline void add_description(Findings& found) {
  const CrewScope crew(found.job.search.threads);
  const Roster roster = roster_of(found);
  found.count = count_communities(roster.of_members().sizes());
  found.activity = activity_of(roster);
  found.trends = trends_of(roster, found.activity, found.count);
  found.traits = traits_of(roster, found.data.attributes);
  if (found.data.network.is_signed())
    found.oppositions = oppositions(roster.units, roster.labels_of_units());
}

/// The partition that stands for a history where each node has one place: at its home.
inline Result at_home(const Network& network, const Tracking& tracking) {
  Result result;
  result.labels = homes(network, tracking.history);
  result.objective = tracking.objective;
  result.search_objective = tracking.search_objective;
  result.turned_down = tracking.turned_down;
  result.uncounted = tracking.uncounted;
  result.modularity = modularity(network, result.labels, result.objective);
  result.communities = std::set(result.labels.begin(), result.labels.end()).size();
  return result;
}

inline void add_history(Findings& found, Tracking tracking) {
  found.changes = assess_changes(found.data.network, tracking.history, tracking.search_objective);
  found.lives = lives(tracking.history);
  found.tracking = std::move(tracking);
}

}  // namespace detail

DHNET_ENTRY Findings run_detect(Dataset data, const Job& job) {
  if (job.depth < 0) detail::fail("--depth must be at least 0, got ", job.depth);
  const bool baseline = job.baseline != Baseline::none;
  if (baseline && (job.depth > 0 || job.search.significance))
    detail::fail("--baseline cannot be combined with ",
                 job.depth > 0 ? "--depth" : "--significance");
  detail::begin_job(data, job, "detect");
  const Network searched = detail::baseline_network(data.network, job);
  Result result = job.detect ? job.detect(searched, job.search) : detect(searched, job.search);
  const double maximised = result.modularity;
  if (baseline) detail::widen_baseline(data.network, job.baseline, result);
  detail::warn_of_answer(data, job, result);
  if (result.stability && !result.stability->reproducible) {
    detail::warn(data, job,
                 detail::concat("the partition is not reproducible (stability ",
                                detail::fixed(result.stability->overall, 2),
                                "): another seed would give other communities; --algorithm "
                                "ensemble may steady them, and --significance tests whether they "
                                "are real"));
  }
  Findings found = detail::findings_of(std::move(data), job, std::move(result));
  detail::add_description(found);
  if (baseline) found.baseline_modularity = maximised;
  if (job.depth == 0) return found;
  if (const auto matrices = detail::full_matrices(found.data.network);
      std::find(matrices.begin(), matrices.end(), true) != matrices.end())
    detail::warn(found.data, job,
                 "nearly every pair has one entry, as in a matrix of correlations, so no test can "
                 "tell whether the parts of --depth are more than chance");
  found.hierarchy = subdivide(found.data.network, found.result.labels, job.depth,
                              detail::inner_options(found.data.network, job.search, found.result));
  if (found.hierarchy->cancelled)
    detail::warn(found.data, job, "interrupted; some communities have not been split");
  return found;
}

DHNET_ENTRY Findings run_track(Dataset data, const Job& job) {
  if (job.overlap) detail::fail("--overlap cannot be combined with communities that change");
  detail::refuse_gpu(job.search, "track");
  detail::begin_job(data, job, "track");
  const detail::Stopwatch watch;
  Tracking tracking = detail::track_as(data.network, detail::for_tracking(job.search), job.coupling,
                                       detail::as_history(job.search.initial, job.initial));
  const double seconds = watch.seconds();
  detail::warn_of_answer(data, job, tracking);
  Result result = detail::at_home(data.network, tracking);
  result.optimize_seconds = seconds;
  Findings found = detail::findings_of(std::move(data), job, std::move(result));
  detail::add_history(found, std::move(tracking));
  detail::add_description(found);
  return found;
}

DHNET_ENTRY Findings run_score(Dataset data, const LabelFile& labels, const LabelFile& truth,
                               const Job& job) {
  const bool changing = !labels.history.empty();
  for (const auto& [refused, what] : {std::pair(changing && job.ties, "--ties"),
                                      {changing && job.overlap, "--overlap"},
                                      {changing && job.search.significance, "--significance"},
                                      {(changing && !truth.overlap.empty()) ||
                                           (!truth.history.empty() && !labels.overlap.empty()),
                                       "overlapping labels"}}) {
    if (refused) detail::fail(what, " cannot be combined with labels by snapshot");
  }
  detail::begin_job(data, job, "score");
  if (!changing && job.coupling)
    detail::warn(data, job, "--coupling has no effect, since these labels are not by snapshot");
  const auto is_timed = [](const Membership& entry) { return entry.snapshot.has_value(); };
  if (data.network.snapshots().empty() &&
      std::any_of(labels.history.begin(), labels.history.end(), is_timed))
    detail::warn(
        data, job,
        "the labels are by snapshot, but no edge has a time, so each node was scored at its home; "
        "for one file in each period, add --snapshot each");
  const Network network = data.network;
  Tracking given;
  given.objective = given.search_objective = detail::objective_of(job.search);
  given.history = detail::as_history(labels.labels, labels.history);
  Result result = detail::at_home(network, given);
  if (job.search.significance) result.significance = test_significance(network, result.labels);
  Findings found = detail::findings_of(std::move(data), job, std::move(result));
  found.scored = true;
  if (!job.overlap) found.overlap = labels.overlap;
  if (changing) {
    given.coupling = job.coupling.value_or(0);
    given.modularity = history_score(network, given.history, 0, given.objective);
    given.score = history_score(network, given.history, given.coupling, given.objective);
    detail::add_history(found, std::move(given));
  }
  detail::add_description(found);
  if (!truth.labels.empty() || !truth.history.empty()) detail::add_agreements(found, truth);
  return found;
}

DHNET_ENTRY ProfileFindings run_profile(Dataset data, const ProfileRange& range, const Job& job) {
  detail::begin_job(data, job, "profile");
  ProfileFindings found{std::move(data)};
  found.points =
      resolution_profile(found.data.network, range.lowest, range.highest, range.steps, job.search);
  found.cancelled = std::ssize(found.points) < range.steps;
  found.timed_out = std::any_of(found.points.begin(), found.points.end(),
                                [](const ProfilePoint& point) { return point.timed_out; });
  if (found.cancelled)
    detail::warn(found.data, job,
                 detail::concat("interrupted; this profile is partial, with ", found.points.size(),
                                " of ", range.steps, " resolutions"));
  if (found.timed_out) detail::warn_of_time_limit(found.data, job);
  return found;
}

DHNET_ENTRY PredictionFindings run_predict(Dataset data, const PredictionPlan& plan,
                                           const Job& job) {
  detail::begin_job(data, job, "predict");
  PredictionFindings found{std::move(data)};
  for (const PredictionTask& task : detail::moving_windows(plan, found.data.timeline)) {
    found.windows.emplace_back(task, evaluate_prediction(found.data.network, task, job.search));
    detail::pool(found.windows.back().second, found.pooled);
  }
  if (job.search.cancel != nullptr && *job.search.cancel)
    detail::warn(found.data, job, "interrupted; these figures come from unfinished searches");
  if (found.pooled.timed_out) detail::warn_of_time_limit(found.data, job);
  if (found.pooled.predicted == 0)
    detail::fail("no new user of the test period can be predicted: ",
                 detail::describe_left_out(found.pooled));
  return found;
}

}  // namespace dhnet
