#pragma once

// A job that the user can see and stop.

#include <string>

#include "cli/inputs.hpp"
#include "common/terminal.hpp"

namespace cli {

/// Calls run(job) with a progress bar, and with Ctrl-C cancelling if `cancellable`.
template <class Run>
auto watched(dhnet::Job job, bool cancellable, const Run& run) {
  common::ProgressBar bar;
  job.search.progress = [&](const dhnet::Progress& progress) {
    bar.show(progress.stage, progress.completed, progress.total);
  };
  job.warn = [&](const std::string& warning) {
    bar.wipe();
    print_warning(warning);
  };
  job.search.cancel = &interrupted;
  can_cancel = cancellable;
  bar.show("restarts", 0, 0);
  return run(job);
}

}  // namespace cli
