#pragma once

// Rows that go from being on one rank each to being on all, and back.

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/model/detail/sparse_rows.hpp"
#include "dhnet/mpi/search/ranges.hpp"

namespace dhnet::detail {

/// The rows of all ranks. In `own`, only this rank's need be set.
inline SparseRows<float> gather_rows(SparseRows<float> own, const Ranges& owners, Peers& peers) {
  const NodeId first = owners.begin(peers.rank());
  const NodeId end = owners.end(peers.rank());
  Buffer<std::uint32_t> sizes;
  for (NodeId row = first; row < end; ++row)
    sizes.push_back(static_cast<std::uint32_t>(own.extents[row].size()));
  sizes = peers.gather(sizes).items;
  SparseRows<float> all;
  all.extents.reserve(sizes.size());
  for (const std::uint32_t size : sizes) {
    all.extents.push_back(SparseRows<float>::Extent::of(all.entry_count, size));
    all.entry_count += size;
  }
  // This rank's rows are sent from their final place, so that they are not held twice.
  all.entries.resize(all.entry_count);
  Entry<float>* const start = all.entries.data() + (first < end ? all.extents[first].begin() : 0);
  Entry<float>* next = start;
  for (NodeId row = first; row < end; ++row)
    next = std::copy_n(std::as_const(own)[row].data(), sizes[row], next);
  own = {};
  peers.transfer(std::vector<Peers::Bytes>(peers.size(), std::as_bytes(std::span(start, next))),
                 [&](auto) { return all.entries.data(); });
  return all;
}

/// Drops all rows but an even share, and returns who keeps which.
inline Ranges keep_share(SparseRows<float>& rows, const Peers& peers) {
  Buffer<std::size_t> sizes;
  for (const auto extent : rows.extents) sizes.push_back(extent.size());
  Ranges keepers(sizes, peers.size());
  const NodeId first = keepers.begin(peers.rank());
  const NodeId end = keepers.end(peers.rank());
  SparseRows<float> own;
  own.start(rows.size());
  for (NodeId row = first; row < end; ++row) own.count(row, sizes[row]);
  own.allocate();
  for (NodeId row = first; row < end; ++row) {
    for (const Entry<float>& entry : std::as_const(rows)[row])
      own.push(row, entry.index, entry.value);
  }
  rows = std::move(own);
  return keepers;
}

}  // namespace dhnet::detail
