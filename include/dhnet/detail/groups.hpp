#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "dhnet/detail/buffer.hpp"

namespace dhnet::detail {

/// The members of each group, by counting sort.
class Groups {
 public:
  Groups() = default;
  Groups(std::span<const std::uint32_t> group_of, std::size_t count) { assign(group_of, count); }

  void assign(std::span<const std::uint32_t> group_of, std::size_t count) {
    starts_.assign(count + 2, 0);
    for (const std::uint32_t group : group_of) ++starts_[group + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    make_room(members_, group_of.size());
    for (std::uint32_t member = 0; member < group_of.size(); ++member) {
      members_[starts_[group_of[member] + 1]++] = member;
    }
    starts_.pop_back();
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  /// All members, group after group.
  [[nodiscard]] std::span<const std::uint32_t> members() const { return members_; }

  /// Where a group begins in members().
  [[nodiscard]] std::uint32_t start(std::size_t group) const { return starts_[group]; }

  std::span<const std::uint32_t> operator[](std::size_t group) const {
    return members().subspan(starts_[group], starts_[group + 1] - starts_[group]);
  }

 private:
  Buffer<std::uint32_t> starts_ = Buffer<std::uint32_t>(1, 0);
  Buffer<std::uint32_t> members_;
};

}  // namespace dhnet::detail
