#pragma once

// A column is a relation that gives each node of one type, its holder, about one value, such as a
// region or a status. Only its shape is looked at here, and not what else its values are linked to.

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/detail/peers.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// One of `stride` lots, which is a power of two.
inline std::uint64_t lot(std::uint64_t number, std::size_t stride) {
  return scramble(number + golden_ratio) & (stride - 1);
}

/// Whether a number is in a sample of one in `stride`. Such samples lie within each other.
inline bool is_sampled(std::uint64_t number, std::size_t stride) {
  return lot(number, stride) == 0;
}

/// The stride that leaves `wanted` of so many, or up to twice as many.
inline std::size_t stride_for(std::size_t count, std::size_t wanted) {
  return std::bit_floor(std::max<std::size_t>(count / wanted, 1));
}

/// The items of all ranks in rising order, which must be that of key_of(item) first.
template <class Item, class KeyOf>
std::vector<Item> gather_sorted(const std::vector<Item>& own, const KeyOf& key_of,
                                std::size_t key_count, Peers& peers) {
  const Buffer<Item> all = peers.gather(own).items;
  std::vector<Item> sorted;
  if (all.size() < key_count / 16) {
    sorted.assign(all.begin(), all.end());
    std::sort(sorted.begin(), sorted.end());
    return sorted;
  }
  Labels keys(all.size());
  std::transform(all.begin(), all.end(), keys.begin(), key_of);
  const Groups groups(keys, key_count);
  sorted.reserve(all.size());
  for (const NodeId at : groups.members()) sorted.push_back(all[at]);
  for (std::size_t key = 0; key < key_count; ++key) {
    if (groups[key].size() > 1)
      std::sort(sorted.begin() + groups.start(key), sorted.begin() + groups.start(key + 1));
  }
  return sorted;
}

/// Holders with their values. Both count from 0 within their types.
struct ValueRows {
  std::vector<NodeId> holders;
  std::vector<NodeId> starts{0};
  std::vector<NodeId> values;

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(holders.size()); }

  std::span<const NodeId> operator[](std::size_t row) const {
    return std::span(values).subspan(starts[row], starts[row + 1] - starts[row]);
  }

  /// The values of one holder must come together.
  void add(NodeId holder, NodeId value) {
    if (holders.empty() || holders.back() != holder) {
      holders.push_back(holder);
      starts.push_back(starts.back());
    }
    values.push_back(value);
    ++starts.back();
  }
};

struct Column {
  /// Up to so many values are a list to choose from, however few nodes hold each.
  static constexpr NodeId few_values = 64;
  /// Fewer holders can neither bear a column out nor discredit it.
  static constexpr NodeId least_holders = 20;

  std::size_t relation = 0;
  TypeId holder_type = 0;
  TypeId value_type = 0;
  NodeId holder_count = 0;
  NodeId value_count = 0;
  /// It is 1 for a status that changes over time.
  double values_each = 1;
  /// A sample of the holders in rising order, each with its values in rising order.
  ValueRows rows{};

  [[nodiscard]] bool has_few_values() const { return value_count <= few_values; }
  /// Whether the rows have several values, be it at once or in turn.
  [[nodiscard]] bool is_multiple() const {
    return 5 * rows.values.size() > std::size_t{6} * rows.size();
  }
};

/// One in so many holders of this type is in the rows of its columns.
inline std::size_t holder_stride(const Network& network, TypeId type) {
  return stride_for(network.node_count(type), 250'000);
}

class ColumnFinder {
 public:
  ColumnFinder(const Network& network, Peers& peers)
      : network_(network), peers_(peers), largest_partner_(network.type_count()) {
    for (const Relation& relation : network.relations()) {
      const RelationKind& kind = relation.kind();
      if (relation.mass() == 0) continue;
      note_partner(kind.source_type, kind.target_type);
      note_partner(kind.target_type, kind.source_type);
    }
  }

  /// The relation as a column, if it has that shape.
  std::optional<Column> find(std::size_t index) {
    const Relation& relation = network_.relations()[index];
    const RelationKind& kind = relation.kind();
    if (kind.source_type == kind.target_type || kind.sign != Sign::none || relation.mass() == 0)
      return std::nullopt;
    for (const auto& [holders, values] : {std::pair(kind.source_type, kind.target_type),
                                          std::pair(kind.target_type, kind.source_type)}) {
      Column column{index, holders, values};
      if (may_be_column(column) && complete(column)) return column;
    }
    return std::nullopt;
  }

 private:
  static constexpr double most_values_each = 3;
  /// Several values a node, of many that few nodes share, are an ordinary sparse relation.
  static constexpr double least_sharers_of_multiple = 8;
  /// Where chance gives so many clashes, it gives none one time in a thousand.
  static constexpr double telling_clashes = 7;

  /// Of the types that a type is linked to, the one with most nodes; and how many relations it has.
  struct Partner {
    std::optional<TypeId> type;
    std::size_t relations = 0;
  };

  struct Cell {
    NodeId holder;
    NodeId value;
    std::uint32_t layer;

    auto operator<=>(const Cell&) const = default;
  };

  void note_partner(TypeId type, TypeId other) {
    Partner& known = largest_partner_[type];
    ++known.relations;
    if (other == type || other == known.type) return;
    if (!known.type || network_.node_count(other) > network_.node_count(*known.type))
      known.type = other;
  }

  [[nodiscard]] const Relation& relation_of(const Column& column) const {
    return network_.relations()[column.relation];
  }

  /// Calls visit(cell) for each of this rank's edges that has weight, and a holder in the sample.
  template <class Visit>
  void for_each_cell(const Column& column, std::size_t stride, const Visit& visit) const {
    const Relation& relation = relation_of(column);
    const bool forward = relation.kind().source_type == column.holder_type;
    for (std::uint32_t index = 0; index < relation.layers().size(); ++index) {
      const Layer& layer = relation.layers()[index];
      const auto cell = [&](std::size_t at) {
        const Edge edge = layer.edges()[at];
        return forward ? Cell{edge.source, edge.target, index}
                       : Cell{edge.target, edge.source, index};
      };
      const auto counts = [&](std::size_t at) {
        return is_sampled(cell(at).holder, stride) && layer.weight(at) > 0;
      };
      for (const std::size_t at : select_indices(layer.edges().size(), counts)) visit(cell(at));
    }
  }

  /// A value counts once for its holder, or with `by_layer` once in each snapshot.
  [[nodiscard]] std::vector<Cell> sample(const Column& column, std::size_t stride,
                                         bool by_layer) const {
    std::vector<Cell> own;
    // A column that came with each row of a log repeats itself, which need not be sorted.
    std::vector<NodeId> last(network_.node_count(column.holder_type), unlabelled);
    for_each_cell(column, stride, [&](Cell cell) {
      if (!by_layer) cell.layer = 0;
      if (by_layer || std::exchange(last[cell.holder], cell.value) != cell.value)
        own.push_back(cell);
    });
    own = gather_sorted(own, std::mem_fn(&Cell::holder), last.size(), peers_);
    own.erase(std::unique(own.begin(), own.end()), own.end());
    return own;
  }

  static ValueRows rows_of(const std::vector<Cell>& cells) {
    ValueRows rows;
    for (const Cell& cell : cells) rows.add(cell.holder, cell.value);
    return rows;
  }

  static double values_each(const ValueRows& rows) {
    return static_cast<double>(rows.values.size()) / std::max<NodeId>(rows.size(), 1);
  }

  /// Such as a status, which may change but is never two things in one snapshot. Visits that are
  /// merely sparse have such clashes, or too few chances of one to tell.
  [[nodiscard]] bool is_panel(const Column& column) const {
    const Relation& relation = relation_of(column);
    const std::size_t layers = relation.layers().size();
    if (layers < 2 || network_.node_count(column.value_type) > Column::few_values) return false;
    const std::size_t stride = std::min(stride_for(relation.edge_count(), 4000),
                                        stride_for(network_.node_count(column.holder_type), 16));
    const std::vector<Cell> cells = sample(column, stride, true);
    Labels last_holder(layers, unlabelled);
    for (const Cell& cell : cells) {
      if (std::exchange(last_holder[cell.layer], cell.holder) == cell.holder) return false;
    }
    const ValueRows rows = rows_of(cells);
    double unlike_pairs = 0;
    for (NodeId row = 0; row < rows.size(); ++row) {
      const auto values = rows[row];
      for (const NodeId value : values)
        unlike_pairs += static_cast<double>(std::lower_bound(values.begin(), values.end(), value) -
                                            values.begin());
    }
    return unlike_pairs >= telling_clashes * static_cast<double>(layers);
  }

  /// Rules most relations out by a few of their holders, so that they cost next to no time.
  [[nodiscard]] bool may_be_column(const Column& column) const {
    const std::size_t edges = relation_of(column).edge_count();
    const NodeId nodes = network_.node_count(column.holder_type);
    // It must have a rival, and one that hardly any node has cannot take over.
    if (largest_partner_[column.holder_type].relations < 2 || edges < nodes / 50) return false;
    const std::size_t stride = std::min(stride_for(edges, 2000), stride_for(nodes, 16));
    const ValueRows few = rows_of(sample(column, stride, false));
    return values_each(few) <= most_values_each * (1 + 8 / std::sqrt(few.size() + 1.0)) ||
           is_panel(column);
  }

  void count_ends(Column& column) const {
    std::vector<std::uint8_t> holds(network_.node_count(column.holder_type));
    std::vector<std::uint8_t> is_held(network_.node_count(column.value_type));
    for_each_cell(column, 1, [&](Cell cell) { holds[cell.holder] = is_held[cell.value] = 1; });
    for (auto [flags, count] :
         {std::pair(&holds, &column.holder_count), std::pair(&is_held, &column.value_count)}) {
      peers_.reduce_each(*flags, Most());
      *count = static_cast<NodeId>(std::count(flags->begin(), flags->end(), 1));
    }
  }

  /// A short list of values may be nearly as long as that of the holders. Then most nodes must
  /// hold one, and the values be the lesser side: otherwise two networks that are coupled node by
  /// node would be a column.
  [[nodiscard]] bool are_shared(const Column& column) const {
    if (column.holder_count >= 2 * column.value_count) return true;
    const Partner& partner = largest_partner_[column.value_type];
    return column.has_few_values() &&
           2 * column.holder_count >= network_.node_count(column.holder_type) &&
           partner.type == column.holder_type &&
           (column.holder_count > column.value_count ||
            (partner.relations == 1 &&
             2 * relation_of(column).edge_count() >= std::size_t{3} * column.value_count));
  }

  bool complete(Column& column) const {
    count_ends(column);
    if (!are_shared(column)) return false;
    const std::size_t stride = holder_stride(network_, column.holder_type);
    column.rows = rows_of(sample(column, stride, false));
    column.values_each = values_each(column.rows);
    if (column.is_multiple() && is_panel(column)) {
      column.rows = rows_of(sample(column, stride, true));
      column.values_each = 1;
    }
    return column.values_each <= most_values_each &&
           (!column.is_multiple() || column.has_few_values() ||
            column.holder_count * column.values_each >=
                least_sharers_of_multiple * column.value_count);
  }

  const Network& network_;
  Peers& peers_;
  std::vector<Partner> largest_partner_;
};

}  // namespace dhnet::detail
