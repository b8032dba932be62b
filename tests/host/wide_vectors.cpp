// A program that is built for wider vectors than dhnet::compiled, so that Eigen gives it another
// allocator. It uses each type that holds an Eigen matrix beside the entry that does the same work.

#include <dhnet/analysis.hpp>
#include <dhnet/dhnet.hpp>
#include <dhnet/report.hpp>
#include <sstream>

int main() {
  using namespace dhnet;
  const Dhsbm model{
      {{"user", 40, {0.5, 0.5}}, {"item", 20, {0.5, 0.5}}, {"category", 6, {0.5, 0.5}}},
      {{0, 0, planted_theta(2, 0.5, 0.02), 0, false},
       {0, 1, planted_theta(2, 0.1, 0.01)},
       {1, 2, planted_theta(2, 0.9, 0.05), 0, false}},
      2};
  const Network network = run_simulate(model).network;
  const ModularityMatrix<DenseStorage> matrix(network);
  const Findings found = run_detect({network}, {.search = {.storage = StoragePolicy::dense}});
  const Labels& labels = found.result.labels;
  std::ostringstream page;
  write_report(page, found);
  const Timeline timeline{"each", false, {{1, {1, "1"}}, {2, {2, "2"}}}};
  const bool agree =
      std::abs(matrix.modularity(labels) - found.result.modularity) < 1e-12 &&
      mixing(network, network.relations()[0], labels).observed.trace() > 0 &&
      std::abs(InterestModel(network, labels, {}).predict({}).sum() - 1) < 1e-12 &&
      run_predict({network, timeline}, {.train = "1", .test = "2"}).pooled.predicted > 0;
  return agree ? 0 : 1;
}
