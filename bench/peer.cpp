// Gives the peers the same network that dhnet reads, for compare.py.
//   dhnet-peer multilevel|leiden EDGES SNAPSHOT SEED   runs igraph, and prints figures as JSON
//   dhnet-peer layers EDGES SNAPSHOT                   prints a line for each layer of leidenalg
// igraph knows neither types nor times, so it gets the flattened graph. Q is always dhnet's.

#include <igraph.h>
#include <malloc.h>

#include <dhnet/detail/stopwatch.hpp>
#include <dhnet/io/read_network.hpp>
#include <dhnet/model/modularity.hpp>
#include <fstream>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

namespace {

using dhnet::detail::concat;

/// The node count; then per layer: the factor of its quality, whether it is directed, and its
/// edges.
void print_layers(const dhnet::Network& network) {
  std::cout << network.node_count() << '\n';
  for (const dhnet::detail::Term& term : dhnet::detail::matrix_terms(network, {})) {
    const dhnet::Relation& relation = *term.relation;
    const dhnet::NodeId first_source = network.first_node(relation.kind().source_type);
    const dhnet::NodeId first_target = network.first_node(relation.kind().target_type);
    for (const dhnet::Layer& layer : relation.layers()) {
      std::string line =
          concat(term.scale(relation.symmetric() ? 1 : 2) / dhnet::detail::type_pairs(network),
                 relation.symmetric() ? " 0" : " 1");
      layer.for_each_edge([&](dhnet::Edge edge, double weight) {
        line +=
            concat(' ', first_source + edge.source, ' ', first_target + edge.target, ' ', weight);
      });
      std::cout << line << '\n';
    }
  }
}

/// The peak since the last call, which Linux lets a process set back.
double take_peak_megabytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  status >> kilobytes;
  std::ofstream("/proc/self/clear_refs") << 5;
  return kilobytes * 1024 / 1e6;
}

/// dhnet's own network is let go while igraph runs, so that it is no part of igraph's memory.
void run_igraph(const std::function<dhnet::Network()>& read, bool leiden, igraph_uint_t seed) {
  dhnet::Network network = read();
  const dhnet::NodeId nodes = network.node_count();
  igraph_vector_int_t ends;
  igraph_vector_t weights;
  igraph_vector_int_init(&ends, 0);
  igraph_vector_init(&weights, 0);
  for (const dhnet::Relation& relation : network.relations()) {
    dhnet::for_each_edge(network, relation,
                         [&](dhnet::NodeId source, dhnet::NodeId target, double weight) {
                           igraph_vector_int_push_back(&ends, source);
                           igraph_vector_int_push_back(&ends, target);
                           igraph_vector_push_back(&weights, weight);
                         });
  }
  igraph_t graph;
  network = {};
  malloc_trim(0);
  take_peak_megabytes();
  igraph_create(&graph, &ends, nodes, false);
  igraph_vector_int_destroy(&ends);
  igraph_vector_t strengths;
  igraph_vector_int_t membership;
  igraph_vector_init(&strengths, 0);
  igraph_vector_int_init(&membership, 0);
  igraph_strength(&graph, &strengths, igraph_vss_all(), IGRAPH_ALL, true, &weights);
  igraph_rng_seed(igraph_rng_default(), seed);

  const dhnet::detail::Stopwatch stopwatch;
  if (leiden) {
    igraph_integer_t count = 0;
    igraph_community_leiden(&graph, &weights, &strengths, 1 / igraph_vector_sum(&strengths), 0.01,
                            false, 2, &membership, &count, nullptr);
  } else {
    igraph_community_multilevel(&graph, &weights, 1, &membership, nullptr, nullptr);
  }
  const double seconds = stopwatch.seconds();

  const double megabytes = take_peak_megabytes();
  network = read();
  dhnet::Labels labels;
  for (dhnet::NodeId node = 0; node < network.node_count(); ++node)
    labels.push_back(static_cast<dhnet::Community>(VECTOR(membership)[node]));
  std::cout << concat(R"({"seconds": {"optimize": )", seconds, R"(}, "megabytes": )", megabytes,
                      R"(, "modularity": )", dhnet::modularity(network, labels), "}\n");
  igraph_vector_int_destroy(&membership);
  igraph_vector_destroy(&strengths);
  igraph_vector_destroy(&weights);
  igraph_destroy(&graph);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const auto read = [&] {
      return dhnet::read_network(
                 {.tables = {{words.at(1)}}, .snapshot = words.at(2), .signed_weights = true})
          .network;
    };
    if (words[0] == "layers") {
      print_layers(read());
    } else {
      run_igraph(read, words[0] == "leiden", std::stoul(words.at(3)));
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "dhnet-peer: " << error.what() << '\n';
    return 2;
  }
}
