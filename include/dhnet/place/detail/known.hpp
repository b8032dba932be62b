#pragma once

// What a saved answer holds.

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "dhnet/place/detail/chance.hpp"

namespace dhnet::detail {

class Known {
 public:
  /// It has no relations.
  Network nodes;
  Labels labels;
  double resolution = 1;
  std::vector<Chance> relations;
  /// The flags that the edges were read with, such as "snapshot", and their values.
  std::map<std::string, std::string> reading;
  /// As in Timeline, if the edges were read.
  bool calendar = false;
  std::map<double, Snapshot> snapshots_by_start;

  /// Call it once the members are filled.
  void complete() {
    for (std::size_t index = 0; index < relations.size(); ++index) {
      relations[index].complete();
      places_[key_of(relations[index].kind)] = index;
    }
    for (std::size_t index = 0; index < relations.size(); ++index) {
      RelationKind kind = relations[index].kind;
      kind.name = fold_case(kind.name);
      places_.try_emplace(key_of(kind), index);
    }
  }

  /// The relation of this kind, with its name in any case. Null if there is none.
  [[nodiscard]] const Chance* find(RelationKind kind) const {
    auto found = places_.find(key_of(kind));
    kind.name = fold_case(kind.name);
    if (found == places_.end()) found = places_.find(key_of(kind));
    return found == places_.end() ? nullptr : &relations[found->second];
  }

 private:
  using Key = std::tuple<TypeId, TypeId, bool, bool, std::string>;

  static Key key_of(const RelationKind& kind) {
    const bool swap = !kind.directed && kind.source_type > kind.target_type;
    return {swap ? kind.target_type : kind.source_type, swap ? kind.source_type : kind.target_type,
            kind.directed, kind.sign == Sign::negative, kind.name};
  }

  std::map<Key, std::size_t> places_;
};

}  // namespace dhnet::detail
