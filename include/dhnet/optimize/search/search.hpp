#pragma once

// Runs batches of restarts on threads, and on other processes if there are any. Each restart's seed
// follows from its place in the search, never from where it runs.

#include <functional>
#include <mutex>
#include <string_view>
#include <vector>

#include "dhnet/detail/stopwatch.hpp"
#include "dhnet/optimize/result.hpp"
#include "dhnet/optimize/search/problem.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

/// A search's best outcome, beside what Result::restart_modularity says of it.
struct Found {
  Outcome best;
  std::vector<double> restarts{};
};

/// Restarts that run side by side have at most so many links together.
inline constexpr std::size_t side_by_side_links = 16'000'000;

/// How many workers the steps on a graph of so many links keep busy.
inline std::size_t busy_workers(std::size_t links) {
  return std::min(crew_size() * 2 / 3, links / shared_links);
}

class Search {
 public:
  /// One run of a task.
  struct Turn {
    std::size_t index;
    std::uint64_t seed;
    Workspace& space;
  };
  using Task = std::function<Outcome(const Turn&)>;

  /// Whether the default search of a small network consults restarts too.
  bool second_opinion = true;

  Search(const Options& options, Team team)
      : options_(options), team_(std::move(team)), crew_(options.threads), spaces_(crew_size()) {
    for (Workspace& space : spaces_) {
      space.stop = [this, &space] { return space.stopped = halt_now() != Halt::none; };
      space.path = instructions();
    }
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  [[nodiscard]] const Options& options() const { return options_; }

  [[nodiscard]] Algorithm algorithm() const { return algorithm_of(options_); }
  [[nodiscard]] Instructions instructions() const {
    return choose_instructions(options_.instructions);
  }

  /// As of the last batch, so that all ranks agree on it.
  [[nodiscard]] Halt halt() const { return halt_; }
  [[nodiscard]] bool halted() const { return halt_ != Halt::none; }

  /// For work between batches.
  Workspace& workspace() { return spaces_[0]; }

  /// Runs a task `count` times on a graph of `links` links. The first always runs, so that even a
  /// halted search has an answer. A stage without a name reports no progress.
  std::vector<Outcome> run(std::string_view stage, int count, std::size_t links, Keep keep,
                           const Task& task) {
    std::vector<Outcome> outcomes(static_cast<std::size_t>(count));
    const std::uint64_t batch_seed = derive_seed(options_.seed, batches_++);
    const std::size_t own = (outcomes.size() + team_.size - 1 - team_.rank) / team_.size;
    // Restarts side by side scale best, but each needs its own workspace. So on a large graph, or
    // where they would leave more threads idle, they run one at a time with all threads inside.
    std::size_t abreast = std::min(spaces_.size(), own);
    if (abreast * links > side_by_side_links || abreast < busy_workers(links) || team_.agree)
      abreast = 1;

    std::mutex mutex;
    Progress progress{stage, 0, static_cast<int>(own)};
    Outcome* best = nullptr;
    parallel_for(abreast, own, [&](std::size_t turn, std::size_t worker) {
      const std::size_t index = team_.rank + turn * team_.size;
      if (index > 0 && halt_now() != Halt::none) return;
      Outcome outcome = task({index, derive_seed(batch_seed, index), spaces_[worker]});
      outcome.finished = !std::exchange(spaces_[worker].stopped, false);
      const std::lock_guard lock(mutex);
      Outcome* loser = &(outcomes[index] = std::move(outcome));
      if (best == nullptr || loser->quality > best->quality ||
          (loser->quality == best->quality && loser < best)) {
        std::swap(best, loser);
      }
      if (keep == Keep::best && loser != nullptr) loser->labels = Labels();
      ++progress.completed;
      if (options_.progress && !stage.empty()) options_.progress(progress);
    });
    halt_ = std::max(halt_, halt_now());
    if (team_.share) team_.share(outcomes, keep, halt_);
    std::erase_if(outcomes, [](const Outcome& outcome) { return outcome.quality == not_run; });
    return outcomes;
  }

  /// Runs work with the seeds from batch `first` on, and leaves those of later batches as they
  /// were. Returns the batch that would have followed it.
  std::uint64_t aside(std::uint64_t first, const std::function<void()>& work) {
    const std::uint64_t before = std::exchange(batches_, first);
    work();
    return std::exchange(batches_, before);
  }

  /// Goes on as if the work that was run aside had been run now.
  void skip_to(std::uint64_t batch) { batches_ = batch; }

  /// Lets a step that the user asked for run although the time for searching is over.
  void lift_time_limit() {
    time_limit_.reset();
    if (halt_ == Halt::timed_out) halt_ = Halt::none;
  }

 private:
  [[nodiscard]] Halt halt_now() const { return team_.agree ? team_.agree(own_halt()) : own_halt(); }

  [[nodiscard]] Halt own_halt() const {
    if (options_.cancel != nullptr && options_.cancel->load()) return Halt::cancelled;
    return time_limit_ && stopwatch_.seconds() >= *time_limit_ ? Halt::timed_out : halt_;
  }

  const Options& options_;
  std::optional<double> time_limit_ = options_.time_limit;
  Team team_;
  CrewScope crew_;
  std::vector<Workspace> spaces_;
  Stopwatch stopwatch_;
  std::uint64_t batches_ = 0;
  Halt halt_ = Halt::none;
};

/// What a search that ended early has to own up to.
inline void note_halt(const Search& search, const Found& found, Result& result) {
  const Options& options = search.options();
  result.timed_out = search.halt() == Halt::timed_out;
  if (!result.timed_out) return;
  if (!found.best.finished) {
    result.warnings.emplace_back(
        "the time limit ended the search before any restart had finished, so these communities are "
        "unfinished and far too many; raise --time-limit");
  } else if (options.communities) {
    result.warnings.emplace_back(
        "the time limit ended the search for --communities early; raise --time-limit");
  }
}

}  // namespace dhnet::detail
