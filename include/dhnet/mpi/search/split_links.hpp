#pragma once

// The finest level of a split search. Each link goes to the rank that owns its row. Links arrive in
// an order that depends on the ranks, so a row is sorted before its repeats are summed.

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "dhnet/mpi/search/split_graph.hpp"
#include "dhnet/mpi/share/share_degrees.hpp"

namespace dhnet::detail {

/// Runs source(post) on every rank, where post(row, link) pushes a link onto its row at the owner.
template <class Source>
void deliver_links(const Source& source, const Ranges& owners, std::size_t window, Peers& peers,
                   SparseRows<float>& rows) {
  struct Letter {
    NodeId row;
    Entry<float> link;
  };
  std::vector<std::vector<Letter>> letters(peers.size());
  std::size_t waiting = 0;
  const auto send = [&](bool more) {
    for (const Letter& letter : peers.exchange(letters).items)
      rows.push(letter.row, letter.link.index, letter.link.value);
    for (std::vector<Letter>& own : letters) own.clear();
    waiting = 0;
    return peers.any(more);
  };
  source([&](NodeId row, Entry<float> link) {
    letters[owners.owner(row)].push_back({row, link});
    if (++waiting == window) send(true);
  });
  while (send(false)) {
  }
}

/// Sorts each of these rows, and sums the entries that share a column.
inline void sum_in_order(SparseRows<float>& rows, NodeId first, NodeId last) {
  parallel_ranges(crew_size(), last - first, 1024, [&](std::size_t begin, std::size_t end, auto) {
    std::vector<std::uint64_t> keys;
    for (std::size_t row = first + begin; row < first + end; ++row) {
      keys.clear();
      for (const Entry<float>& link : std::as_const(rows)[row])
        keys.push_back(std::uint64_t{link.index} << 32 | std::bit_cast<std::uint32_t>(link.value));
      std::sort(keys.begin(), keys.end());
      rows.empty_row(row);
      double sum = 0;
      for (std::size_t at = 0; at < keys.size(); ++at) {
        sum += std::bit_cast<float>(static_cast<std::uint32_t>(keys[at]));
        if (at + 1 == keys.size() || keys[at + 1] >> 32 != keys[at] >> 32)
          rows.push(row, static_cast<NodeId>(keys[at] >> 32), std::exchange(sum, 0));
      }
    }
  });
}

/// A hub can have more edges than a whole share, most of them repeats. Its links to other nodes are
/// then summed at those nodes, and come back as one each.
class HeavyHubs {
 public:
  /// `counts` are those of each row's links.
  HeavyHubs(std::span<const std::size_t> counts, std::size_t ranks) : heavy_(counts.size()) {
    const std::size_t share = std::accumulate(counts.begin(), counts.end(), std::size_t{0}) / ranks;
    for (NodeId node = 0; node < counts.size(); ++node) {
      heavy_[node] = counts[node] > std::max(2 * counts.size(), share / 8);
      if (heavy_[node]) nodes.push_back(node);
    }
  }

  std::vector<NodeId> nodes;

  [[nodiscard]] bool comes_back(NodeId row, NodeId column) const {
    return !nodes.empty() && heavy_[row] && !heavy_[column];
  }

 private:
  std::vector<bool> heavy_;
};

/// As build_signatures(). It counts twice, so that it need not hold the degrees twice.
inline Signatures<float> share_signatures(const Network& share, const std::vector<Term>& terms,
                                          Peers& peers) {
  Signatures<float> signatures;
  const std::vector<Channel> channels = open_channels(terms, signatures);
  ShareDegrees degrees(share.node_count(), peers);
  const auto for_each_degree = [&](const auto& visit) {
    for (const Channel& channel : channels) {
      degrees.count(share, *channel.relation, *channel.layer);
      for (std::size_t side = 0; side < channel.sides(); ++side) {
        const Tally& sums = side == 0 ? degrees.rows() : degrees.columns();
        for (const NodeId node : sums.keys())
          visit(node, channel.numbers[side], channel.entry(side, sums[node]));
      }
    }
  };
  SparseRows<float>& rows = signatures.rows;
  rows.start(share.node_count());
  for_each_degree([&](NodeId node, std::uint32_t, double) { rows.count(node); });
  rows.allocate();
  for_each_degree(
      [&](NodeId node, std::uint32_t channel, double value) { rows.push(node, channel, value); });
  return signatures;
}

/// As build_graph().
inline SplitGraph build_split_graph(const Network& share, std::vector<Term> terms, Peers& peers,
                                    SplitLimits limits) {
  fit_to_float(terms, terms.size());
  Signatures<float> signatures = share_signatures(share, terms, peers);

  HeavyHubs hubs({}, 1);
  const auto direct_links = [&](const auto& post) {
    for_each_link(share, terms, [&](NodeId row, NodeId column, double value) {
      if (row != column && !hubs.comes_back(row, column))
        post(row, Entry<float>{column, static_cast<float>(value)});
    });
  };
  const auto count_links = [&] {
    Buffer<std::size_t> counts(share.node_count(), 0);
    direct_links([&](NodeId row, Entry<float>) { ++counts[row]; });
    peers.reduce_each(counts, std::plus());
    for (const NodeId hub : hubs.nodes) counts[hub] += share.node_count();
    return counts;
  };
  Buffer<std::size_t> counts = count_links();
  hubs = HeavyHubs(counts, peers.size());
  if (!hubs.nodes.empty()) counts = count_links();
  Ranges owners(counts, peers.size());
  const NodeId first = owners.begin(peers.rank());
  const NodeId end = owners.end(peers.rank());
  SparseRows<float> links;
  links.start(share.node_count());
  for (NodeId row = first; row < end; ++row) links.count(row, counts[row]);
  counts = Buffer<std::size_t>();
  links.allocate();
  deliver_links(direct_links, owners, limits.least_window, peers, links);
  sum_in_order(links, first, end);

  const auto links_back = [&](const auto& post) {
    for (NodeId row = first; row < end && !hubs.nodes.empty(); ++row) {
      for (const Entry<float> link : std::as_const(links)[row]) {
        if (hubs.comes_back(link.index, row)) post(link.index, Entry<float>{row, link.value});
      }
    }
  };
  deliver_links(links_back, owners, limits.least_window, peers, links);
  for (const NodeId hub : hubs.nodes) sum_in_order(links, hub, hub + 1);
  return {std::move(links), std::move(signatures), std::move(owners), peers, limits};
}

}  // namespace dhnet::detail
