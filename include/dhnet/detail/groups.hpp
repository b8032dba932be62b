#pragma once

#include <cstdint>
#include <span>

#include "dhnet/detail/bulk.hpp"

namespace dhnet::detail {

/// The members of each group, by counting sort.
class Groups {
 public:
  Groups() = default;
  Groups(std::span<const std::uint32_t> group_of, std::size_t count) { assign(group_of, count); }

  void assign(std::span<const std::uint32_t> group_of, std::size_t count) {
    const std::size_t size = group_of.size();
    CountingSort sort(size, count);
    const auto for_each_member = [&](const auto& visit) {
      sort.for_each_chunk([&](std::size_t begin, std::size_t end, std::uint32_t* places) {
        for (std::size_t member = begin; member < end; ++member)
          visit(places[group_of[member]], member);
      });
    };
    for_each_member([](std::uint32_t& place, std::size_t) { ++place; });
    make_room(starts_, count + 1);
    make_room(members_, size);
    starts_[count] = static_cast<std::uint32_t>(size);
    sort.settle([&](std::size_t group, std::size_t start, std::size_t) {
      return starts_[group] = static_cast<std::uint32_t>(start);
    });
    for_each_member([&](std::uint32_t& place, std::size_t member) {
      members_[place++] = static_cast<std::uint32_t>(member);
    });
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  /// All members, group after group.
  [[nodiscard]] std::span<const std::uint32_t> members() const { return members_; }

  /// Those of the groups from `first` to before `end`.
  [[nodiscard]] std::span<const std::uint32_t> members(std::size_t first, std::size_t end) const {
    return members().subspan(starts_[first], starts_[end] - starts_[first]);
  }

  /// Where a group begins in members().
  [[nodiscard]] std::uint32_t start(std::size_t group) const { return starts_[group]; }

  std::span<const std::uint32_t> operator[](std::size_t group) const {
    return members(group, group + 1);
  }

 private:
  Buffer<std::uint32_t> starts_ = Buffer<std::uint32_t>(1, 0);
  Buffer<std::uint32_t> members_;
};

}  // namespace dhnet::detail
