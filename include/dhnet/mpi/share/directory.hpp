#pragma once

// The names of a split network's nodes. Each name goes to one rank, by its hash, and stays there.
// Everywhere else a node is only a number, which does not depend on the number of ranks.

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/detail/fail.hpp"
#include "dhnet/detail/peers.hpp"
#include "dhnet/network/detail/node_type.hpp"

namespace dhnet::detail {

/// What decides the numbers of nodes, types and relations.
enum class Numbering {
  by_appearance,  // As in one process that reads the ranks' rows one after the other.
  by_name         // The same however the edges are dealt to the ranks.
};

/// The same under every standard library, and for all spellings that fold_case() takes for one.
inline std::uint32_t hash_name(std::string_view name) {
  const auto hash = [](std::string_view text) {
    std::uint64_t sum = 0;
    for (const char c : text) sum = (sum + static_cast<unsigned char>(c)) * golden_ratio;
    return static_cast<std::uint32_t>(scramble(sum) >> 32);
  };
  return is_plain_lower_case(name) ? hash(name) : hash(fold_case(name));
}

/// This rank's names of one type.
class Directory {
 public:
  /// The type's name, how many of its first nodes go by their index, and this rank's names.
  NodeType own;
  /// The index of each of these within the type. They rise.
  std::vector<NodeId> indexes{};
  /// The nodes of the type on all ranks.
  NodeId size = 0;

  /// Takes the nodes of a type that this rank has met, and returns the index of each.
  std::vector<NodeId> enter(const NodeType& met, Numbering numbering, Peers& peers) {
    own = {met.name, peers.reduce(met.numbered, Most())};
    Claims claims = send_names(met, peers);
    if (numbering == Numbering::by_name) {
      number_by_name(claims, peers);
    } else {
      number_by_appearance(claims, peers);
    }
    for (std::vector<NodeId>& from_rank : claims.entries) {
      for (NodeId& entry : from_rank) entry = indexes[entry];
    }
    const Parcels<NodeId> answers = peers.exchange(claims.entries);
    std::vector<std::size_t> next = answers.starts;
    std::vector<NodeId> index_of(met.size());
    for (NodeId node = 0; node < met.size(); ++node) {
      const std::uint32_t keeper = claims.keepers[node];
      index_of[node] =
          keeper == nobody ? *own.find(met.node_name(node)) : answers.items[next[keeper]++];
    }
    return index_of;
  }

  /// Keeps the nodes that have a new index. None of them may go by its index.
  void renumber(std::span<const NodeId> new_index) {
    Directory kept{{own.name}};
    for (NodeId entry = 0; entry < indexes.size(); ++entry) {
      if (new_index[indexes[entry]] == unlabelled) continue;
      kept.own.names.intern(own.names[entry]);
      kept.indexes.push_back(new_index[indexes[entry]]);
    }
    kept.size =
        size - static_cast<NodeId>(std::count(new_index.begin(), new_index.end(), unlabelled));
    *this = std::move(kept);
  }

  /// Calls visit(index, name) for the nodes from `first` up to `end` that this rank answers for.
  template <class Visit>
  void for_each_name(NodeId first, NodeId end, const Peers& peers, const Visit& visit) const {
    for (NodeId index = first; index < std::min(end, own.numbered); ++index) {
      if (index % peers.size() == peers.rank()) visit(index, concat(index));
    }
    auto entry = static_cast<NodeId>(std::lower_bound(indexes.begin(), indexes.end(), first) -
                                     indexes.begin());
    for (; entry < indexes.size() && indexes[entry] < end; ++entry)
      visit(indexes[entry], own.names[entry]);
  }

 private:
  static constexpr std::uint32_t nobody = unlabelled;

  struct Claims {
    /// For each node that this rank has met: where its name went, unless it goes by its index.
    std::vector<std::uint32_t> keepers;
    /// For each name that came from each rank: its place in `own`.
    std::vector<std::vector<NodeId>> entries{};
  };

  Claims send_names(const NodeType& met, Peers& peers) {
    const NodeType numbered{{}, own.numbered};
    Claims claims{std::vector(met.numbered, nobody)};
    std::vector<std::string> messages(peers.size());
    for (std::uint32_t entry = 0; entry < met.names.size(); ++entry) {
      const std::string_view name = met.names[entry];
      const auto keeper = static_cast<std::uint32_t>(hash_name(name) * peers.size() >> 32);
      const bool is_index = own.numbered > 0 && numbered.find(name);
      claims.keepers.push_back(is_index ? nobody : keeper);
      if (!is_index) pack(messages[keeper], name);
    }
    const Parcels<char> received = peers.exchange(std::exchange(messages, {}));
    for (std::size_t rank = 0; rank < peers.size(); ++rank) {
      std::vector<NodeId>& entries = claims.entries.emplace_back();
      for (std::span<const char> message = received[rank]; !message.empty();) {
        std::string_view name;
        unpack(message, name);
        entries.push_back(own.names.intern(name));
      }
    }
    return claims;
  }

  /// The first of `count` indexes that follow those of the lower ranks.
  NodeId take_indexes(std::size_t count, Peers& peers) {
    const Buffer<std::size_t> counts = peers.each(count);
    const std::size_t all =
        std::accumulate(counts.begin(), counts.end(), std::size_t{own.numbered});
    if (all > max_nodes) fail("a network has at most ", max_nodes, " nodes");
    size = static_cast<NodeId>(all);
    return static_cast<NodeId>(
        std::accumulate(counts.data(), counts.data() + peers.rank(), std::size_t{own.numbered}));
  }

  /// The first rank that has met a name gives it its index, in the order in which it met them.
  void number_by_appearance(const Claims& claims, Peers& peers) {
    std::vector<std::vector<std::uint8_t>> firsts(peers.size());
    NodeId newest = 0;
    for (std::size_t rank = 0; rank < peers.size(); ++rank) {
      for (const NodeId entry : claims.entries[rank]) {
        firsts[rank].push_back(entry == newest ? 1 : 0);
        newest += firsts[rank].back();
      }
    }
    const Parcels<std::uint8_t> won = peers.exchange(firsts);
    NodeId index = take_indexes(
        static_cast<std::size_t>(std::count(won.items.begin(), won.items.end(), 1)), peers);
    std::vector<std::size_t> next = won.starts;
    std::vector<std::vector<NodeId>> given(peers.size());
    for (const std::uint32_t keeper : claims.keepers) {
      if (keeper != nobody && won.items[next[keeper]++] != 0) given[keeper].push_back(index++);
    }
    const Buffer<NodeId> received = peers.exchange(given).items;
    indexes.assign(received.begin(), received.end());
  }

  /// Each rank has a range of hashes, so sorting its own names sorts them all.
  void number_by_name(Claims& claims, Peers& peers) {
    std::vector<std::tuple<std::uint32_t, std::string_view, NodeId>> order;
    for (NodeId entry = 0; entry < own.names.size(); ++entry)
      order.emplace_back(hash_name(own.names[entry]), own.names[entry], entry);
    std::sort(order.begin(), order.end());
    NameTable sorted;
    std::vector<NodeId> place(order.size());
    for (const auto& [hash, name, entry] : order) place[entry] = sorted.intern(name);
    own.names = std::move(sorted);
    for (std::vector<NodeId>& from_rank : claims.entries) {
      for (NodeId& entry : from_rank) entry = place[entry];
    }
    indexes.resize(place.size());
    std::iota(indexes.begin(), indexes.end(), take_indexes(indexes.size(), peers));
  }
};

/// The types of the whole network, whose nodes all go by their index.
inline std::vector<NodeType> numbered_types(const std::vector<Directory>& directories) {
  std::vector<NodeType> types;
  for (const Directory& type : directories) types.push_back({type.own.name, type.size});
  return types;
}

}  // namespace dhnet::detail
