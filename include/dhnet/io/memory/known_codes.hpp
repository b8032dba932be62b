#pragma once

// The node that each code of a Coded column of ids stands for. A text is thus looked up once, and
// not in each of its rows.

#include <algorithm>
#include <vector>

#include "dhnet/io/memory/typed_column.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

class KnownCodes {
 public:
  /// For each batch of the column. What is known stays while the texts do.
  void take(const TypedColumn& column) {
    coded_ = column.as<MemoryTable::Coded>();
    if (!is_coded() || coded_->same_texts) return;
    nodes_.assign(coded_->texts.size(), {max_nodes, 0});
    unnotified_.assign(coded_->notify_each ? coded_->texts.size() : 0, true);
  }

  [[nodiscard]] bool is_coded() const { return coded_ != nullptr; }

  /// max_nodes unless the row's code was last remembered for this type.
  [[nodiscard]] NodeId node(std::size_t row, TypeId type) const {
    const std::size_t later = std::min(row + 32, coded_->codes.size() - 1);
    prefetch(nodes_.data() + std::max(coded_->codes[later], 0));
    if (coded_->codes[row] < 0) return max_nodes;
    const Node& known = nodes_[code(row)];
    return known.type == type ? known.node : max_nodes;
  }

  void remember(std::size_t row, TypeId type, NodeId node) { nodes_[code(row)] = {node, type}; }

  /// Under Coded::notify_each, true the first time that it is asked about a code.
  bool is_to_notify(std::size_t row) {
    if (unnotified_.empty() || !unnotified_[code(row)]) return false;
    unnotified_[code(row)] = false;
    return true;
  }

 private:
  struct Node {
    NodeId node;
    TypeId type;
  };

  [[nodiscard]] std::size_t code(std::size_t row) const {
    return static_cast<std::size_t>(coded_->codes[row]);
  }

  const MemoryTable::Coded* coded_ = nullptr;
  Buffer<Node> nodes_;
  std::vector<bool> unnotified_;
};

}  // namespace dhnet::detail
