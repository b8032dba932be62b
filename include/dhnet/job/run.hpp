#pragma once

// A network that was built and not read is given as `{network}`.

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/read_labels.hpp"
#include "dhnet/job/findings.hpp"

namespace dhnet {

/// Finds one community for each node, as `dhnet detect` does.
DHNET_ENTRY Findings run_detect(Dataset data, const Job& job = {});

/// Finds communities that change, as `dhnet track` does.
DHNET_ENTRY Findings run_track(Dataset data, const Job& job = {});

/// Scores labels, by snapshot or not, and compares them with the truth unless that is empty. Of
/// Job::search it uses the objective, and `significance` for test_significance(). Where the labels
/// or the truth overlap, they are compared by compare_overlaps().
DHNET_ENTRY Findings run_score(Dataset data, const LabelFile& labels, const LabelFile& truth = {},
                               const Job& job = {});

/// Searches at each resolution of a range, as `dhnet profile` does.
DHNET_ENTRY ProfileFindings run_profile(Dataset data, const ProfileRange& range = {},
                                        const Job& job = {});

/// Tests the prediction of interests, as `dhnet predict` does. Throws Error if no new user can be
/// predicted.
DHNET_ENTRY PredictionFindings run_predict(Dataset data, const PredictionPlan& plan,
                                           const Job& job = {});

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_JOBS)
#include "dhnet/job/detail/runs.hpp"
#endif
