#pragma once

// The signature of each community, kept up to date as units move. With few channels that is a plain
// table. With many, a table would outgrow the edges, so only a community that is large enough to
// fill a row gets one. A small community is read through the list of its members, and one between
// the two through a hashed row, so that no product takes longer as the channels grow.
//
// Each rank of a split graph holds all sums, so there they are *thrifty*: slower, but smaller. In
// a table, a community gets its row only with its second member, and every product keeps its
// digits. Among lists, it must be larger to get a row.

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/optimize/kernel/steps/hashed_row.hpp"

namespace dhnet::detail {

using Signature = std::span<const Entry<float>>;

/// One unit's signature, spread over the partner channels so that others can be multiplied by it.
class Probe {
 public:
  void aim(const Signatures<float>& signatures) {
    partners_ = signatures.partners.data();
    signature_ = spread_from_ = {};
    spread_.assign(signatures.channel_count(), 0);
  }

  void load(Signature signature) { signature_ = signature; }

  [[nodiscard]] Signature signature() const { return signature_; }

  /// The null term between the loaded unit and `other`.
  double times(Signature other) { return dot(other, spread(signature_)); }

  /// The same, but summed in the order that a row of `other` would give.
  double times_as_row(Signature other) { return dot(signature_, spread(other)); }

  static double dot(Signature sparse, const double* dense) {
    // Two sums, since one would wait for each addition in turn.
    double even = 0;
    double odd = 0;
    std::size_t at = 0;
    for (; at + 1 < sparse.size(); at += 2) {
      even += sparse[at].value * dense[sparse[at].index];
      odd += sparse[at + 1].value * dense[sparse[at + 1].index];
    }
    if (at < sparse.size()) even += sparse[at].value * dense[sparse[at].index];
    return even + odd;
  }

 private:
  /// Most units only ever meet rows, so the spreading waits until it is needed.
  const double* spread(Signature signature) {
    if (spread_from_.data() != signature.data() || spread_from_.size() != signature.size()) {
      for (const Entry<float>& entry : spread_from_) spread_[partners_[entry.index]] = 0;
      spread_from_ = signature;
      for (const Entry<float>& entry : spread_from_) spread_[partners_[entry.index]] = entry.value;
    }
    return spread_.data();
  }

  const std::uint32_t* partners_ = nullptr;
  Signature signature_;
  Signature spread_from_;
  std::vector<double> spread_;
};

class SignatureSums {
 public:
  /// Multiplies every null term, until the next reset().
  double scale = 1;

  /// Empties all. Members and communities are both numbered below `count`, and at first the
  /// communities lie below `in_use`.
  void reset(const Signatures<float>& signatures, std::size_t count, std::size_t in_use,
             bool thrifty = false) {
    scale = 1;
    partners_ = signatures.partners.data();
    channels_ = signatures.channel_count();
    const auto most_cells = std::max<std::size_t>(row_slack * signatures.rows.entry_count, 1 << 17);
    table_ = channels_ * signatures.rows.size() <= most_cells;
    slotted_ = thrifty && table_ && in_use * channels_ >= count * least_thrifty_cells;
    table_ = table_ && !slotted_;
    make_room(rows_, table_ ? in_use * channels_ : 0);
    for_each_index(rows_.size(), [&](std::size_t cell) { rows_[cell] = 0; });
    if (table_) return;
    free_rows_.clear();
    // Room that is never written costs nothing, while growing would hold the rows twice.
    if (thrifty) rows_.reserve(std::min(count * channels_, most_cells) / 2);
    if (slotted_) return slots_.assign(count, Slot{});
    slack_ = thrifty ? thrifty_row_slack : row_slack;
    longest_list_ = (thrifty ? 40 : 1) * listed_members *
                    (step_cost + signatures.rows.entry_count / signatures.rows.size());
    hashed_.clear();
    free_hashed_.clear();
    communities_.assign(count, Header{});
    make_room(members_, count);
  }

  /// Whether threads may change different communities at once, among those that were in use.
  [[nodiscard]] bool is_table() const { return table_; }

  void add(Community community, std::uint32_t member, Signature signature) {
    if (table_) {
      if (community * channels_ >= rows_.size()) rows_.resize((community + 1) * channels_, 0.0);
      return add_to_row(community, signature, 1);
    }
    if (slotted_) return add_to_slot(slots_[community], signature);
    Header& header = communities_[community];
    members_[member] = {signature, header.first, none};
    if (header.first != none) members_[header.first].previous = member;
    header.first = member;
    header.entries += signature.size();
    ++header.members;
    if (header.row != none) {
      add_to_row(header.row, signature, 1);
    } else if (header.entries * slack_ >= channels_) {
      drop_hashed(header);
      header.row = take_row();
      for (auto at = header.first; at != none; at = members_[at].next) {
        add_to_row(header.row, members_[at].signature, 1);
      }
    } else if (header.hashed != none && hashed_[header.hashed].takes(signature.size())) {
      add_to_hashed(header, signature, 1);
    } else {
      hash_anew(header);
    }
  }

  void remove(Community community, std::uint32_t member, Signature signature) {
    if (table_) return add_to_row(community, signature, -1);
    if (slotted_) return remove_from_slot(slots_[community], signature);
    Header& header = communities_[community];
    const Member& gone = members_[member];
    (gone.previous == none ? header.first : members_[gone.previous].next) = gone.next;
    if (gone.next != none) members_[gone.next].previous = gone.previous;
    header.entries -= signature.size();
    --header.members;
    if (2 * header.walk() < longest_list_) drop_hashed(header);
    if (header.hashed != none) add_to_hashed(header, signature, -1);
    if (header.row == none) return;
    add_to_row(header.row, signature, -1);
    // A lower bar than for taking a row, so that one member cannot make it come and go.
    if (header.entries * slack_ * 2 >= channels_) return;
    free_rows_.push_back(std::exchange(header.row, none));
    hash_anew(header);
  }

  /// The null term between the probe's unit and all members of a community.
  [[nodiscard]] double times(Probe& probe, Community community) const {
    return times(probe, community, [](double) { return false; });
  }

  /// The same, but it may return a part of the sum for which enough(part) holds.
  template <class Enough>
  [[nodiscard]] double times(Probe& probe, Community community, const Enough& enough) const {
    const std::uint32_t row = table_     ? community
                              : slotted_ ? slots_[community].row
                                         : communities_[community].row;
    if (row != none) return scale * Probe::dot(probe.signature(), rows_.data() + row * channels_);
    if (slotted_) return scale * probe.times_as_row(slots_[community].only());
    const Header& header = communities_[community];
    if (header.hashed != none && probe.signature().size() < header.walk())
      return scale * hashed_[header.hashed].times(probe.signature());
    double sum = 0;
    for (auto at = header.first; at != none; at = members_[at].next) {
      if (const auto next = members_[at].next; next != none) prefetch_row(members_[next].signature);
      sum += scale * probe.times(members_[at].signature);
      if (enough(sum)) break;
    }
    return sum;
  }

  void prefetch_community(Community community) const {
    if (table_) return prefetch(rows_.data() + community * channels_);
    if (slotted_) return prefetch(&slots_[community]);
    prefetch(&communities_[community]);
  }

 private:
  static constexpr std::uint32_t none = unlabelled;
  /// A row may have this many cells for each signature entry that it sums.
  static constexpr std::size_t row_slack = 8;
  static constexpr std::size_t thrifty_row_slack = 2;
  /// A list may take as long to walk as so many members of the usual size do.
  static constexpr std::size_t listed_members = 5;
  /// To go to the next member takes as long as so many entries do.
  static constexpr std::size_t step_cost = 8;
  /// With fewer cells for each unit, the slots would take as much room as they save.
  static constexpr std::size_t least_thrifty_cells = 4;

  /// A community of a thrifty table: the signature of its only member, until it has a row.
  struct Slot {
    const Entry<float>* entries = nullptr;
    std::uint32_t size = 0;
    std::uint32_t row = none;

    [[nodiscard]] Signature only() const { return {entries, size}; }
  };

  struct Header {
    std::uint32_t first = none;
    std::uint32_t row = none;
    std::uint32_t hashed = none;
    std::uint32_t members = 0;
    std::size_t entries = 0;

    [[nodiscard]] std::size_t walk() const { return entries + step_cost * members; }
  };

  struct Member {
    Signature signature;
    std::uint32_t next;
    std::uint32_t previous;
  };

  // Rows are indexed by partner channel, which spares the more frequent times() a look-up.
  void add_to_row(std::size_t row, Signature signature, double sign) {
    double* cells = rows_.data() + row * channels_;
    for (const Entry<float>& entry : signature) cells[partners_[entry.index]] += sign * entry.value;
  }

  void add_to_hashed(const Header& header, Signature signature, double sign) {
    for (const Entry<float>& entry : signature)
      hashed_[header.hashed].add(partners_[entry.index], sign * entry.value);
  }

  [[gnu::noinline]] void hash_anew(Header& header) {
    drop_hashed(header);
    if (header.walk() <= longest_list_) return;
    if (free_hashed_.empty()) {
      free_hashed_.push_back(static_cast<std::uint32_t>(hashed_.size()));
      hashed_.emplace_back();
    }
    hashed_[header.hashed = free_hashed_.back()] = HashedRow(header.entries);
    free_hashed_.pop_back();
    for (auto at = header.first; at != none; at = members_[at].next)
      add_to_hashed(header, members_[at].signature, 1);
  }

  [[gnu::noinline]] void drop_hashed(Header& header) {
    if (header.hashed == none) return;
    hashed_[header.hashed] = HashedRow();
    free_hashed_.push_back(std::exchange(header.hashed, none));
  }

  void add_to_slot(Slot& slot, Signature signature) {
    if (slot.row == none && slot.size == 0) {
      slot = {signature.data(), static_cast<std::uint32_t>(signature.size())};
      return;
    }
    if (slot.row == none) {
      slot.row = take_row();
      add_to_row(slot.row, slot.only(), 1);
    }
    add_to_row(slot.row, signature, 1);
  }

  void remove_from_slot(Slot& slot, Signature signature) {
    if (slot.row != none) return add_to_row(slot.row, signature, -1);
    // A member without entries may have shared the slot.
    if (!signature.empty()) slot = {};
  }

  [[gnu::noinline]] std::uint32_t take_row() {
    if (free_rows_.empty()) {
      free_rows_.push_back(static_cast<std::uint32_t>(rows_.size() / channels_));
      rows_.resize(rows_.size() + channels_);
    }
    const std::uint32_t row = free_rows_.back();
    free_rows_.pop_back();
    std::fill_n(rows_.data() + row * channels_, channels_, 0.0);
    return row;
  }

  const std::uint32_t* partners_ = nullptr;
  std::size_t channels_ = 0;
  std::size_t slack_ = row_slack;
  std::size_t longest_list_ = 0;
  bool table_ = true;
  bool slotted_ = false;
  Buffer<double> rows_;
  std::vector<std::uint32_t> free_rows_;
  std::vector<HashedRow> hashed_;
  std::vector<std::uint32_t> free_hashed_;
  Buffer<Header> communities_;
  Buffer<Member> members_;
  Buffer<Slot> slots_;
};

}  // namespace dhnet::detail
