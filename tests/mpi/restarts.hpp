#pragma once

// Ranks that each hold the whole network.

#include "mpi/expect.hpp"

namespace fixtures {

inline void check_restarts(int rank, int size) {
  const Network named =
      read_text("source,target,time,weight\n0,1,1,2\nann,1,2,1\n", {.directed = {"all"}}).network;
  for (const Network& local : {named, random_network(7, 150), random_network(7, 150, 4, true),
                               planted(400, 8, 3, 2).network}) {
    const Network network = mpi::broadcast([&] { return local; });
    expect(listing({network, {}, {}, 0, {}}) == listing({local, {}, {}, 0, {}}),
           "the broadcast network is the same");
    const Labels any = random_labels(local.node_count(), 3, 1);
    expect(modularity(network, any) == modularity(local, any), "so are its directions");
    for (const Options& options :
         {Options{}, Options{.restarts = 1},
          Options{.algorithm = Algorithm::louvain, .restarts = 7},
          Options{.algorithm = Algorithm::ensemble, .iterations = 3},
          Options{.communities = 3, .learn_weights = true, .stability = true}}) {
      Options single = options;
      single.threads = 1;
      const Result shared = mpi::detect(network, single);
      const Result alone = detect(local, single);
      expect(shared.labels == alone.labels, "labels equal those of one process");
      expect(shared.restart_modularity == alone.restart_modularity, "so does each restart's Q");
    }
  }
  expect(error_of([] { mpi::broadcast([]() -> Network { throw Error("no file"); }); }) ==
             "rank 0: no file",
         "a loading error reaches every rank");
  const Network large = planted(20'000, 1, 20).network;
  starved = rank == size - 1;
  expect(error_of([&] { mpi::broadcast([&] { return Network(large); }); }) ==
             concat("rank ", size - 1, ": std::bad_alloc"),
         "an error while receiving reaches every rank");
  starved = false;
  const auto fail_on_last = [&](const Progress&) {
    if (rank == size - 1) throw std::runtime_error("broken");
  };
  expect(error_of([&] { mpi::detect(named, {.threads = 1, .progress = fail_on_last}); }) ==
             concat("rank ", size - 1, ": broken"),
         "a search error reaches every rank");
  const std::atomic<bool> cancel = rank == size - 1;
  expect(mpi::detect(named, {.algorithm = Algorithm::ensemble, .threads = 1, .cancel = &cancel})
             .cancelled,
         "one rank cancels all");
}

}  // namespace fixtures
