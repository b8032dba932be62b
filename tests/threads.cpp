// All that threads share. ThreadSanitizer builds this file alone.

#include <dhnet/analysis.hpp>
#include <dhnet/optimize/search/evidence/held_out.hpp>
#include <future>
#include <thread>

#include "catch.hpp"
#include "gpu/machines.hpp"
#include "io/files.hpp"
#include "optimize/methods.hpp"

using namespace fixtures;

TEST_CASE("a crew does each piece of each job once, and outlives a job that throws") {
  std::vector<int> done(500);
  std::atomic<std::size_t> highest_worker = 0;
  const detail::CrewScope crew(3);
  for (int job = 0; job < 200; ++job) {
    detail::parallel_for(3, done.size(), [&](std::size_t index, std::size_t worker) {
      ++done[index];
      if (worker > highest_worker) highest_worker = worker;
    });
    if (job != 100) continue;
    CHECK_THROWS_WITH(
        detail::parallel_for(4, 9, [](std::size_t, std::size_t) { throw Error("mine"); }), "mine");
  }
  CHECK(done == std::vector<int>(500, 200));
  CHECK(highest_worker < 3);
}

TEST_CASE("a job within a job of a crew stays on its thread") {
  std::atomic<int> strays = 0;
  detail::parallel_for(3, 30, [&](std::size_t, std::size_t) {
    const std::thread::id own = std::this_thread::get_id();
    if (detail::worker_count(4) != 1) ++strays;
    detail::parallel_for(3, 30, [&](std::size_t, std::size_t worker) {
      if (worker != 0 || std::this_thread::get_id() != own) ++strays;
    });
  });
  CHECK(strays == 0);
}

TEST_CASE("plain rows read on any number of threads as the same rows do one by one") {
  Random random(4);
  std::string plain = "source_type,source,target_type,target,time,weight\n";
  std::string quoted = plain;
  for (int row = 0; row < 90'000; ++row) {
    const bool timed = row > 3000 && random.below(3) > 0;
    const std::string source = row == 70'000 ? "NA" : concat(random.below(30'000));
    const std::string rest = concat(
        timed && row % 2 == 0 ? ",user,a long name " : ",shop,s", random.below(500), ',',
        timed ? concat("20", 10 + random.below(9), "-03-01", row % 5 == 0 ? " 10:00:00" : "") : "",
        ',', row < 20'000 ? 1 : (1 + random.below(6)) / 2.0, '\n');
    const char* type = !timed ? "kind," : row % 2 == 0 ? "shop," : "user,";
    plain += concat(type, row == 50'000 ? " " : "", source, rest);
    quoted += concat(type, '"', source, '"', rest);
  }
  const auto read = [](const std::string& text, int threads) {
    const Dataset data = read_text(text, {.text = {.ids = Ids::clean}, .threads = threads});
    std::string names;
    for (NodeId node = 0; node < data.network.node_count(); ++node)
      names += data.network.node_name(node) + ' ';
    return listing(data) + warnings(data) + names;
  };
  const std::string expected = read(quoted, 1);
  for (const int threads : {1, 3, 9}) CHECK((read(plain, threads) == expected));
  CHECK_THROWS_WITH(read(plain + "kind,1,shop,s1,,-1\n", 2), says("line 90002, column 6"));
}

TEST_CASE("names that are numbered all at once get the numbers that they would in turn") {
  struct Name {
    std::string text;
    std::uint64_t key;
  };
  Random random(2);
  detail::NameTable in_turn;
  detail::NameTable at_once;
  for (const std::size_t count : {3U, 40U, 30'000U, 0U, 30'000U}) {
    std::vector<Name> names(count);
    std::vector<const Name*> asked;
    detail::Buffer<std::uint32_t> expected;
    for (Name& name : names) {
      name.text = concat(random.below(2) == 0 ? "" : "a longer name ", random.below(count));
      name.key = detail::NameTable::key_of(name.text);
      asked.push_back(&name);
      expected.push_back(in_turn.intern(name.text));
    }
    const detail::CrewScope crew(4);
    CHECK((at_once.intern_all<Name>(asked) == expected));
  }
  REQUIRE(at_once.size() == in_turn.size());
  std::size_t same = 0;
  for (std::uint32_t id = 0; id < in_turn.size(); ++id)
    same += at_once[id] == in_turn[id] && at_once.find(in_turn[id]) == id ? 1U : 0U;
  CHECK(same == in_turn.size());
}

TEST_CASE("what follows a search has the same bytes on any number of threads") {
  const Planted drawn = planted(45'000, 30, 1.5, 2);
  const auto write = [&](int threads) {
    std::ostringstream out;
    write_labels(out, drawn.network, drawn.truth, {.threads = threads});
    const detail::CrewScope crew(threads);
    const detail::HeldOut held_out(drawn.network, {1, 0, 2});
    detail::Verdict verdict(1, 30);
    held_out.judge(drawn.truth, verdict, drawn.truth);
    return std::tuple(out.str(), node_modularity(drawn.network, drawn.truth),
                      detail::Partition(drawn.truth).numbers, verdict.all.z(),
                      verdict.by_group[3].z());
  };
  CHECK((write(5) == write(1)));
}

TEST_CASE("labels do not depend on threads or on concurrent calls") {
  const Network small = planted(300, 10, 3, 2).network;
  for (const Algorithm algorithm : all_algorithms) {
    const auto run = [&](int threads) {
      return detect(small, {.algorithm = algorithm, .threads = threads}).labels;
    };
    auto second = std::async(std::launch::async, run, 2);
    auto third = std::async(std::launch::async, run, 7);
    const Labels labels = run(1);
    CHECK(second.get() == labels);
    CHECK(third.get() == labels);
    CHECK(detect(small, {.algorithm = algorithm, .seed = 2}).restart_modularity !=
          detect(small, {.algorithm = algorithm}).restart_modularity);
  }
}

TEST_CASE("labels do not depend on the threads within one restart", "[long]") {
  const Planted large = planted(70'000, 50, 16);
  const Result result = detect(large.network, {.restarts = 1, .threads = 1});
  CHECK(result.modularity >= 0.9 * modularity(large.network, large.truth));
  for (const int threads : {2, 7})
    CHECK(detect(large.network, {.restarts = 1, .threads = threads}).labels == result.labels);
}

TEST_CASE("progress counts the restarts, and cancelling returns the best so far") {
  const Network network = planted(300, 5, 12).network;
  for_each_method([&](Options options) {
    std::atomic<bool> cancel = false;
    std::vector<int> seen;
    options.restarts = 10;
    options.cancel = &cancel;
    options.progress = [&](const Progress& progress) {
      seen.push_back(progress.completed);
      cancel = progress.completed == 3;
    };
    const Result result = detect(network, options);
    CHECK(seen == std::vector{1, 2, 3});
    CHECK(result.cancelled);
    CHECK(result.restart_modularity.size() == 3);
    CHECK(result.modularity > 0.3);
    const Result at_once = detect(network, {.algorithm = options.algorithm, .cancel = &cancel});
    CHECK(at_once.cancelled);
    CHECK_THAT(at_once.modularity, near(literal_q(network, at_once.labels)));
  });
  CHECK_THROWS_WITH(
      detect(network, {.progress = [](const Progress&) { throw std::runtime_error("mine"); }}),
      "mine");
}

TEST_CASE("labels are the same on every path and any number of threads") {
  // The first has one block that workers share, and the second many blocks.
  for (const Planted& drawn : {planted(30'000, 6, 20), planted(3000, 60, 5, 3)}) {
    const Result plain = detect(drawn.network, {.threads = 1, .instructions = Instructions::plain});
    CHECK(plain.modularity >= 0.999 * modularity(drawn.network, drawn.truth));
    for (const Instructions path : paths_here()) {
      const Result result = detect(drawn.network, {.threads = 3, .instructions = path});
      CHECK(result.instructions == path);
      CHECK(result.labels == plain.labels);
    }
  }
}

TEST_CASE("an ensemble that begins new lives is the same on any number of threads") {
  const Network noise = planted(100, 1, 6).network;
  Options options{.algorithm = Algorithm::ensemble, .iterations = 42, .threads = 1};
  const Labels alone = detect(noise, options).labels;
  options.threads = 3;
  CHECK(detect(noise, options).labels == alone);
}

TEST_CASE("a signed result is what it says, on any number of threads", "[long]") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 30, 4, true);
    Labels fixed(network.node_count(), unlabelled);
    for (NodeId node = 0; node < fixed.size(); node += 7) fixed[node] = node % 2;
    for (Options options :
         {Options{}, Options{.communities = 1}, Options{.fixed = fixed}, Options{.min_size = 3}}) {
      options.threads = 1;
      const Result result = detect(network, options);
      CHECK_THAT(result.modularity,
                 near(literal_q(network, result.labels, result.objective.resolution)));
      for (NodeId node = 0; node < options.fixed.size(); node += 7)
        CHECK(result.labels[node] == fixed[node]);
      options.threads = 2;
      CHECK(detect(network, options).labels == result.labels);
    }
  }
}

TEST_CASE("tracking finds who moved, with the same answer on any number of threads", "[long]") {
  const PlantedHistory drawn = shoppers(0.05);
  const Tracking found = track(drawn.network, {.restarts = 4, .threads = 1});
  const HistoryAgreement agreement = compare_histories(found.history, drawn.truth);
  const History constant = constant_history(drawn.network, detect(drawn.network).labels);
  CHECK(agreement.pooled.nmi > 0.9);
  CHECK(compare_histories(constant, drawn.truth).pooled.nmi < 0.8);
  CHECK(agreement.f1 > 0.6);
  CHECK(found.communities <= 6);
  CHECK(track(drawn.network, {.restarts = 4, .threads = 3}).history == found.history);
}

TEST_CASE("significance is the same on any number of threads") {
  const Network network = simulate(paper_model({1, Scenario::sparse, 0.05})).network;
  const auto z = [&](int threads) {
    return detect(network, {.threads = threads, .significance = true}).significance->pooled.z;
  };
  CHECK(z(3) == z(1));
}

TEST_CASE("a GPU's turns give the same labels on any number of threads") {
  const UsingGpu gpu(all_in_loops);
  // The first has turns side by side, and the second restarts.
  for (const auto& [network, restarts] :
       {std::pair(scattered_ring(400, 500), 1), {planted(200, 4, 10).network, 3}}) {
    const Labels alone = detect_on_gpu(network, {.restarts = restarts, .threads = 1}).labels;
    CHECK(detect_on_gpu(network, {.restarts = restarts, .threads = 3}).labels == alone);
  }
  const detail::UnitGraph graph = detail::sparse_graph(planted(5000, 4, 6).network, {});
  const auto level = in_bulk(graph);
  const auto parted = [&](int threads) {
    const detail::CrewScope crew(threads);
    detail::Workspace space;
    detail::Assignment units{Labels(5000, 0)};
    level->relax(units, detail::seat_apart(1), {.soft_sweeps = 1, .hard_sweeps = 1}, 1, space);
    level->connect(units);
    return units.labels;
  };
  CHECK(parted(3) == parted(1));
}
