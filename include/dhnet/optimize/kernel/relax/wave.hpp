#pragma once

// The sweeps of large blocks, side by side. A block is cut into slices, and a batch is every
// eighth of these. Its units see the vectors as they were before it, so workers and ranks can
// share it with the same outcome.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/relax/relaxation.hpp"

namespace dhnet::detail {

class Wave {
 public:
  Wave(Instructions path, Peers& peers) : path_(path), peers_(peers) {}

  /// This rank proposes for the units from `first` to before `end`. `degrees` are those of all.
  void add(Relaxation& relaxation, NodeId first, NodeId end, const NodeId* degrees) {
    const NodeId free = relaxation.block.free;
    relaxation.start(free);
    const std::size_t channels = relaxation.sums.size();
    std::size_t count = 0;
    for (NodeId begin = 0, stop = 0; begin < free; begin = stop) {
      // A few hubs among many light units must not all move at once.
      const NodeId most = std::min(free, begin + free / (8 * NodeId{batch_count}) + 1);
      for (std::size_t links = 0; stop < most && links < slice_links; ++stop)
        links += degrees[stop];
      Batch& batch = batches_[count++ % batch_count];
      batch.slices.push_back({&relaxation, begin, stop, std::clamp(first, begin, stop),
                              std::clamp(end, begin, stop), batch.units, batch.changes});
      batch.units += stop - begin;
      batch.changes += channels <= few_channels ? channels : 0;
    }
  }

  /// Asks stop() between sweeps.
  template <class Stop>
  void run(Schedule schedule, const Stop& stop) {
    for (const Batch& batch : batches_) {
      add_up(batch, [&]<class Vector>(const Slice& slice, StoredLanes* totals)
                        DHNET_ON_PATH { slice.of->count(slice.begin, slice.end, totals); });
    }
    for (int turn = 0; turn < schedule.soft_sweeps + schedule.hard_sweeps && !stop(); ++turn) {
      for (const Batch& batch : batches_) {
        make_room(next_, batch.units);
        for_each_slice(batch, [&]<class Vector>(const Slice& slice) DHNET_ON_PATH {
          slice.of->propose<Vector>(slice.own_begin, Sweep::of(schedule, turn), own_next(slice));
        });
        if (peers_.size() > 1) exchange(batch);
        add_up(batch, [&]<class Vector>(const Slice& slice, StoredLanes* totals) DHNET_ON_PATH {
          slice.of->commit<Vector>(slice.begin, next(slice), totals);
        });
      }
    }
  }

 private:
  static constexpr std::size_t batch_count = 8;
  static constexpr std::size_t slice_links = 4096;
  /// With no more, each slice sums its own changes, and one thread only has to add those up.
  static constexpr std::size_t few_channels = 256;

  struct Slice {
    Relaxation* of;
    NodeId begin;
    NodeId end;
    NodeId own_begin;
    NodeId own_end;
    /// Where its part of next_ and of changes_ begins.
    std::size_t next;
    std::size_t changes;
  };

  struct Batch {
    std::vector<Slice> slices;
    std::size_t units = 0;
    std::size_t changes = 0;
  };

  std::span<StoredLanes> next(const Slice& slice) {
    return {next_.data() + slice.next, slice.end - slice.begin};
  }

  std::span<StoredLanes> own_next(const Slice& slice) {
    return next(slice).subspan(slice.own_begin - slice.begin, slice.own_end - slice.own_begin);
  }

  template <class Step>
  void for_each_slice(const Batch& batch, const Step& step) {
    parallel_for(crew_size(), batch.slices.size(), [&](std::size_t index, std::size_t) {
      on_path(path_, [&]<class Vector>()
                         DHNET_ON_PATH { step.template operator()<Vector>(batch.slices[index]); });
    });
  }

  /// Has change(slice, totals) add what each slice changes in the sums.
  template <class Change>
  void add_up(const Batch& batch, const Change& change) {
    if (batch.changes == 0) {
      on_path(path_, [&]<class Vector>() DHNET_ON_PATH {
        for (const Slice& slice : batch.slices)
          change.template operator()<Vector>(slice, slice.of->sums.data());
      });
      return;
    }
    make_room(changes_, batch.changes);
    for_each_slice(batch, [&]<class Vector>(const Slice& slice) DHNET_ON_PATH {
      std::fill_n(&changes_[slice.changes], slice.of->sums.size(), StoredLanes{});
      change.template operator()<Vector>(slice, &changes_[slice.changes]);
    });
    on_path(path_, [&]<class Vector>() DHNET_ON_PATH {
      for (const Slice& slice : batch.slices) {
        const StoredLanes* own = &changes_[slice.changes];
        for (StoredLanes& sum : slice.of->sums) (Vector(sum) += *own++).store(sum);
      }
    });
  }

  /// In each slice, the ranks' units follow each other.
  void exchange(const Batch& batch) {
    Buffer<StoredLanes> own;
    Buffer<NodeId> counts;
    for (const Slice& slice : batch.slices) {
      own.insert(own.end(), own_next(slice).begin(), own_next(slice).end());
      counts.push_back(slice.own_end - slice.own_begin);
    }
    const Parcels<NodeId> all_counts = peers_.gather(counts);
    Parcels<StoredLanes> all = peers_.gather(own);
    StoredLanes* target = next_.data();
    for (std::size_t index = 0; index < counts.size(); ++index) {
      for (std::size_t rank = 0; rank < peers_.size(); ++rank) {
        target = std::copy_n(all.items.data() + all.starts[rank], all_counts[rank][index], target);
        all.starts[rank] += all_counts[rank][index];
      }
    }
  }

  Instructions path_;
  Peers& peers_;
  std::array<Batch, batch_count> batches_;
  Buffer<StoredLanes> next_;
  Buffer<StoredLanes> changes_;
};

}  // namespace dhnet::detail
