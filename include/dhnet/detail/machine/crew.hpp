#pragma once

// Threads that help with one job after another. The thread that posts a job works on it too, and
// waits only for pieces that others have begun. So a helper that the system has put aside delays
// nothing, where a barrier would make all wait for it, and spin while they do.
//
// Helpers start when a job first needs them, and end with their crew. No thread outlives a call of
// the library, so the process may fork between calls.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace dhnet::detail {

/// A callable by reference, so that the threads' code is compiled once for all tasks.
class TaskRef {
 public:
  template <class Task>
  explicit TaskRef(const Task* task)
      : task_(task), call_([](const void* own, std::size_t index, std::size_t worker) {
          (*static_cast<const Task*>(own))(index, worker);
        }) {}

  void operator()(std::size_t index, std::size_t worker) const { call_(task_, index, worker); }

 private:
  const void* task_;
  void (*call_)(const void*, std::size_t, std::size_t);
};

class Crew {
 public:
  Crew() = default;
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  virtual ~Crew() {
    dismissed_ = true;
    wake();
    for (std::thread& helper : helpers_) helper.join();
  }

  /// Whether this thread is within a task of any crew.
  static bool& at_work() {
    thread_local bool working = false;
    return working;
  }

  /// Calls task(index, worker) for each index below `count`, with workers below `workers`. The
  /// caller is worker 0, and has task 0. Rethrows a task's exception. A benchmark overrides it to
  /// time the tasks.
  virtual void share(std::size_t workers, std::size_t count, TaskRef task) {
    Job job{task, workers, count};
    job_ = &job;
    ++posted_;
    wake();
    hire(std::min(workers, count) - 1);
    job.work(0);
    job_ = nullptr;
    wait_until([&] { return helping_ == 0; });
    if (job.error) std::rethrow_exception(job.error);
  }

 private:
  struct Job {
    TaskRef task;
    std::size_t workers;
    std::size_t count;
    std::atomic<std::size_t> next = 1;
    std::atomic<bool> failed = false;
    std::exception_ptr error{};

    void work(std::size_t worker) {
      at_work() = true;
      try {
        for (std::size_t index = worker == 0 ? 0 : next++; index < count; index = next++)
          task(index, worker);
      } catch (...) {
        next = count;
        if (!failed.exchange(true)) error = std::current_exception();
      }
      at_work() = false;
    }
  };

  /// The next batch of moves comes sooner than this, and sleeping for less would not pay.
  static constexpr std::chrono::microseconds patience{300};

  /// Where the system has no thread to give, those who are there do the work.
  void hire([[maybe_unused]] std::size_t wanted) {
    if (!can_hire_) return;
#ifndef DHNET_NO_THREADS
    try {
      while (helpers_.size() < wanted)
        helpers_.emplace_back([this, worker = helpers_.size() + 1] { help(worker); });
    } catch (const std::exception&) {
      can_hire_ = false;
    }
#endif
  }

  void help(std::size_t worker) {
    for (std::size_t seen = 0; !dismissed_;) {
      wait_until([&] { return posted_ != seen || dismissed_; });
      seen = posted_;
      ++helping_;
      if (Job* job = job_; job != nullptr && worker < job->workers) job->work(worker);
      if (--helping_ == 0) wake();
    }
  }

  template <class Ready>
  void wait_until(const Ready& ready) {
    const auto start = std::chrono::steady_clock::now();
    while (!ready()) {
      std::this_thread::yield();
      if (std::chrono::steady_clock::now() - start < patience) continue;
      std::unique_lock lock(mutex_);
      ++sleeping_;
      changed_.wait(lock, ready);
      --sleeping_;
    }
  }

  void wake() {
    if (sleeping_ == 0) return;
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
  }

  std::atomic<Job*> job_ = nullptr;
  std::atomic<std::size_t> posted_ = 0;
  std::atomic<std::size_t> helping_ = 0;
  std::atomic<std::size_t> sleeping_ = 0;
  std::atomic<bool> dismissed_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::thread> helpers_;
  bool can_hire_ = true;
};

}  // namespace dhnet::detail
