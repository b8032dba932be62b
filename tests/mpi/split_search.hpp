#pragma once

// The search of a split network, held to the definition of Q and to what one process finds.

#include "columns.hpp"
#include "mpi/expect.hpp"

namespace fixtures {

inline void check_transfers(detail::Peers& ranks) {
  // Pieces of a few bytes stand for those of a gigabyte.
  detail::Communicator narrow(MPI_COMM_WORLD, 7);
  const auto text = [](std::size_t from, std::size_t to) {
    return to == 1 ? "" : concat(std::string(7 * from + to, '.'), " from ", from, " to ", to);
  };
  std::vector<std::string> letters;
  for (std::size_t to = 0; to < ranks.size(); ++to) letters.push_back(text(ranks.rank(), to));
  const detail::Parcels<char> received = narrow.exchange(letters);
  for (std::size_t from = 0; from < ranks.size(); ++from)
    expect(std::string(received[from].begin(), received[from].end()) == text(from, ranks.rank()),
           "a letter arrives whole");
  std::size_t sent = 0;
  for (std::size_t to = 0; to < ranks.size(); ++to)
    sent += to == ranks.rank() ? 0 : letters[to].size();
  expect(narrow.bytes_sent == sent && narrow.rounds == (ranks.size() > 1 ? 1 : 0), "it is counted");
  narrow.broadcast(letters[0], 0);
  expect(letters[0] == text(0, 0), "a broadcast arrives whole");
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  expect(
      error_of([] { const detail::Communicator none(MPI_COMM_NULL); }).starts_with("MPI failed: "),
      "a code that MPI returns is an error");
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_ARE_FATAL);
}

/// A rank's edges, dealt in turn. Of three ranks the second gets none, and the last writes its
/// undirected edges backwards.
inline Network dealt(const Network& whole, std::size_t rank, std::size_t ranks) {
  NetworkBuilder builder;
  const auto with_name = [&](NodeId node, const auto& use) {
    use(NodeName{whole.type_name(whole.type_of(node)), whole.node_name(node)});
  };
  for (NodeId node = 0; node < whole.node_count() && rank == 0; ++node)
    with_name(node, [&](NodeName name) { builder.add_node(name); });
  std::size_t turn = 0;
  for (const Relation& relation : whole.relations()) {
    const RelationKind& kind = relation.kind();
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        if (rank != (turn++ % 2 == 0 ? 0 : ranks - 1)) return;
        NodeId source = whole.first_node(kind.source_type) + edge.source;
        NodeId target = whole.first_node(kind.target_type) + edge.target;
        if (rank > 0 && !kind.directed) std::swap(source, target);
        const EdgeOptions options{kind.timed ? std::optional(layer.snapshot()) : std::nullopt,
                                  weight, kind.name, kind.directed};
        with_name(source, [&](NodeName from) {
          with_name(target, [&](NodeName to) { builder.add_edge(from, to, options); });
        });
      });
    }
  }
  return std::move(builder).build();
}

/// One node has most of the edges, many times over.
inline Network hub_with_repeats() {
  Random random(3);
  std::vector<Edge> edges = clique_ring(12);
  std::vector<double> weights(edges.size(), 10);
  for (int visit = 0; visit < 900; ++visit) {
    edges.push_back({visit % 4 == 0 ? 7U : 31U, random.below(60)});
    weights.push_back(random.uniform());
  }
  return graph(60, edges, weights);
}

/// With these limits all levels are split, and some groups outgrow the window.
inline void check_levels(const Network& whole, const Options& options, detail::Peers& ranks) {
  const detail::SplitLimits tiny{.small_links = options.seed % 2 * 40, .least_window = 60};
  std::vector<NodeId> ids;
  const detail::Share share =
      detail::NetworkJoiner(dealt(whole, ranks.rank(), ranks.size()), ranks).run(ids);
  const Result found = detail::search_share(share.data.network, options, ranks, tiny);

  detail::Peers& nobody = detail::Peers::none();
  const detail::Share all = detail::NetworkJoiner(dealt(whole, 0, 1), nobody).run(ids);
  Options one_thread = options;
  one_thread.threads = 1;
  const Result alone = detail::search_share(all.data.network, one_thread, nobody, tiny);
  expect(found.labels == alone.labels, "the labels do not depend on ranks, threads or dealing");
  expect(found.restart_modularity == alone.restart_modularity, "nor does any digit of Q");

  Labels labels;
  for (const NodeId id : ids) labels.push_back(found.labels[id]);
  const double q = labels.empty() ? 0 : literal_q(whole, labels, options.resolution.value_or(1));
  expect(std::abs(found.modularity - q) < 1e-12,
         concat("Q is that of the definition, with seed ", options.seed));
  expect(options.algorithm == Algorithm::louvain || communities_connected(whole, labels),
         "each community is connected");
}

/// The links and signatures are those that one process builds, and pieces are joined across ranks.
inline void check_graph(const Network& whole, detail::Peers& ranks) {
  std::vector<NodeId> ids;
  const Network all =
      detail::NetworkJoiner(dealt(whole, 0, 1), detail::Peers::none()).run(ids).data.network;
  const Network share =
      detail::NetworkJoiner(dealt(whole, ranks.rank(), ranks.size()), ranks).run(ids).data.network;
  const auto build = [&] {
    return detail::build_split_graph(share, detail::matrix_terms(share, {}), ranks, {0, 50});
  };
  const detail::SplitGraph split = build();
  const detail::UnitGraph gathered = build().whole();
  const SparseStorage expected(all);
  const auto same = [](detail::Signature found, detail::Signature wanted) {
    std::map<std::uint32_t, float> values;
    for (const auto& entry : wanted) values[entry.index] = entry.value;
    return found.size() == wanted.size() &&
           std::all_of(found.begin(), found.end(), [&](const auto& entry) {
             return std::abs(entry.value - values[entry.index]) <= 1e-6 * entry.value;
           });
  };
  for (NodeId node = 0; node < all.node_count(); ++node) {
    expect(same(gathered.links[node], expected.factored().links[node]), "the links are the same");
    expect(same(gathered.signatures[node], expected.factored().signatures[node]), "so is the null");
  }
  detail::Assignment any{random_labels(all.node_count(), 2, 1)};
  const Labels pieces = detail::connected_pieces(all, any.labels);
  detail::split_disconnected(split, any);
  expect(any.labels == pieces, "the pieces are those of one process");
}

/// The says and the labels are those of one process.
inline void check_weights(const Network& whole, std::size_t turned_down, detail::Peers& ranks) {
  std::vector<NodeId> ids;
  const Network all =
      detail::NetworkJoiner(dealt(whole, 0, 1), detail::Peers::none()).run(ids).data.network;
  const Network share =
      detail::NetworkJoiner(dealt(whole, ranks.rank(), ranks.size()), ranks).run(ids).data.network;
  // Smaller levels move in batches only if they are split.
  const std::size_t small_links = turned_down > 0 ? 0 : detail::shared_links;
  const Result split = detail::search_share(share, {}, ranks, {small_links, 600});
  const Result alone = detect(all);
  expect(split.turned_down.size() >= turned_down, "the split search turns relations down");
  expect(split.search_objective == alone.search_objective, "as far as one process does");
  expect(split.labels == alone.labels, "and finds its labels");
  expect(std::abs(split.modularity - alone.modularity) < 1e-12, "and its Q");
}

inline void check_split_network(detail::Peers& ranks) {
  const bool last = ranks.rank() == ranks.size() - 1;
  // The nodes go by their index, except for one that the last rank names.
  const std::vector<Edge> ring = clique_ring(8);
  NetworkBuilder builder;
  builder.add_type(last ? 0 : 40, "node");
  for (std::size_t at = ranks.rank(); at < ring.size(); at += ranks.size())
    builder.add_edge({"node", concat(ring[at].source)}, {"node", concat(ring[at].target)});
  if (last) builder.add_edge({"node", "=x"}, {"node", "0"});
  const Network own = builder.build();
  const auto network = mpi::SplitNetwork::join(own);
  expect(network.node_count() == 41 && network.edge_count() == ring.size() + 1, "all is counted");
  const Result result = network.detect();
  std::ostringstream out;
  network.write_labels(out, result.labels);
  expect(result.communities == 8 && out.str().empty() == (ranks.rank() > 0), "rank 0 writes");
  for (NodeId node = 0; node < own.node_count() && ranks.rank() == 0; ++node) {
    const std::string row = concat("\nnode,", detail::csv_cell(own.node_name(node), true), ',',
                                   result.labels[network.own_ids()[node]], '\n');
    expect(out.str().find(row) != std::string::npos, "own_ids() leads to the written label");
  }
  const Findings found = network.findings(result, 1);
  expect(found.split->largest.at(0).size == 6 && found.result.labels.empty(), "findings");

  const std::atomic<bool> cancel = last;
  expect(network.detect({.restarts = 3, .cancel = last ? &cancel : nullptr}).cancelled,
         "one rank cancels all");
  expect(network.detect({.time_limit = last ? 0 : 100}).timed_out, "so does its time limit");
  expect(error_of([&] {
           static_cast<void>(network.detect({.communities = 2}));
         }).starts_with("--split cannot be combined with --communities"),
         "an option is refused by name");
  expect(ranks.size() == 1 || error_of([&] {
                                static_cast<void>(network.detect({.seed = ranks.rank()}));
                              }).ends_with("rank 1 differ"),
         "ranks must agree on the options");
  expect(error_of([&] {
           mpi::together([&] {
             if (last) throw Error("bad edge");
             mpi::SplitNetwork::join(own);
           });
         }) == "bad edge",
         "an error outside a call reaches those within");
  const Network large = planted(20'000, 1, 20).network;
  expect(error_of([&] {
           starved = last;
           mpi::SplitNetwork::join(large);
         }) == concat("rank ", ranks.size() - 1, ": std::bad_alloc"),
         "so does a lack of memory");
  starved = false;
}

inline void check_split_search(detail::Peers& ranks) {
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    const Network whole = seed <= 2 ? hub_with_repeats() : random_network(seed, 40);
    check_graph(whole, ranks);
    check_levels(whole,
                 {.algorithm = seed % 5 == 0 ? Algorithm::louvain : Algorithm::automatic,
                  .restarts = seed % 3 == 0 ? std::nullopt : std::optional<int>(seed % 3),
                  .seed = seed,
                  .threads = 2,
                  .resolution = seed % 4 == 0 ? 1.5 : 1},
                 ranks);
  }
  check_levels({}, {}, ranks);
  // These are relaxed by all ranks together, and the second is faint enough to melt.
  check_weights(planted(6000, 20, 24, 2).network, 0, ranks);
  check_weights(planted(3000, 1, 70).network, 0, ranks);
  check_weights(Holders(120, 1).links(10, 0.8).column("x", 5).column("y", 4, 0.9).build(), 1,
                ranks);
  check_split_network(ranks);
}

}  // namespace fixtures
