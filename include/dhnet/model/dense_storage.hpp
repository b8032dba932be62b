#pragma once

#include <Eigen/Core>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet {

/// M as a literal n × n Eigen matrix. The faster policy where most pairs are linked at some time.
class DenseStorage {
 public:
  /// Throws Error at once if the matrix would take more than a quarter of this machine's memory,
  /// since the search needs room for merged copies too.
  explicit DenseStorage(const Network& network, const Objective& objective = {},
                        int /*threads*/ = 0) {
    require_room(network.node_count());
    const std::vector<detail::Term> terms = detail::matrix_terms(network, objective);
    matrix_.setZero(network.node_count(), network.node_count());
    detail::LayerDegrees degrees(network.node_count());
    // Each relation enters once, and adding the transpose at the end makes M exactly symmetric.
    for (const detail::Term& term : terms) {
      const Relation& relation = *term.relation;
      for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
        matrix_(target, source) += term.scale(weight);
      });
      detail::for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
        degrees.count(network, relation, layer);
        const double factor = objective.resolution * (relation.symmetric() ? 0.5 : 1);
        for (const NodeId source : degrees.rows().keys()) {
          const double scale = factor * term.scale(degrees.rows()[source]);
          for (const NodeId target : degrees.columns().keys()) {
            matrix_(target, source) -= scale * (degrees.columns()[target] / mass);
          }
        }
      });
    }
    for (NodeId j = 0; j < size(); ++j) {
      for (NodeId i = 0; i <= j; ++i) matrix_(i, j) = matrix_(j, i) = matrix_(i, j) + matrix_(j, i);
    }
  }

  /// n, the number of nodes.
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(matrix_.rows()); }

  /// M_ij.
  [[nodiscard]] double entry(NodeId row, NodeId column) const { return matrix_(row, column); }

  /// M x.
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    Eigen::VectorXd product = Eigen::VectorXd::Zero(size());
    for (NodeId column = 0; column < size(); ++column)
      product += vector[column] * matrix_.col(column);
    return product;
  }

  /// M itself.
  [[nodiscard]] const Eigen::MatrixXd& matrix() const { return matrix_; }

 private:
  static void require_room(double nodes) {
    detail::require_memory(
        nodes * nodes * sizeof(double), 0.25,
        detail::concat("dense storage for ", static_cast<NodeId>(nodes), " nodes"),
        "; use sparse storage");
  }

  Eigen::MatrixXd matrix_;
};

}  // namespace dhnet
