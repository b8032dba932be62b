#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "dhnet/model/detail/sparse_rows.hpp"

namespace dhnet::detail {

/// Sums for a few of very many channels. A channel keeps its cell until the row is made anew.
class HashedRow {
 public:
  explicit HashedRow(std::size_t room = 0)
      : cells_(std::bit_ceil(2 * room + 2)), room_(cells_.size() * 3 / 4) {}

  /// Whether so many further channels fit.
  [[nodiscard]] bool takes(std::size_t channels) const { return channels < room_; }

  void add(std::uint32_t channel, double value) {
    Cell& cell = cells_[locate(channel)];
    room_ -= static_cast<std::size_t>(cell.tag == 0);
    cell = {channel + 1, cell.sum + value};
  }

  [[nodiscard]] double times(std::span<const Entry<float>> entries) const {
    double sum = 0;
    for (const Entry<float>& entry : entries) sum += entry.value * cells_[locate(entry.index)].sum;
    return sum;
  }

 private:
  struct Cell {
    std::uint32_t tag = 0;
    double sum = 0;
  };

  [[nodiscard]] std::size_t locate(std::uint32_t channel) const {
    const std::uint32_t hash = channel * 0x9E3779B9U;
    std::size_t at = std::uint64_t{hash} * cells_.size() >> 32;
    while (std::min(cells_[at].tag, cells_[at].tag ^ (channel + 1)) != 0)
      at = (at + 1) & (cells_.size() - 1);
    return at;
  }

  std::vector<Cell> cells_;
  std::size_t room_;
};

}  // namespace dhnet::detail
