#pragma once

#include <memory>
#include <span>
#include <vector>

#include "dhnet/place/detail/placer.hpp"

namespace dhnet {

/// Communities that can place new nodes. It holds the labels, and each community's part of each
/// relation in each snapshot, but no edges. Immutable, safe to share between threads and cheap to
/// copy. save() and load() store it.
class SavedAnswer {
 public:
  /// For a Result, give its `labels` and its `search_objective`.
  SavedAnswer(const Network& network, std::span<const Community> labels, const Objective& objective)
      : SavedAnswer(know(network, labels, objective)) {}

  /// The nodes that it knows, as a network without edges.
  [[nodiscard]] const Network& nodes() const { return known_->nodes; }

  /// The community of each of nodes().
  [[nodiscard]] const Labels& labels() const { return known_->labels; }

  /// Places each node of `edges` that it does not know by type and name, where that adds most to Q.
  /// A later snapshot goes by the last one that it has, and an edge without a time by the whole
  /// period. The time does not depend on the size of the answer. Throws Error for a relation that
  /// the answer does not have.
  [[nodiscard]] std::vector<Placement> assign(const Network& edges) const {
    detail::Placer placer(*known_, edges, [](Snapshot snapshot) { return snapshot; });
    if (!placer.strange.empty())
      detail::fail("the answer has no relation ", edges.whole_label(placer.strange[0]));
    return placer.run();
  }

  /// @cond
  explicit SavedAnswer(detail::Known known) {
    known.complete();
    known_ = std::make_shared<const detail::Known>(std::move(known));
  }

  [[nodiscard]] const detail::Known& known() const { return *known_; }

  static detail::Known know(const Network& network, std::span<const Community> labels,
                            const Objective& objective) {
    detail::require_complete(network, labels);
    detail::Known known;
    known.nodes = network.with_relations({});
    known.labels.assign(labels.begin(), labels.end());
    known.resolution = objective.resolution;
    known.relations = detail::chances(network, labels, objective);
    return known;
  }
  /// @endcond

 private:
  std::shared_ptr<const detail::Known> known_;
};

}  // namespace dhnet
