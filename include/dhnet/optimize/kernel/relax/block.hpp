#pragma once

// Some of a level's units as a graph of their own. A relaxation reads each link many times, so a
// copy that fits in the cache and has no link to the outside repays its making. It also lets one
// compiled relaxation serve every storage policy.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/steps/measure.hpp"
#include "dhnet/optimize/kernel/steps/signature_sums.hpp"

namespace dhnet::detail {

/// A relaxation takes this many links at a time. Most short rows are then equally long, so the
/// processor can predict where they end.
inline constexpr std::size_t link_stride = 4;

class Block {
 public:
  /// The members from this one on are pinned.
  NodeId free = 0;
  /// Where ranks share a block, each has the rows of its own members.
  SparseRows<float> links;
  Buffer<Signature> signatures;
  Buffer<float> self_nulls;
  std::span<const std::uint32_t> partners;

  [[nodiscard]] NodeId size() const { return links.size(); }

  /// Members that one worker copies, and where their rows begin.
  struct Piece {
    NodeId begin;
    NodeId end;
    std::size_t offset;
  };

  /// Makes room, and returns pieces of about `piece_links`. degree(place) is 0 where this rank has
  /// no row.
  template <class Degree>
  std::vector<Piece> open(const Signatures<float>& of_level, NodeId count, std::size_t piece_links,
                          const Degree& degree) {
    std::vector<Piece> pieces;
    std::size_t room = 0;
    for (NodeId end = 0; end < count;) {
      const Piece begun{end, end, room};
      for (; end < count && room - begun.offset <= piece_links; ++end) {
        if (const std::size_t own = degree(end); own > 0) room += own + link_stride - 1;
      }
      pieces.push_back({begun.begin, end, begun.offset});
    }
    partners = of_level.partners;
    make_room(links.extents, count);
    make_room(links.entries, room);
    make_room(signatures, count);
    make_room(self_nulls, count);
    return pieces;
  }

  /// Copies the links among `members`, which `place` numbers from `first` on. Links of no weight
  /// fill each row up to whole strides. With a `probe`, the members take the null term that they
  /// have in the whole graph. Without, their strengths wait in `self_nulls` for make_own_null().
  template <class Graph, class Degree>
  [[gnu::flatten]] void copy(const Graph& graph, std::span<const NodeId> members,
                             const NodeId* place, NodeId first, Piece piece, const Degree& degree,
                             Probe* probe) {
    const NodeId count = size();
    for (NodeId at = piece.begin; at < piece.end; ++at) {
      Entry<float>* const row = links.entries.data() + piece.offset;
      Entry<float>* end = row;
      if (degree(at) > 0) {
        need_links(graph, members, at);
        prefetch_after(graph, members, at, place);
        graph.for_each_link(members[at], [&](NodeId other, double weight) {
          *end = {place[other] - first, static_cast<float>(weight)};
          end += static_cast<std::ptrdiff_t>(end->index < count);
        });
        std::fill_n(end, link_stride - 1, Entry<float>{at, 0});
      }
      const auto strides = (static_cast<std::size_t>(end - row) + link_stride - 1) / link_stride;
      links.extents[at] = SparseRows<float>::Extent::of(piece.offset, strides * link_stride);
      piece.offset += strides * link_stride;
      if (probe != nullptr) {
        probe->load(signatures[at] = graph.signatures[members[at]]);
        self_nulls[at] = static_cast<float>(probe->times(signatures[at]));
      } else {
        const auto add = [](float sum, Entry<float> link) { return sum + link.value; };
        self_nulls[at] = std::max(std::accumulate(row, end, 0.0F, add), 0.0F);
      }
    }
  }

  /// Takes the null term that it would have as a plain network of its own. The resolution makes
  /// that sum to what the whole graph's does there, so the block parts where Q gains.
  void make_own_null(const Signatures<float>& of_level, std::span<const NodeId> members) {
    static constexpr std::array<std::uint32_t, 1> one_channel{0};
    const double mass = std::accumulate(self_nulls.begin(), self_nulls.end(), 0.0);
    const double resolution = null_among(of_level, members, channel_sums_) / mass;
    const double scale =
        mass > 0 ? std::sqrt(std::clamp(resolution, least_own_resolution, 1.0) / mass) : 0;
    partners = one_channel;
    make_room(own_null_, size());
    for_each_index(size(), [&](std::size_t at) {
      own_null_[at] = {0, static_cast<float>(self_nulls[at] * scale)};
      signatures[at] = {&own_null_[at], 1};
      self_nulls[at] = own_null_[at].value * own_null_[at].value;
    });
  }

 private:
  Buffer<Entry<float>> own_null_;
  Tally channel_sums_;
};

}  // namespace dhnet::detail
