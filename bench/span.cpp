// How much faster a job would run on many cores than on one, by work and span: see rehearsal.hpp.
//
//   dhnet-span EDGES [--workers 16] [--ensemble] [--significance] [--real]

#include <CLI/CLI.hpp>
#include <array>
#include <cstdio>
#include <dhnet/io.hpp>
#include <dhnet/job.hpp>
#include <dhnet/report.hpp>
#include <filesystem>
#include <sstream>

#include "rehearsal.hpp"

namespace {

constexpr std::array phase_names{"read", "search", "write"};

struct Phase {
  bench::Meetings meetings;
  double one_thread = std::numeric_limits<double>::infinity();
  /// Sharing out costs some work of its own, so this is a little more.
  double rehearsed = one_thread;
  double real = one_thread;

  [[nodiscard]] double on_all_workers() const {
    double work = 0;
    double span = 0;
    for (const bench::Meeting& meeting : meetings) {
      work += meeting.work();
      span += meeting.span();
    }
    return rehearsed * span / work;
  }
};

/// From the file to the labels and the summary. Calls done(phase) at the end of each. Building the
/// matrix is part of the search.
void run_job(const std::string& path, dhnet::Job job, int threads,
             const std::function<void(std::size_t)>& done) {
  dhnet::ReadOptions reading;
  reading.tables.emplace_back().path = path;
  reading.threads = job.search.threads = threads;
  dhnet::Dataset data = dhnet::read_network(reading);
  done(0);
  job.detect = [&](const dhnet::Network& network, const dhnet::Options& options) {
    dhnet::Result result = dhnet::detect(network, options);
    done(1);
    return result;
  };
  const dhnet::Findings found = dhnet::run_detect(std::move(data), job);
  const std::string labels = std::filesystem::temp_directory_path() / "dhnet-span-labels.csv";
  dhnet::write_file(labels, [&](std::ostream& out) {
    dhnet::write_labels(out, found.data.network, found.result.labels, found.write_options(true));
  });
  std::ostringstream summary;
  dhnet::write_summary(summary, found);
  done(2);
  std::filesystem::remove(labels);
}

/// A virtual machine gives free pages back to its host, and the first touch of one then takes a
/// hundred times as long. That would pass for a long task.
void warm_pages(const std::string& path) {
  dhnet::detail::Buffer<char> pages(10 * std::filesystem::file_size(path));
  for (std::size_t at = 0; at < pages.size(); at += 4096)
    static_cast<volatile char&>(pages[at]) = 0;
}

void print_row(const char* name, double one_thread, double shared, double real) {
  std::printf("%-15s %9.3f s %9.3f s %6.1f x", name, one_thread, shared, one_thread / shared);
  if (std::isfinite(real)) std::printf(" %9.3f s %6.1f x", real, one_thread / real);
  std::printf("\n");
}

void measure(const std::string& path, const dhnet::Job& job, int workers, int turns, bool real) {
  std::array<Phase, phase_names.size()> phases;
  const auto time_job = [&](int threads, double Phase::*seconds) {
    warm_pages(path);
    dhnet::detail::Stopwatch watch;
    run_job(path, job, threads, [&](std::size_t phase) {
      phases.at(phase).*seconds =
          std::min(phases.at(phase).*seconds, std::exchange(watch, {}).seconds());
    });
  };
  for (int turn = 0; turn < turns; ++turn) {
    time_job(1, &Phase::one_thread);
    if (real) time_job(workers, &Phase::real);
    warm_pages(path);
    bench::Rehearsal crew;
    run_job(path, job, workers, [&](std::size_t index) {
      const bench::Meetings meetings = crew.take();
      double work = 0;
      for (const bench::Meeting& meeting : meetings) work += meeting.work();
      phases.at(index).rehearsed = std::min(phases.at(index).rehearsed, work);
      bench::keep_quickest(phases.at(index).meetings, meetings);
      crew.take();
    });
  }
  std::printf("%-15s %11s %9d workers%s\n", "", "one thread", workers,
              real ? "       on real cores" : "");
  std::array<double, 3> all{};
  for (std::size_t index = 0; index < phases.size(); ++index) {
    const Phase& own = phases.at(index);
    print_row(phase_names.at(index), own.one_thread, own.on_all_workers(), own.real);
    all = {all[0] + own.one_thread, all[1] + own.on_all_workers(), all[2] + own.real};
  }
  print_row("file to labels", all[0], all[1], all[2]);
}

}  // namespace

int main(int argc, char** argv) try {
  CLI::App app("How much faster a job would run on many cores than on one.");
  std::string path;
  dhnet::Job job;
  int workers = 16;
  int turns = 5;
  bool real = false;
  bool ensemble = false;
  app.add_option("edges", path)->required();
  app.add_option("--workers", workers);
  app.add_option("--turns", turns, "Each time is the least of so many");
  app.add_flag("--real", real, "Also run on as many threads");
  app.add_flag("--ensemble", ensemble);
  app.add_flag("--significance", job.search.significance);
  app.add_flag("--equal-weights", job.search.equal_weights);
  CLI11_PARSE(app, argc, argv);
  if (ensemble) job.search.algorithm = dhnet::Algorithm::ensemble;
  measure(path, job, workers, turns, real);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
