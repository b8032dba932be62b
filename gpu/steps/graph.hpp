#pragma once

// A UnitGraph in the machine's memory. Its floats are scaled and rounded up to whole numbers, such
// that all links, and all signatures, sum to about 2^60. So no sum of them overflows or rounds.

#include <bit>
#include <cfloat>
#include <cmath>

#include "dhnet/model/detail/unit_graph.hpp"
#include "gpu/machine/array.hpp"

namespace dhnet::detail::DHNET_MACHINE {

inline constexpr double whole_total = 0x1p60;

/// Sparse rows without gaps. An entry knows its row, so a turn can take one entry, and a hub is no
/// slower than other units.
struct Rows {
  Array<Index> starts;
  Array<Index> rows;
  Array<Index> columns;
  Array<float> values;
  /// What a value of 1 stands for.
  double unit = 1;

  [[nodiscard]] DHNET_ANYWHERE Index size() const { return static_cast<Index>(starts.size() - 1); }
  [[nodiscard]] DHNET_TURN Index degree(std::size_t row) const {
    return starts[row + 1] - starts[row];
  }
  [[nodiscard]] DHNET_TURN Whole whole(std::size_t at) const {
    return static_cast<Whole>(values[at]);
  }
};

/// null(i, j) = factor · Σ_c signatures[i][c] · signatures[j][partners[c]], in units of the links.
struct Null {
  Rows signatures;
  Array<Index> partners;
  double factor = 0;
  /// null(i, i), without the factor.
  Array<double> selves{};
};

struct Graph {
  Rows links;
  Null null;

  [[nodiscard]] DHNET_ANYWHERE Index size() const { return links.size(); }
};

/// For each row, the sum of of(entry). The running sum may wrap around, which its differences bear.
template <class Of>
Array<Whole> row_sums(const Rows& rows, const Of& of) {
  const Array<Whole> before = running_sums<Whole>(rows.values.size(), of);
  return tabulate<Whole>(rows.size(), [=] DHNET_TURN(std::size_t row) {
    return before[rows.starts[row + 1]] - before[rows.starts[row]];
  });
}

/// Scales by a power of two, which is exact. Returns what 1 then stands for.
inline double make_whole(const Array<float>& values) {
  // Floats that are not negative are in the order of their bits.
  const Array<Index> largest(1, 0);
  each(values.size(), [=] DHNET_TURN(std::size_t at) {
    // An absurd resolution overflows a signature, and the largest float parts the nodes as well.
    values[at] = std::fmin(values[at], FLT_MAX);
    if (values[at] > 0) raise_to(largest[0], std::bit_cast<Index>(values[at]));
  });
  if (largest.download_last() == 0) return 1;
  const double rough = 0x1p32 / std::bit_cast<float>(largest.download_last());
  const Whole total = sum_of(
      values.size(), [=] DHNET_TURN(std::size_t at) { return std::ceil(values[at] * rough); });
  const double scale =
      std::ldexp(1.0, std::ilogb(whole_total * rough / static_cast<double>(total)));
  each(values.size(), [=] DHNET_TURN(std::size_t at) {
    values[at] = static_cast<float>(std::ceil(values[at] * scale));
  });
  return 1 / scale;
}

inline Rows upload(const SparseRows<float>& given) {
  const Array<SparseRows<float>::Extent> extents(given.extents);
  const Array<Entry<float>> entries(given.entries);
  const Array<Index> starts = running_sums<Index>(
      extents.size(), [=] DHNET_TURN(std::size_t row) { return extents[row].size(); });
  const std::size_t count = starts.download_last();
  Rows own{starts, ranges_of(starts, count), Array<Index>(count), Array<float>(count)};
  each(count, [=] DHNET_TURN(std::size_t at) {
    const Index row = own.rows[at];
    const Entry<float> entry = entries[extents[row].begin() + at - starts[row]];
    own.columns[at] = entry.index;
    own.values[at] = entry.value;
  });
  own.unit = make_whole(own.values);
  return own;
}

inline SparseRows<float> download(const Rows& rows) {
  using Extent = SparseRows<float>::Extent;
  SparseRows<float> own{Buffer<Extent>(rows.size()), Buffer<Entry<float>>(rows.values.size()),
                        rows.values.size()};
  tabulate<Extent>(rows.size(), [=] DHNET_TURN(std::size_t row) {
    return Extent::of(rows.starts[row], rows.starts[row + 1] - rows.starts[row]);
  }).download(own.extents.data());
  tabulate<Entry<float>>(own.entry_count, [=] DHNET_TURN(std::size_t at) {
    return Entry<float>{rows.columns[at], static_cast<float>(rows.values[at] * rows.unit)};
  }).download(own.entries.data());
  return own;
}

inline Graph upload(const UnitGraph& given) {
  const Rows links = upload(given.links);
  const Rows signatures = upload(given.signatures.rows);
  return {links,
          {signatures, Array<Index>(given.signatures.partners),
           signatures.unit * signatures.unit / links.unit}};
}

inline UnitGraph download(const Graph& graph) {
  return {download(graph.links), {download(graph.null.signatures), graph.null.partners.download()}};
}

}  // namespace dhnet::detail::DHNET_MACHINE
