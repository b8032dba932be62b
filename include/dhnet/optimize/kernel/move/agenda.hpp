#pragma once

// The units that are worth visiting, served in a cyclic order. Each worker marks units in
// its own bitmap, so marking needs no lock. On a large level the order shuffles blocks of
// consecutive units, which keeps reads of the graph close together.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/move/order.hpp"

namespace dhnet::detail {

class Bitmap {
 public:
  void reset(std::size_t size) { words_.assign((size + 63) / 64, 0); }
  void fill(std::size_t size) {
    std::fill(words_.begin(), words_.end(), ~std::uint64_t{0});
    if (size % 64 != 0) words_.back() >>= 64 - size % 64;
  }
  void take_over(Bitmap& other) {
    std::transform(words_.begin(), words_.end(), other.words_.begin(), words_.begin(),
                   std::bit_or());
    std::fill(other.words_.begin(), other.words_.end(), 0);
  }
  void set(NodeId at, bool value = true) {
    word(at) |= static_cast<std::uint64_t>(value) << (at % 64);
  }
  void clear(NodeId at) { word(at) &= ~(std::uint64_t{1} << (at % 64)); }
  bool operator[](NodeId at) const { return ((words_[at / 64] >> (at % 64)) & 1) != 0; }
  std::uint64_t& word(NodeId at) { return words_[at / 64]; }

 private:
  std::vector<std::uint64_t> words_;
};

class Agenda {
 public:
  /// Starts with every unit marked.
  template <class Graph>
  void reset(const Graph& graph, Pass pass, std::size_t workers, Random& random) {
    const NodeId units = graph.size();
    marks_.resize(workers);
    for (Bitmap& marks : marks_) marks.reset(units);
    marks_[0].fill(units_ = units);
    all_wait_ = shared_ = false;
    block_ = units < cached_units ? 1 : std::min<NodeId>(std::bit_floor(units / least_blocks), 64);
    const auto degree = [&](NodeId unit) { return graph.degree(unit); };
    arrange((units + block_ - 1) / block_, block_ == 1 ? pass.order : Order::random, degree, random,
            order_);
    next_ = 0;
    laps_done_ = 0;
    moves_ = 0;
    calm_moves_ = static_cast<std::size_t>(pass.calm * units);
  }

  Bitmap& marks(std::size_t worker) { return marks_[worker]; }

  /// Marks every unit for the next lap.
  void mark_all() { all_wait_ = true; }

  /// Says that from now on other workers than the first may mark.
  void share() { shared_ = true; }

  void count_moves(std::size_t count) { moves_ += count; }
  [[nodiscard]] int laps_done() const { return laps_done_; }

  /// Unmarks and returns the next marked units: `wanted` of them, rounded up to whole blocks.
  /// A batch ends with its lap. Returns none when moving is over.
  std::span<const NodeId> take(std::size_t wanted) {
    batch_.clear();
    // Single units would each have to be looked up in every bitmap.
    for (std::size_t at = 1; block_ == 1 && at < marks_.size(); ++at)
      marks_[0].take_over(marks_[at]);
    const std::span<Bitmap> asked =
        std::span(marks_).first(block_ == 1 || !shared_ ? 1 : marks_.size());
    const std::uint64_t block_mask = ~std::uint64_t{0} >> (64 - block_);
    while (batch_.size() < wanted) {
      if (next_ == order_.size() && (!batch_.empty() || !begin_lap())) break;
      const NodeId first = order_[next_++] * block_;
      const std::uint64_t mask = block_mask << (first % 64);
      const NodeId later = order_[std::min(next_ + 3, order_.size() - 1)] * block_;
      std::uint64_t bits = 0;
      for (Bitmap& marks : asked) {
        prefetch(&marks.word(later));
        bits |= marks.word(first) & mask;
        marks.word(first) &= ~mask;
      }
      for (; bits != 0; bits &= bits - 1) {
        batch_.push_back(first / 64 * 64 + static_cast<NodeId>(std::countr_zero(bits)));
      }
    }
    return batch_;
  }

 private:
  /// With fewer blocks than this, the order would hardly be random any more.
  static constexpr NodeId least_blocks = 4096;

  bool begin_lap() {
    if (std::exchange(moves_, 0) <= calm_moves_ || ++laps_done_ == most_laps) return false;
    if (std::exchange(all_wait_, false)) marks_[0].fill(units_);
    next_ = 0;
    return true;
  }

  std::vector<Bitmap> marks_;
  Buffer<NodeId> order_;
  std::vector<NodeId> batch_;
  NodeId units_ = 0;
  NodeId block_ = 1;
  bool all_wait_ = false;
  bool shared_ = false;
  std::size_t next_ = 0;
  int laps_done_ = 0;
  std::size_t moves_ = 0;
  std::size_t calm_moves_ = 0;
};

}  // namespace dhnet::detail
