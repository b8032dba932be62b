#pragma once

// One level of the search, with its links divided among ranks. Moving reads only a rank's own rows.
// Refining and merging work on groups whose members lie anywhere, so they borrow those rows, a
// window at a time. The kernel then does the very arithmetic of one process.

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/mpi/search/own_groups.hpp"
#include "dhnet/mpi/search/own_proposals.hpp"
#include "dhnet/mpi/search/spread_rows.hpp"

namespace dhnet::detail {

/// Tests lower these, so that small graphs take the paths of large ones.
struct SplitLimits {
  /// Every rank takes all of a level that has fewer links.
  std::size_t small_links = large_links;
  /// A rank may send or borrow this many links at once, however small its share.
  std::size_t least_window = 1 << 17;
};

class SplitGraph {
 public:
  static constexpr bool is_split = true;

  /// Of all units, unless they are set aside.
  mutable Signatures<float> signatures;

  /// In `links`, only the rows that this rank owns need be set.
  SplitGraph(SparseRows<float> links, Signatures<float> all_signatures, Ranges owners, Peers& peers,
             SplitLimits limits)
      : signatures(std::move(all_signatures)),
        links_(std::move(links)),
        owners_(std::move(owners)),
        peers_(&peers),
        limits_(limits),
        first_(owners_.begin(peers.rank())),
        count_(owners_.end(peers.rank()) - first_) {
    Buffer<std::uint32_t> degrees;
    for (NodeId unit = first_; owns(unit); ++unit)
      degrees.push_back(static_cast<std::uint32_t>(degree(unit)));
    degrees = peers.gather(degrees).items;
    for (NodeId unit = 0; unit < size(); ++unit) {
      if (!owns(unit)) links_.extents[unit] = Extent::of(absent, degrees[unit]);
      link_count_ += degrees[unit];
    }
  }

  /// The level that Merger has made this rank's part of.
  [[nodiscard]] SplitGraph next_level(UnitGraph part, std::span<const NodeId> unit_of) const {
    Ranges owners(group_links(*this, Groups(unit_of, part.size())), peers_->size());
    part.signatures.rows = gather_rows(std::move(part.signatures.rows), owners, *peers_);
    return {std::move(part.links), std::move(part.signatures), std::move(owners), *peers_, limits_};
  }

  /// With many snapshots they outweigh a rank's links, and the next level's are nearly as large. So
  /// while the search is on coarser levels, each rank keeps only some.
  void set_signatures_aside() const { keepers_ = keep_share(signatures.rows, *peers_); }

  void take_signatures_back() const {
    if (keepers_) signatures.rows = gather_rows(std::move(signatures.rows), *keepers_, *peers_);
    keepers_.reset();
  }

  [[nodiscard]] bool is_small() const { return link_count_ < limits_.small_links; }

  [[nodiscard]] UnitGraph whole() && {
    return {gather_rows(std::move(links_), owners_, *peers_), std::move(signatures)};
  }

  [[nodiscard]] Peers& peers() const { return *peers_; }
  [[nodiscard]] bool owns(NodeId unit) const { return unit - first_ < count_; }

  // What the kernel asks of any graph. Only the links of a unit that is at hand can be read.

  [[nodiscard]] NodeId size() const { return links_.size(); }
  [[nodiscard]] std::size_t link_count() const { return link_count_; }
  [[nodiscard]] std::size_t degree(NodeId unit) const { return links_.extents[unit].size(); }

  template <class Visit>
  void for_each_link(NodeId unit, const Visit& visit) const {
    for (const Link& link : row(unit)) visit(link.index, static_cast<double>(link.value));
  }

  void prefetch_extents(NodeId unit) const {
    prefetch(&links_.extents[unit]);
    signatures.prefetch_extents(unit);
  }

  void prefetch_entries(NodeId unit) const {
    if (at_hand(unit)) prefetch_row(row(unit));
    signatures.prefetch_entries(unit);
  }

  void prefetch_neighbours(NodeId unit, const std::uint32_t* values) const {
    if (at_hand(unit)) prefetch_values(row(unit), values, size());
  }

  // The seams of kernel/steps/sharing.hpp.

  [[nodiscard]] OwnProposals proposals() const { return {size(), owners_, *peers_}; }

  [[nodiscard]] OwnGroups<SplitGraph> own_groups(const Groups& groups) const {
    return {*this, groups};
  }

  void need_links(std::span<const NodeId> units) const {
    if (at_hand(units[0])) return;
    std::size_t count = 1;
    for (std::size_t links = degree(units[0]); count < units.size() && links < window(); ++count)
      links += degree(units[count]);
    borrow(units.first(count));
  }

  // Borrowing. Every rank takes part in each round, whether or not it wants anything.

  /// How many links to borrow at once.
  [[nodiscard]] std::size_t window() const {
    return std::max(limits_.least_window, link_count_ / peers_->size() / 16);
  }

  /// Puts the links of these units at hand, in place of those that were borrowed before.
  void borrow(std::span<const NodeId> units) const {
    peers_->any(true);
    trade(units);
  }

  /// Ends the borrowing, and serves the other ranks until all have.
  void lend_to_the_end() const {
    while (peers_->any(false)) trade({});
    give_back();
  }

 private:
  using Link = Entry<float>;
  using Extent = SparseRows<float>::Extent;

  /// Where the row of another rank begins while it is not borrowed. Borrowed ones count from 1.
  static constexpr std::uint64_t absent = 0;

  [[nodiscard]] bool at_hand(NodeId unit) const {
    return owns(unit) || links_.extents[unit].begin() != absent;
  }

  [[nodiscard]] std::span<const Link> row(NodeId unit) const {
    if (owns(unit)) return std::as_const(links_)[unit];
    return {window_.data() + (links_.extents[unit].begin() - 1), degree(unit)};
  }

  void give_back() const {
    for (const std::vector<NodeId>& units : borrowed_) {
      for (const NodeId unit : units) links_.extents[unit] = Extent::of(absent, degree(unit));
    }
    borrowed_.assign(peers_->size(), {});
    window_ = Buffer<Link>();
  }

  void trade(std::span<const NodeId> wanted) const {
    give_back();
    for (const NodeId unit : wanted) {
      if (!owns(unit)) borrowed_[owners_.owner(unit)].push_back(unit);
    }
    const Parcels<NodeId> asked = peers_->exchange(borrowed_);
    std::size_t total = 0;
    for (const NodeId unit : asked.items) total += degree(unit);
    Buffer<Link> lent(total);
    std::vector<std::span<const Link>> answers;
    Link* next = lent.data();
    for (std::size_t rank = 0; rank < peers_->size(); ++rank) {
      const Link* const first = next;
      const std::span<const NodeId> units = asked[rank];
      for (std::size_t at = 0; at < units.size(); ++at) {
        prefetch_after(*this, units, at);
        next = std::copy_n(row(units[at]).data(), degree(units[at]), next);
      }
      answers.emplace_back(first, next);
    }
    window_ = peers_->exchange(answers).items;
    std::size_t begin = 1;
    for (const std::vector<NodeId>& units : borrowed_) {
      for (const NodeId unit : units) {
        links_.extents[unit] = Extent::of(begin, degree(unit));
        begin += degree(unit);
      }
    }
  }

  /// The extents are those of all units, and the entries those of this rank's.
  mutable SparseRows<float> links_;
  Ranges owners_;
  Peers* peers_;
  SplitLimits limits_;
  NodeId first_;
  NodeId count_;
  std::size_t link_count_ = 0;
  /// The units that are borrowed from each rank, and their links.
  mutable std::vector<std::vector<NodeId>> borrowed_;
  mutable Buffer<Link> window_;
  /// Who has which signatures while they are set aside.
  mutable std::optional<Ranges> keepers_;
};

}  // namespace dhnet::detail
