#pragma once

// Work and span. One thread plays all workers of a job and times each task. The tasks are then
// dealt to the workers as a crew deals them, which gives the time on that many free cores.

#include <algorithm>
#include <dhnet/detail/machine/parallel.hpp>
#include <dhnet/detail/stopwatch.hpp>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace bench {

/// Some seconds on one thread, and then tasks that the workers share.
struct Meeting {
  double alone = 0;
  std::size_t workers = 1;
  std::vector<double> tasks{};

  [[nodiscard]] double work() const { return std::accumulate(tasks.begin(), tasks.end(), alone); }

  [[nodiscard]] double span() const {
    constexpr double meeting_seconds = 5e-6;
    std::vector<double> busy(workers);
    for (const double task : tasks) *std::min_element(busy.begin(), busy.end()) += task;
    return alone +
           (tasks.empty() ? 0 : meeting_seconds + *std::max_element(busy.begin(), busy.end()));
  }
};

using Meetings = std::vector<Meeting>;

/// Keeps the quicker time of each task, so that a pause of the machine is not taken for a long one.
inline void keep_quickest(Meetings& kept, const Meetings& again) {
  if (kept.empty()) kept = again;
  if (kept.size() != again.size()) throw std::logic_error("two rehearsals met differently often");
  for (std::size_t at = 0; at < kept.size(); ++at) {
    kept[at].alone = std::min(kept[at].alone, again[at].alone);
    for (std::size_t task = 0; task < kept[at].tasks.size(); ++task)
      kept[at].tasks[task] = std::min(kept[at].tasks[task], again[at].tasks.at(task));
  }
}

/// While it lasts, it is the crew of this thread.
class Rehearsal : public dhnet::detail::Crew {
 public:
  Rehearsal() { dhnet::detail::CrewScope::current() = this; }
  Rehearsal(const Rehearsal&) = delete;
  Rehearsal& operator=(const Rehearsal&) = delete;
  ~Rehearsal() override { dhnet::detail::CrewScope::current() = nullptr; }

  void share(std::size_t workers, std::size_t count, dhnet::detail::TaskRef task) override {
    Meeting meeting{watch_.seconds(), workers, std::vector<double>(count)};
    std::vector<double> busy(workers);
    at_work() = true;
    for (std::size_t index = 0; index < count; ++index) {
      const auto worker = std::min_element(busy.begin(), busy.end());
      watch_ = {};
      task(index, static_cast<std::size_t>(worker - busy.begin()));
      *worker += meeting.tasks[index] = watch_.seconds();
    }
    at_work() = false;
    meetings_.push_back(std::move(meeting));
    watch_ = {};
  }

  /// Those since the last call.
  Meetings take() {
    meetings_.push_back({std::exchange(watch_, {}).seconds()});
    return std::exchange(meetings_, {});
  }

 private:
  dhnet::detail::Stopwatch watch_;
  Meetings meetings_;
};

}  // namespace bench
