#pragma once

// For each community and channel, the sum of its members' signatures. With thousands of snapshots
// most of these are 0, and then the table is hashed. Where a sum lies in it depends on the order of
// the turns, but no sum does.

#include "dhnet/detail/random.hpp"
#include "gpu/steps/graph.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// The slot of a key in an open table, whose free slots have all bits set. It `claims` one for a
/// new key, or else returns `size`. One slot at least must stay free.
template <class Key>
DHNET_TURN std::size_t find_slot(Key* keys, std::size_t size, Key key, bool claims) {
  constexpr Key free = ~Key{0};
  for (std::size_t slot = ((key * golden_ratio) >> 32) * size >> 32;;
       slot = slot + 1 == size ? 0 : slot + 1) {
    const Key seen = claims ? swap_if(keys[slot], free, key) : keys[slot];
    if (seen == key || (seen == free && claims)) return slot;
    if (seen == free) return size;
  }
}

struct Sums {
  /// Empty if each pair has a cell.
  Array<Whole> keys;
  /// The last stays 0, for the pairs that have no cell.
  Array<Whole> values;
  std::size_t channels;

  [[nodiscard]] DHNET_TURN std::size_t cell(Index community, Index channel, bool claims) const {
    const Whole pair = community * channels + channel;
    return keys.empty() ? pair : find_slot<Whole>(&keys[0], keys.size(), pair, claims);
  }

  DHNET_TURN void change(Index community, Index channel, Whole by) const {
    add(values[cell(community, channel, true)], by);
  }

  /// One entry's part of the null term between its unit and a community, without the factor.
  [[nodiscard]] DHNET_TURN double times(const Null& null, std::size_t entry,
                                        Index community) const {
    const Index partner = null.partners[null.signatures.columns[entry]];
    return null.signatures.values[entry] *
           static_cast<double>(values[cell(community, partner, false)]);
  }

  /// The same as a whole number, of which all entries can be added up.
  [[nodiscard]] DHNET_TURN Whole share(const Null& null, std::size_t entry, Index community) const {
    return static_cast<Whole>(times(null, entry, community) / whole_total);
  }
};

/// Labels are below `bound`. There is room for each unit to move once.
inline Sums sum_signatures(const Null& null, const Array<Index>& labels, std::size_t bound) {
  const Rows& signatures = null.signatures;
  const std::size_t pairs = bound * null.partners.size();
  const std::size_t slots = 5 * signatures.values.size() / 2 + 1;
  const bool hashed = pairs > 2 * slots;
  const Sums sums{Array<Whole>(hashed ? slots : 0, 0xFF),
                  Array<Whole>((hashed ? slots : pairs) + 1, 0), null.partners.size()};
  each(signatures.values.size(), [=] DHNET_TURN(std::size_t at) {
    sums.change(labels[signatures.rows[at]], signatures.columns[at], signatures.whole(at));
  });
  return sums;
}

/// For each label, the null term among its units, in the units of Sums::share().
inline Array<Whole> nulls_among(const Null& null, const Array<Index>& labels, std::size_t bound) {
  const Sums sums = sum_signatures(null, labels, bound);
  const Array<Whole> nulls(bound, 0);
  each(null.signatures.values.size(), [=] DHNET_TURN(std::size_t at) {
    const Index label = labels[null.signatures.rows[at]];
    add(nulls[label], sums.share(null, at, label));
  });
  return nulls;
}

inline Null with_selves(Null null) {
  const Index units = null.signatures.size();
  const Sums sums = sum_signatures(null, own_numbers(units), units);
  null.selves = tabulate<double>(units, [=] DHNET_TURN(std::size_t unit) {
    double self = 0;
    for (Index at = null.signatures.starts[unit]; at < null.signatures.starts[unit + 1]; ++at)
      self += sums.times(null, at, static_cast<Index>(unit));
    return self;
  });
  return null;
}

}  // namespace dhnet::detail::DHNET_MACHINE
