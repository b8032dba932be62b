#pragma once

// The periods of a prediction job, and their scores together.

#include <string>
#include <vector>

#include "dhnet/detail/wording.hpp"
#include "dhnet/job/findings.hpp"

namespace dhnet::detail {

/// FIRST:LAST or one period. Times of day hold colons too, so FIRST..LAST works as well.
inline Window parse_window(const Timeline& timeline, std::string_view flag,
                           const std::string& text) {
  const auto ends = split(text, text.find("..") == std::string_view::npos ? ":" : "..");
  if (ends.size() > 2) fail(flag, " needs FIRST:LAST or FIRST..LAST, got ", quote(text));
  try {
    return timeline.between(ends.front(), ends.back());
  } catch (const Error& error) {
    fail(flag, ": ", error.what());
  }
}

inline void advance_window(Window& window, const Timeline& timeline) {
  for (Snapshot* end : {&window.first, &window.second}) {
    const auto next = timeline.snapshots.upper_bound(*end);
    if (next == timeline.snapshots.end())
      fail("--windows would move the test period past the last snapshot, ", timeline.label(*end));
    *end = next->first;
  }
}

inline std::vector<PredictionTask> moving_windows(const PredictionPlan& plan,
                                                  const Timeline& timeline) {
  if (timeline.snapshots.empty()) fail("predict needs times, but no edge has one");
  if (plan.windows < 1) fail("--windows must be at least 1");
  std::vector<PredictionTask> tasks{{plan.roles, parse_window(timeline, "--train", plan.train),
                                     parse_window(timeline, "--test", plan.test), plan.min_degree}};
  while (tasks.size() < plan.windows) {
    tasks.push_back(tasks.back());
    advance_window(tasks.back().test, timeline);
    advance_window(tasks.back().train, timeline);
  }
  return tasks;
}

/// Adds a window's users to the means over all.
inline void pool(const PredictionScore& score, PredictionScore& all) {
  using Divergence = PredictionScore::Divergence;
  all.timed_out = all.timed_out || score.timed_out;
  all.predicted += score.predicted;
  all.without_friends += score.without_friends;
  all.without_interests += score.without_interests;
  if (score.predicted == 0) return;
  const double share = static_cast<double>(score.predicted) / static_cast<double>(all.predicted);
  for (const auto part :
       {&Divergence::community, &Divergence::naive, &Divergence::global, &Divergence::blended}) {
    all.jsd.*part += share * (score.jsd.*part - all.jsd.*part);
  }
}

inline std::string describe_window(Window window, const Timeline& timeline) {
  return concat(timeline.label(window.first), ':', timeline.label(window.second));
}

inline std::string describe_left_out(const PredictionScore& score) {
  return concat(grouped(score.without_friends), " have no friend among the training users, and ",
                grouped(score.without_interests), " no item with a category");
}

}  // namespace dhnet::detail
