#pragma once

// Work on a thread of its own, which never touches Python. Python polls it and waits in its own
// code, so no C++ is on the stack when Ctrl-C comes or the interpreter ends a daemon thread.

#include <pybind11/stl.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <dhnet/arrow.hpp>
#include <dhnet/optimize/options.hpp>
#include <future>
#include <memory>
#include <mutex>
#include <thread>

namespace native {

namespace py = pybind11;
using dhnet::detail::fail;

/// A column, as Python gives it.
struct Supplied {
  dhnet::MemoryTable::Cells cells{};
  /// Whether its texts are the very objects of the frame.
  bool strings = false;
  /// In place of the cells.
  std::shared_ptr<dhnet::detail::ArrowOwned<ArrowArrayStream>> stream{};
  /// Whether the texts spell integers.
  bool integers = false;
};

/// What the two threads share.
class Channel {
 public:
  /// A frame's name and one of its columns.
  using Request = std::pair<std::string, std::size_t>;
  using Step = std::tuple<std::string, int, int>;

  /// The cells of a column that were made for the worker.
  struct Kept {
    dhnet::detail::Buffer<std::int32_t> codes{};
    std::vector<std::string> texts{};
    std::vector<std::string_view> views{};
    std::vector<dhnet::detail::Buffer<char>> blocks{};
  };

  /// Ticks in UTC, for which Python is asked what a zone's clock shows.
  struct Zoned {
    std::string zone;
    std::int64_t per_second;
    std::vector<std::int64_t> ticks;
  };

  std::atomic<bool> cancelled = false;
  /// While it is set, it is what a request is for.
  std::optional<Zoned> zoned;
  std::deque<Kept> kept;

  void check() const {
    if (cancelled) fail("interrupted");
  }

  /// Waits until Python has supplied the column.
  Supplied request(Request wanted) {
    std::unique_lock lock(mutex_);
    wanted_ = std::move(wanted);
    changed_.wait(lock, [&] { return !wanted_ || cancelled; });
    check();
    return std::move(supplied_);
  }

  void report(const dhnet::Progress& progress) {
    const std::lock_guard lock(mutex_);
    steps_.emplace_back(progress.stage, progress.completed, progress.total);
  }

  std::pair<std::optional<Request>, std::vector<Step>> poll() {
    const std::lock_guard lock(mutex_);
    return {wanted_, std::exchange(steps_, {})};
  }

  void supply(Supplied given) {
    const std::lock_guard lock(mutex_);
    supplied_ = std::move(given);
    wanted_.reset();
    changed_.notify_one();
  }

  void cancel() {
    const std::lock_guard lock(mutex_);
    cancelled = true;
    changed_.notify_one();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Request> wanted_;
  Supplied supplied_;
  std::vector<Step> steps_;
};

class Task {
 public:
  /// Starts work(channel), which must own all that it uses, since it may outlive this task.
  template <class Work>
  explicit Task(Work work) {
    using Value = decltype(work(*channel_));
    const auto promise = std::make_shared<std::promise<Value>>();
    const auto future = std::make_shared<std::future<Value>>(promise->get_future());
    done_ = [future] {
      return !future->valid() ||
             future->wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    result_ = [future] { return py::cast(future->get()); };
    std::thread([promise, channel = channel_, run = std::move(work)]() mutable {
      try {
        promise->set_value(run(*channel));
      } catch (...) {
        promise->set_exception(std::current_exception());
      }
    }).detach();
  }
  Task(Task&&) = default;

  /// A worker that is stalled in a read cannot be stopped, so what it views is never given back.
  ~Task() {
    if (!channel_ || done()) return;
    channel_->cancel();
    static_cast<void>(
        views_.release());  // NOLINT(bugprone-unused-return-value): leaked on purpose.
  }

  [[nodiscard]] bool done() const { return done_(); }
  /// Once, when it is done.
  [[nodiscard]] py::object result() const { return result_(); }
  [[nodiscard]] Channel& channel() const { return *channel_; }

  /// Keeps an array alive for the worker.
  const py::buffer_info& hold(const py::buffer& array) {
    return views_->emplace_back(array.request());
  }

 private:
  std::shared_ptr<Channel> channel_ = std::make_shared<Channel>();
  std::unique_ptr<std::deque<py::buffer_info>> views_ =
      std::make_unique<std::deque<py::buffer_info>>();
  std::function<bool()> done_;
  std::function<py::object()> result_;
};

}  // namespace native
