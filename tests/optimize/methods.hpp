#pragma once

#include "catch.hpp"
#include "networks.hpp"

namespace fixtures {

template <class Check>
void for_each_method(const Check& check) {
  for (const Algorithm algorithm : all_algorithms) {
    for (const StoragePolicy storage : both_storages) {
      CAPTURE(algorithm, storage);
      check(Options{.algorithm = algorithm, .threads = 1, .storage = storage});
    }
  }
}

}  // namespace fixtures
