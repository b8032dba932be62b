// The jobs as a C++ user meets them. The command's tests cover what they compute and print.

#include <dhnet/dhnet.hpp>
#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/report.hpp>
#include <sstream>

#include "catch.hpp"
#include "scratch.hpp"

using namespace dhnet;

namespace {

/// Two triangles in two years. Max joins the first, and then the second.
Network two_years() {
  NetworkBuilder builder;
  for (const Snapshot year : {2019, 2020}) {
    for (const std::string side : {"a", "b"}) {
      for (int node = 0; node < 3; ++node) {
        const std::string name = side + std::to_string(node);
        builder.add_edge({"u", name}, {"u", side + std::to_string((node + 1) % 3)}, {year});
        if ((side == "a") == (year == 2019)) builder.add_edge({"u", name}, {"u", "Max"}, {year});
      }
    }
  }
  return builder.build();
}

std::string report_of(const Findings& findings) {
  std::ostringstream out;
  write_report(out, findings);
  return out.str();
}

}  // namespace

TEST_CASE("a network that was built gets both reports and its summary") {
  const Network network = two_years();
  const Findings found = run_detect({network}, {.search = {.seed = 3}, .ties = true});
  CHECK(found.result.labels == detect(network, {.seed = 3}).labels);
  CHECK_THAT(found.relations.at(0).modularity, near(found.result.modularity));
  CHECK_THAT(report_of(found), says("<b>18</b>edges") && says("2 snapshots, 2019 to 2020") &&
                                   says("Max: 50% to") && !says("Who moved"));
  const Findings tracked = run_track({network}, {.coupling = 0.5});
  REQUIRE(tracked.changes.size() == 1);
  CHECK_THAT(report_of(tracked), says("Who moved") && says("<td>Max</td>"));
  std::ostringstream summary;
  write_summary(summary, tracked);
  CHECK_THAT(summary.str(), says("1 change by 1 node at a coupling of 0.5."));
}

TEST_CASE("a job tells of each warning at once, and its findings keep no callback") {
  std::vector<std::string> heard;
  const Job job{.search = {.learn_weights = true},
                .warn = [&](const std::string& warning) { heard.push_back(warning); },
                .detect =
                    [&](const Network& network, const Options& options) {
                      CHECK(heard.size() == 1);
                      return detect(network, options);
                    }};
  const Findings found = run_detect({two_years()}, job);
  CHECK_THAT(heard.at(0), says("--learn-weights has no effect"));
  CHECK(found.data.warnings == heard);
  CHECK_FALSE((found.job.warn || found.job.detect));
  CHECK(run_track({two_years()}, {.search = {.significance = true}}).data.warnings ==
        std::vector<std::string>{"--significance has no effect in track"});
}

TEST_CASE("a prediction that was cancelled says so") {
  const auto open = [](const std::string&) {
    return open_text(
        "source_type,source,target_type,target,time\nuser,a,user,b,\nuser,a,item,x,1\n"
        "item,x,category,c,\nuser,new,user,a,\nuser,new,item,x,2\n");
  };
  const Dataset data = read_network({.tables = {{"e.csv"}}, .text = {.open = open}});
  const PredictionPlan plan{.train = "1", .test = "2"};
  std::atomic<bool> cancel = false;
  CHECK(run_predict(data, plan, {.search = {.cancel = &cancel}}).data.warnings == data.warnings);
  cancel = true;
  CHECK_THAT(run_predict(data, plan, {.search = {.cancel = &cancel}}).data.warnings.back(),
             says("interrupted"));
}

TEST_CASE("each word stands for one value") {
  CHECK(from_word<DateOrder>("Day-First", "order") == DateOrder::day_first);
  CHECK(word_of(Baseline::per_type) == "per-type");
  CHECK_THROWS_WITH(from_word<char>("dot", "separator"),
                    "separator: 'dot' is not one of comma|semicolon|tab|space|pipe");
}

TEST_CASE("the optional headers read GraphML that is packed") {
  const fixtures::Scratch scratch;
  const std::string path = (scratch.path / "labels.graphml.gz").string();
  const Network network = two_years();
  std::ostringstream text;
  write_graphml(text, network, Labels(7, 4));
  gzFile file = gzopen(path.c_str(), "wb");
  gzputs(file, text.str().c_str());
  gzclose(file);
  const TextOptions options{.open = open_maybe_gzip, .parse_xml = parse_with_expat};
  CHECK(read_network({.tables = {{path}}, .text = options}).edges == 18);
  CHECK(read_labels(path, network, options).labels == Labels(7, 4));
}
