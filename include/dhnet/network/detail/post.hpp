#pragma once

// Sums by node, on many threads, in the order of a plain loop. Each node has an owner among the
// workers. These take turns at writing letters about some items, and at reading those to their
// nodes.

#include <bit>
#include <span>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

class Post {
 public:
  struct Letter {
    NodeId node;
    std::uint32_t topic;
    double value;
  };

  explicit Post(std::size_t items)
      : items_(items), bits_(std::countr_zero(std::bit_floor(workers_for_items(items)))) {
    // Sorting the letters costs more than a second owner saves.
    if (bits_ == 1) bits_ = 0;
  }

  [[nodiscard]] std::size_t owners() const { return std::size_t{1} << bits_; }

  /// Numbers the nodes of one owner from 0.
  [[nodiscard]] NodeId place_of(NodeId node) const {
    return (node / run >> bits_) * run + node % run;
  }
  [[nodiscard]] NodeId node_at(std::size_t owner, NodeId place) const {
    return ((place / run << bits_) + static_cast<NodeId>(owner)) * run + place % run;
  }
  [[nodiscard]] NodeId places(NodeId nodes) const { return place_of(nodes) + run; }

  /// write(begin, end, send) may send(letter) twice for each item. read(owner, letters) gets them
  /// all in turn.
  template <class Write, class Read>
  void deliver(const Write& write, const Read& read) const {
    const std::size_t writers = owners() == 1 ? 1 : 2 * owners();
    std::vector<Bag> bags(writers);
    for (std::size_t first = 0; first < items_; first += writers * grain) {
      const std::size_t count = std::min(items_ - first, writers * grain);
      parallel_ranges(owners(), count, grain, [&](std::size_t begin, std::size_t end, std::size_t) {
        Bag& bag = bags[begin / grain];
        make_room(bag.written, 2 * (end - begin));
        Letter* next = bag.written.data();
        write(first + begin, first + end, [&](Letter letter) { *next++ = letter; });
        sort(bag, {bag.written.data(), next});
      });
      parallel_for(owners(), owners(), [&](std::size_t owner, std::size_t) {
        for (const Bag& bag : std::span(bags).first((count + grain - 1) / grain))
          read(owner, std::span<const Letter>(bag.starts[owner], bag.starts[owner + 1]));
      });
    }
  }

 private:
  /// So many nodes in a row have one owner, who is then the only one to write to their cache line.
  static constexpr NodeId run = 16;
  static constexpr std::size_t grain = 2048;

  struct alignas(worker_alignment) Bag {
    Buffer<Letter> written;
    Buffer<Letter> sorted;
    std::vector<Letter*> starts;
  };

  void sort(Bag& bag, std::span<Letter> letters) const {
    bag.starts = {letters.data(), letters.data() + letters.size()};
    if (owners() == 1) return;
    const auto owner_of = [mask = owners() - 1](const Letter& letter) {
      return letter.node / run & mask;
    };
    std::vector<std::size_t> counts(owners());
    for (const Letter& letter : letters) ++counts[owner_of(letter)];
    make_room(bag.sorted, letters.size());
    bag.starts.assign(owners() + 1, bag.sorted.data());
    for (std::size_t owner = 1; owner < owners(); ++owner)
      bag.starts[owner + 1] = bag.starts[owner] + counts[owner - 1];
    for (const Letter& letter : letters) *bag.starts[owner_of(letter) + 1]++ = letter;
  }

  std::size_t items_;
  int bits_;
};

}  // namespace dhnet::detail
