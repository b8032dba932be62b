#pragma once

// Rewired edges that still need their other end.

#include <cstddef>
#include <cstdint>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/optimize/search/evidence/edge_pool.hpp"
#include "dhnet/optimize/search/evidence/fold.hpp"

namespace dhnet::detail {

class Vacancies {
 public:
  /// One try in `count` hits a held-out pair, so this many hardly ever all miss.
  static std::size_t most_tries(const Fold& fold) { return std::size_t{8} * fold.count; }

  /// Asks for a partner of `end` in `place`, which keeps its value until one is found.
  void add(NodeId end, NodeId& place) { open_.push_back({&place, end}); }

  [[nodiscard]] std::size_t size() const { return open_.size(); }

  /// Draws partners whose pairs `fold` holds, from edges that do not touch the end. Whether a try
  /// hits cannot be predicted, so each lap tries every vacancy once, and does not branch on it.
  void fill(const EdgePool& pool, End take, const Fold fold, std::uint64_t seed) {
    Random random(seed);
    for (std::size_t lap = 0; lap < most_tries(fold) && !open_.empty(); ++lap) {
      std::size_t left = 0;
      for (const Vacancy vacancy : open_) {
        const std::uint64_t bits = random.next();
        const Edge edge = pool.draw(bits);
        const NodeId partner = end_of(edge, take, bits);
        const NodeId hit = static_cast<NodeId>(fold.holds(vacancy.end, partner)) &
                           static_cast<NodeId>(edge.source != vacancy.end) &
                           static_cast<NodeId>(edge.target != vacancy.end);
        *vacancy.place += hit * (partner - *vacancy.place);
        open_[left] = vacancy;
        left += 1 - hit;
      }
      open_.resize(left);
    }
    open_.shrink_to_fit();
  }

 private:
  struct Vacancy {
    NodeId* place;
    NodeId end;
  };

  Buffer<Vacancy> open_;
};

}  // namespace dhnet::detail
