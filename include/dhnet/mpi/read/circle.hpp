#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dhnet/detail/peers.hpp"

namespace dhnet::detail {

/// Some of the ranks, such as those that share a file. The others go along with their transfers, so
/// that an error still reaches all.
class Circle final : public Peers {
 public:
  /// Every rank calls it, and the `members` call work(circle).
  template <class Work>
  static void meet(Peers& all, std::span<const std::size_t> members, const Work& work) {
    if (std::count(members.begin(), members.end(), all.rank()) > 0) {
      Circle circle(all, members);
      work(circle);
    }
    while (all.any(false))
      all.transfer(std::vector<Bytes>(all.size()), [](auto) { return nullptr; });
  }

  void transfer(std::span<const Bytes> parts, const Room& room) override {
    std::vector<Bytes> spread(all_.size());
    for (std::size_t member = 0; member < size_; ++member) spread[members_[member]] = parts[member];
    all_.any(true);
    all_.transfer(spread, [&](std::span<const std::size_t> sizes) {
      std::vector<std::size_t> own;
      for (const std::size_t rank : members_) own.push_back(sizes[rank]);
      return room(own);
    });
  }

 private:
  Circle(Peers& all, std::span<const std::size_t> members) : all_(all), members_(members) {
    rank_ = static_cast<std::size_t>(std::find(members.begin(), members.end(), all.rank()) -
                                     members.begin());
    size_ = members.size();
  }

  Peers& all_;
  std::span<const std::size_t> members_;
};

}  // namespace dhnet::detail
