#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

/// The null term, summed over all ordered pairs of `members`. Takes `sums` empty and leaves it so.
inline double null_among(const Signatures<float>& signatures, std::span<const NodeId> members,
                         Tally& sums) {
  sums.allow(signatures.channel_count());
  sums.collect([&](const auto& add) {
    for (std::size_t at = 0; at < members.size(); ++at) {
      prefetch_after(signatures, members, at);
      for (const Entry<float>& entry : signatures[members[at]]) add(entry.index, entry.value);
    }
  });
  double null = 0;
  for (const auto channel : sums.keys()) null += sums[channel] * sums[signatures.partners[channel]];
  sums.clear();
  return null;
}

template <class Graph>
std::vector<Standing> standings(const Graph& graph, std::span<const Community> labels,
                                NodeId stride) {
  Buffer<double> of_units(3 * (labels.size() / stride + 1));
  if constexpr (Split<Graph>) std::fill(of_units.begin(), of_units.end(), 0);
  for_each_own_unit(graph, [&](NodeId unit) {
    if (unit % stride != 0) return;
    double inside = 0;
    double squares = 0;
    double strength = 0;
    if (unit + stride < graph.size()) graph.prefetch_neighbours(unit + stride, labels.data());
    graph.for_each_link(unit, [&](NodeId other, double weight) {
      inside += weight * static_cast<double>(labels[other] == labels[unit]);
      squares += weight * weight;
      strength += std::max(weight, 0.0);
    });
    double* const own = &of_units[std::size_t{3} * (unit / stride)];
    own[0] = inside;
    own[1] = std::sqrt(squares);
    own[2] = strength;
  });
  pool(graph, of_units);
  const Groups groups(labels, label_bound(labels));
  std::vector<Standing> all(groups.size());
  struct alignas(worker_alignment) Scratch {
    Tally sums;
  };
  std::vector<Scratch> scratch(workers_for(graph));
  share_links(graph, all.size(), [&](std::size_t begin, std::size_t end, std::size_t worker) {
    for (std::size_t label = begin; label < end; ++label) {
      Standing read;
      for (const NodeId unit : groups[label]) {
        if (unit % stride != 0) continue;
        const double* const own = &of_units[std::size_t{3} * (unit / stride)];
        read += {own[0], own[1], own[2], 1};
      }
      const auto size = static_cast<NodeId>(groups[label].size());
      const double scale = static_cast<double>(size) / std::max<NodeId>(read.size, 1);
      all[label] = {
          scale * read.quality - null_among(graph.signatures, groups[label], scratch[worker].sums),
          scale * read.chance, scale * read.strength, size};
    }
  });
  return all;
}

}  // namespace dhnet::detail
