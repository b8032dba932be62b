#pragma once

// LayerDegrees for a *share*: a network that has all nodes and layers, but only this rank's edges.
// The sums are those of all ranks' edges. So the null model and Q need no code of their own here.

#include <algorithm>
#include <array>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/mpi/share/whole_units.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet::detail {

class ShareDegrees {
 public:
  ShareDegrees(std::size_t key_count, Peers& peers)
      : key_count_(static_cast<std::uint32_t>(key_count)),
        peers_(peers),
        sums_(2 * key_count + 1, 0),
        keys_(sums_.size() + 1),
        sides_{Tally(key_count), Tally(key_count)} {}

  void count(const Network& share, const Relation& relation, const Layer& layer) {
    take(pooled(share, relation, layer, [](NodeId node) { return node; }));
  }

  /// The keys come in rising order, so that a sum over them does not depend on the ranks either.
  template <class KeyOf>
  double count(const Network& share, const Relation& relation, const Layer& layer,
               const KeyOf& key_of) {
    Buffer<Sum> sums = pooled(share, relation, layer, key_of);
    std::sort(sums.begin(), sums.end(), [](Sum a, Sum b) { return a.key < b.key; });
    return take(sums);
  }

  [[nodiscard]] const Tally& rows() const { return sides_[0]; }
  [[nodiscard]] const Tally& columns() const { return sides_[symmetric_ ? 0 : 1]; }

 private:
  /// The keys are those of the rows, then of the columns, and last one for what lies within keys.
  struct Sum {
    std::uint64_t key;
    std::int64_t units;
  };

  /// Those of all ranks. Each adds up some of the keys, and then tells the others.
  template <class KeyOf>
  Buffer<Sum> pooled(const Network& share, const Relation& relation, const Layer& layer,
                     const KeyOf& key_of) {
    symmetric_ = relation.symmetric();
    const WholeUnits units = units_ = WholeUnits::up_to(relation.mass(layer));
    const std::uint32_t first_column = symmetric_ ? 0 : key_count_;
    std::int64_t inside = 0;
    for_each_keyed_edge(share, relation, layer, key_of, [&](Edge keys, double weight) {
      const std::int64_t whole = units.of_weight(weight);
      add(keys.source, whole);
      add(first_column + keys.target, whole);
      inside += whole * static_cast<std::int64_t>(keys.source == keys.target);
    });
    if (inside > 0) add(2 * key_count_, inside);
    for (const Sum& sum : peers_.exchange(drain(peers_.size())).items)
      add(static_cast<std::uint32_t>(sum.key), sum.units);
    return peers_.gather(drain(1)[0]).items;
  }

  void add(std::uint32_t key, std::int64_t units) {
    // As in Tally, a new key takes no branch.
    keys_[used_] = key;
    used_ += static_cast<std::size_t>(sums_[key] == 0);
    sums_[key] += units;
  }

  /// Empties the sums into so many lists, by their keys.
  std::vector<Buffer<Sum>> drain(std::size_t count) {
    std::vector<Buffer<Sum>> lists(count);
    for (Buffer<Sum>& list : lists) list.reserve(used_ / count + used_ / count / 8);
    for (const std::uint32_t key : std::span(keys_).first(std::exchange(used_, 0))) {
      const std::uint32_t hash = key / 16 * 0x9E3779B9U;
      lists[hash * count >> 32].push_back({key, std::exchange(sums_[key], 0)});
    }
    return lists;
  }

  /// Makes them the rows and the columns, and returns the mass within keys.
  double take(std::span<const Sum> sums) {
    for (Tally& side : sides_) side.clear();
    double within = 0;
    for (const Sum& sum : sums) {
      const auto key = static_cast<std::uint32_t>(sum.key);
      const bool column = key >= key_count_;
      if (key == 2 * key_count_) {
        within = units_.value(sum.units);
      } else {
        sides_[column ? 1 : 0].add(column ? key - key_count_ : key, units_.value(sum.units));
      }
    }
    return symmetric_ ? 2 * within : within;
  }

  std::uint32_t key_count_;
  Peers& peers_;
  Buffer<std::int64_t> sums_;
  /// The first `used_` are those that have a sum.
  Buffer<std::uint32_t> keys_;
  std::size_t used_ = 0;
  WholeUnits units_{0};
  std::array<Tally, 2> sides_;
  bool symmetric_ = false;
};

}  // namespace dhnet::detail
