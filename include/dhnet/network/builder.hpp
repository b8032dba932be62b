#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "dhnet/network/detail/builder_spans.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet {

/// A node as users know it. The builder copies both strings.
struct NodeName {
  std::string_view type;  ///< Such as "user".
  std::string_view name;  ///< Unique within the type.
};

/// Where edges belong and what they weigh.
struct EdgeOptions {
  std::optional<Snapshot> snapshot{};  ///< None makes a static edge. A relation cannot mix the two.
  double weight = 1;                   ///< Multiplies the weights of a list or block.
  std::string_view relation{};         ///< Keeps several relations on one pair of types apart.
  bool directed = false;               ///< Directed and undirected edges are different relations.
  /// Makes an edge last: it counts in `snapshot`, in this one, and in each whole number between.
  /// See open_end.
  std::optional<Snapshot> until{};
};

/// Collects nodes and edges from names, integer lists or Eigen blocks, in any mix.
/// A call that throws Error adds nothing.
class NetworkBuilder {
 public:
  /// A builder without nodes.
  NetworkBuilder() = default;

  /// A builder that holds a network, to add to it. Types keep their ids, and nodes their index
  /// within their type. See carry_labels() for the labels.
  explicit NetworkBuilder(const Network& network) : signed_(network.is_signed()) {
    for (TypeId type = 0; type < network.type_count(); ++type) {
      type_ids_.intern(network.type_name(type));
      types_.push_back(network.nodes_of(type));
    }
    for (const Relation& relation : network.relations()) {
      const auto place = drafts_.find_or_add(relation.kind());
      for (const Layer& layer : relation.layers()) {
        detail::RelationDraft& draft = drafts_[place.index];
        Layer& own = draft.layer(layer.snapshot());
        layer.for_each_edge([&](Edge edge, double weight) {
          draft.add(own, place.orient(edge), relation.polarity() * weight);
        });
      }
    }
  }

  /// From now on a negative weight means opposition, as under ReadOptions::signed_weights. Until
  /// then it is an Error, since −1 often stands for a missing value.
  void allow_signed_weights() { signed_ = true; }

  /// Adds a type whose `count` nodes go by their index. An unnamed type is called "type0",
  /// "type1"...
  TypeId add_type(NodeId count, std::string_view name = {}) {
    const std::string label =
        name.empty() ? detail::concat("type", types_.size()) : std::string(name);
    if (type_ids_.find(label)) detail::fail("type ", detail::quote(label), " already exists");
    if (count > max_nodes) detail::fail("a type has at most ", max_nodes, " nodes, got ", count);
    const TypeId type = intern_type(label);
    types_[type].numbered = count;
    return type;
  }

  /// Adds a node, which then gets a label even if it has no edge.
  void add_node(NodeName node) { types_[intern_type(node.type)].intern(node.name); }

  /// Adds an edge, and its nodes and their types where they are new.
  void add_edge(NodeName source, NodeName target, const EdgeOptions& options = {}) {
    require_allowed(options.weight, "an edge's weight");
    check_span(options, 1);
    const TypeId source_type = intern_type(source.type);
    const TypeId target_type = intern_type(target.type);
    const auto [layer, place] = layer_for(source_type, target_type, options);
    const Edge edge{types_[source_type].intern(source.name),
                    types_[target_type].intern(target.name)};
    add(*layer, place, edge, options.weight, options);
  }

  /// Adds edges by the index of each end within its type. `weights` is empty, or one per edge.
  void add_edges(TypeId source_type, TypeId target_type, std::span<const Edge> edges,
                 const EdgeOptions& options = {}, std::span<const double> weights = {}) {
    const NodeId sources = size_of(source_type);
    const NodeId targets = size_of(target_type);
    if (!weights.empty() && weights.size() != edges.size()) {
      detail::fail("there must be one weight per edge, got ", weights.size(), " for ",
                   edges.size());
    }
    require_allowed(options.weight, "an edge's weight");
    const auto weight = [&](std::size_t i) {
      return options.weight * (weights.empty() ? 1 : weights[i]);
    };
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const Edge edge = edges[i];
      if (edge.source >= sources || edge.target >= targets) {
        detail::fail("edge ", i, " is (", edge.source, ", ", edge.target,
                     "), but its ends must be below ", sources, " and ", targets);
      }
      if (!is_allowed(weight(i))) {
        require_allowed(weight(i),
                        detail::concat("the weight of (", edge.source, ", ", edge.target, ")"));
      }
    }
    check_span(options, edges.size());
    const auto [layer, place] = layer_for(source_type, target_type, options);
    for (std::size_t i = 0; i < edges.size(); ++i) add(*layer, place, edges[i], weight(i), options);
  }

  /// Adds an Eigen matrix, sparse or dense, as the adjacency of two types. Within one type and
  /// without direction it must be symmetric, and a diagonal entry 2w is a self-loop of weight w.
  template <class Matrix>
  void add_block(TypeId row_type, TypeId column_type, const Eigen::EigenBase<Matrix>& block,
                 const EdgeOptions& options = {}) {
    if (block.rows() != size_of(row_type) || block.cols() != size_of(column_type)) {
      detail::fail("the block must be ", size_of(row_type), " x ", size_of(column_type), ", got ",
                   block.rows(), " x ", block.cols());
    }
    if constexpr (std::is_base_of_v<Eigen::DiagonalBase<Matrix>, Matrix>) {
      add_diagonal(row_type, column_type, block.derived().diagonal().template cast<double>(),
                   options);
    } else {
      add_entries(row_type, column_type, stored(block.derived()), options);
    }
  }

  /// The network so far. The builder stays usable. Throws Error if spans give too many edges.
  [[nodiscard]] Network build() const& { return NetworkBuilder(*this).build(); }

  /// As above, without copying the edges: `std::move(builder).build()`.
  [[nodiscard]] Network build() && {
    spans_.spread_over(drafts_);
    return {std::move(types_), std::move(drafts_).finish()};
  }

 private:
  [[nodiscard]] bool is_allowed(double weight) const { return detail::is_weight(weight, signed_); }

  void require_allowed(double weight, std::string_view what) const {
    if (is_allowed(weight)) return;
    detail::fail(
        what, signed_ ? " must be finite" : " must be finite and at least 0", ", got ", weight,
        std::isfinite(weight) ? "; if it means opposition, call allow_signed_weights()" : "");
  }

  void check_span(const EdgeOptions& options, std::size_t edges) const {
    if (!options.until) return;
    if (!options.snapshot)
      detail::fail("an edge that lasts until a snapshot needs a first one too");
    spans_.check({*options.snapshot, *options.until}, edges);
  }

  void add(Layer& layer, detail::RelationDrafts::Place place, Edge edge, double weight,
           const EdgeOptions& options) {
    if (!options.until) return drafts_[place.index].add(layer, place.orient(edge), weight);
    spans_.add(place.index, place.orient(edge), weight, {layer.snapshot(), *options.until});
  }

  void add_diagonal(TypeId row_type, TypeId column_type, const Eigen::VectorXd& diagonal,
                    const EdgeOptions& options) {
    std::vector<Edge> edges;
    std::vector<double> weights;
    for (NodeId index = 0; index < diagonal.size(); ++index) {
      if (diagonal[index] == 0) continue;
      edges.push_back({index, index});
      weights.push_back(diagonal[index] / (row_type == column_type && !options.directed ? 2 : 1));
    }
    add_edges(row_type, column_type, edges, options, weights);
  }

  /// Views such as selfadjointView() cannot be walked entry by entry until they are written out.
  template <class Matrix>
  static decltype(auto) stored(const Matrix& block) {
    if constexpr (requires { block.eval(); }) {
      return block.eval();
    } else if constexpr (!requires { block.toDenseMatrix(); }) {
      return typename std::decay_t<decltype(block.matrix())>::PlainObject(block);
    } else {
      return block.toDenseMatrix();
    }
  }

  template <class Matrix>
  void add_entries(TypeId row_type, TypeId column_type, const Matrix& matrix,
                   const EdgeOptions& options) {
    // Products such as X * X^T are symmetric only up to the rounding of their own type.
    const double tolerance = std::max(
        1e-12, 1000.0 * static_cast<double>(Eigen::NumTraits<typename Matrix::Scalar>::epsilon()));
    const bool symmetric = row_type == column_type && !options.directed;
    std::vector<Edge> edges;
    std::vector<double> weights;
    for (Eigen::Index outer = 0; outer < matrix.outerSize(); ++outer) {
      for (Eigen::InnerIterator<Matrix> it(matrix, outer); it; ++it) {
        const auto value = static_cast<double>(it.value());
        const Edge edge{static_cast<NodeId>(it.row()), static_cast<NodeId>(it.col())};
        if (symmetric && is_allowed(value)) {
          require_mirror(edge, value, static_cast<double>(matrix.coeff(it.col(), it.row())),
                         tolerance);
          if (edge.source > edge.target) continue;
        }
        if (value == 0) continue;
        edges.push_back(edge);
        weights.push_back(symmetric && edge.source == edge.target && is_allowed(value) ? value / 2
                                                                                       : value);
      }
    }
    add_edges(row_type, column_type, edges, options, weights);
  }

  TypeId intern_type(std::string_view name) {
    const TypeId type = type_ids_.intern(name);
    if (type == types_.size()) types_.push_back({std::string(name)});
    return type;
  }

  [[nodiscard]] NodeId size_of(TypeId type) const {
    if (type >= types_.size())
      detail::fail("a type id must be below ", types_.size(), ", got ", type);
    return types_[type].size();
  }

  void require_mirror(Edge edge, double value, double mirror, double tolerance) const {
    if (!is_allowed(mirror) || std::abs(value - mirror) <= tolerance * std::abs(value)) return;
    detail::fail("an undirected block within one type must be symmetric, but (", edge.source, ", ",
                 edge.target, ") is ", value, " and (", edge.target, ", ", edge.source, ") is ",
                 mirror);
  }

  std::pair<Layer*, detail::RelationDrafts::Place> layer_for(TypeId source, TypeId target,
                                                             const EdgeOptions& options) {
    const bool timed = options.snapshot.has_value();
    const auto place = drafts_.find_or_add(
        {source, target, std::string(options.relation), options.directed, timed});
    detail::RelationDraft& draft = drafts_[place.index];
    if (draft.kind.timed != timed) {
      detail::fail("a relation is either static or timed, but ", types_[source].name, "-",
                   types_[target].name, " got edges both with and without a snapshot");
    }
    return {&draft.layer(options.snapshot.value_or(0)), place};
  }

  detail::NameTable type_ids_;
  std::vector<detail::NodeType> types_;
  detail::RelationDrafts drafts_;
  detail::BuilderSpans spans_;
  bool signed_ = false;
};

}  // namespace dhnet
