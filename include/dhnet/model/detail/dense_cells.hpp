#pragma once

// M written out in full: by DenseStorage into an Eigen matrix, and by detect() into a Grid.

#include <Eigen/Core>
#include <vector>

#include "dhnet/detail/grid.hpp"
#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet::detail {

/// n, if n × n entries leave the search room for merged copies.
inline NodeId dense_size(const Network& network) {
  const double nodes = network.node_count();
  require_memory(nodes * nodes * sizeof(double), 0.25,
                 concat("dense storage for ", network.node_count(), " nodes"),
                 "; use sparse storage");
  return network.node_count();
}

/// Writes M into a matrix of zeros.
template <class Matrix>
void fill_dense(const Network& network, const Objective& objective, Matrix& matrix) {
  const std::vector<Term> terms = matrix_terms(network, objective);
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

/// A view of either matrix, so that the kernel is compiled once for both.
struct DenseCells {
  const double* by_column;
  NodeId count;

  const DenseCells* operator->() const { return this; }

  [[nodiscard]] NodeId size() const { return count; }
  [[nodiscard]] double entry(NodeId row, NodeId column) const {
    return by_column[std::size_t{column} * count + row];
  }

  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    const Eigen::Map<const Eigen::MatrixXd> matrix(by_column, count, count);
    Eigen::VectorXd product = Eigen::VectorXd::Zero(count);
    for (NodeId column = 0; column < count; ++column)
      product += vector[column] * matrix.col(column);
    return product;
  }
};

/// DenseStorage for the code behind an entry.
class GridStorage {
 public:
  GridStorage(const Network& network, const Objective& objective, int /*threads*/)
      : grid_(dense_size(network)) {
    fill_dense(network, objective, grid_);
  }

  [[nodiscard]] DenseCells cells() const { return {grid_.data(), size()}; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(grid_.size()); }
  [[nodiscard]] double entry(NodeId row, NodeId column) const { return grid_(row, column); }
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    return cells().multiply(vector);
  }

 private:
  Grid grid_;
};

}  // namespace dhnet::detail
