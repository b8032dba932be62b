#pragma once

// M written out in full: by DenseStorage into an Eigen matrix, and by detect() into a graph.

#include <span>
#include <vector>

#include "dhnet/detail/grid.hpp"
#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet::detail {

/// n, if n × n entries leave room for the copies that building and merging make.
inline NodeId dense_size(const Network& network) {
  const double nodes = network.node_count();
  require_memory(nodes * nodes * sizeof(double), 0.25,
                 concat("dense storage for ", network.node_count(), " nodes"),
                 "; use sparse storage");
  return network.node_count();
}

/// Writes M into a matrix of zeros.
template <class Matrix>
void fill_dense(const Network& network, std::span<const Term> terms, Matrix& matrix) {
  LayerDegrees degrees(network.node_count());
  // Each relation enters once, and adding the transpose at the end makes M exactly symmetric.
  for (const Term& term : terms) {
    const Relation& relation = *term.relation;
    for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
      matrix(target, source) += term.scale(weight);
    });
    for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
      degrees.count(network, relation, layer);
      const double factor = term.resolution * (relation.symmetric() ? 0.5 : 1);
      for (const NodeId source : degrees.rows().keys()) {
        const double scale = factor * term.scale(degrees.rows()[source]);
        for (const NodeId target : degrees.columns().keys()) {
          matrix(target, source) -= scale * (degrees.columns()[target] / mass);
        }
      }
    });
  }
  for (NodeId j = 0; j < network.node_count(); ++j) {
    for (NodeId i = 0; i <= j; ++i) matrix(i, j) = matrix(j, i) = matrix(i, j) + matrix(j, i);
  }
}

/// For a graph whose links hold the null term too. They do not show whether there are signs.
inline Signatures<float> no_signatures(const Network& network) {
  return {{}, {}, network.is_signed() ? 0 : unlabelled};
}

/// M with a link for each entry off the diagonal, and no null term left. It takes the room of a
/// matrix of doubles, and needs no kernel but that of sparse storage.
struct DenseGraph {
  UnitGraph graph;
  double trace = 0;
  /// What turns a sum of entries into Q.
  double scale = 1;

  DenseGraph(const Network& network, const Objective& objective)
      : graph{{}, no_signatures(network)} {
    const NodeId nodes = dense_size(network);
    std::vector<Term> terms = matrix_terms(network, objective);
    scale = fit_to_float(terms, terms.size()) / type_pairs(network);
    Grid matrix(nodes);
    fill_dense(network, terms, matrix);
    graph.links.start(nodes);
    for (NodeId node = 0; node < nodes; ++node) graph.links.count(node, nodes - 1);
    graph.links.allocate();
    for (NodeId node = 0; node < nodes; ++node) {
      trace += matrix(node, node);
      for (NodeId other = 0; other < nodes; ++other) {
        if (other != node) graph.links.push(node, other, matrix(other, node));
      }
    }
  }
};

}  // namespace dhnet::detail
