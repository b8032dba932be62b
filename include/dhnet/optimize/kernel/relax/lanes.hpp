#pragma once

// Sixteen floats that are worked on at once, and the choice of instructions for that at run time.
//
// Every path must round alike. So there are only operations that IEEE 754 defines to the last bit,
// lanes are summed in one order, and no product is fused with a sum.

#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

#include "dhnet/optimize/instructions.hpp"
#include "dhnet/optimize/kernel/plan.hpp"

// A function gets a path's instructions only by being inlined into that path's entry.
#if defined(__GNUC__) || defined(__clang__)
#define DHNET_ON_PATH __attribute__((always_inline))
#else
#define DHNET_ON_PATH
#endif

// Clang fuses only within an expression, and Lanes has none with both a product and a sum.
#if defined(__GNUC__) && !defined(__clang__)
#define DHNET_UNFUSED __attribute__((optimize("fp-contract=off"), flatten))
#else
#define DHNET_UNFUSED
#endif

namespace dhnet::detail {

/// Lanes in memory, the same for every path.
struct StoredLanes {
  std::array<float, lane_count> values;
};

/// `Width` floats in one of the processor's registers.
template <std::size_t Width>
struct Register {
#if defined(__GNUC__) || defined(__clang__)
  using Type [[gnu::vector_size(sizeof(float) * Width)]] = float;
#endif
};

template <>
struct Register<1> {
  using Type = float;
};

/// Lanes in registers of `Width` floats.
template <std::size_t Width>
class Lanes {
 public:
  // Not explicit, so that stored lanes can be an operand.
  DHNET_ON_PATH Lanes(const StoredLanes& stored) {
    each([&](std::size_t at)
             DHNET_ON_PATH { std::memcpy(&parts_[at], &stored.values[at * Width], sizeof(Part)); });
  }

  DHNET_ON_PATH void store(StoredLanes& stored) const {
    each([&](std::size_t at)
             DHNET_ON_PATH { std::memcpy(&stored.values[at * Width], &parts_[at], sizeof(Part)); });
  }

  DHNET_ON_PATH Lanes& operator+=(const Lanes& other) {
    each([&](std::size_t at) DHNET_ON_PATH { parts_[at] += other.parts_[at]; });
    return *this;
  }

  DHNET_ON_PATH Lanes& operator-=(const Lanes& other) {
    each([&](std::size_t at) DHNET_ON_PATH { parts_[at] -= other.parts_[at]; });
    return *this;
  }

  DHNET_ON_PATH Lanes& operator*=(const Lanes& other) {
    each([&](std::size_t at) DHNET_ON_PATH { parts_[at] *= other.parts_[at]; });
    return *this;
  }

  DHNET_ON_PATH Lanes& operator*=(float factor) {
    each([&](std::size_t at) DHNET_ON_PATH { parts_[at] *= factor; });
    return *this;
  }

  /// Adds factor · other.
  DHNET_ON_PATH void add(float factor, const Lanes& other) {
    Lanes product = other;
    *this += product *= factor;
  }

  /// Sets the lanes up to `floor` to 0.
  DHNET_ON_PATH void clip(float floor) {
    each([&](std::size_t at)
             DHNET_ON_PATH { parts_[at] = parts_[at] > floor ? parts_[at] : Part{}; });
  }

  [[nodiscard]] DHNET_ON_PATH float sum() const {
    return fold([](auto& low, const auto& high) DHNET_ON_PATH { low += high; });
  }

  /// The largest lane, and of those the last.
  [[nodiscard]] DHNET_ON_PATH int largest_lane() const {
    static constexpr StoredLanes numbers{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
    const auto larger = [](auto& low, const auto& high)
                            DHNET_ON_PATH { low = low > high ? low : high; };
    const float top = fold(larger);
    Lanes tops(numbers);
    each([&](std::size_t at)
             DHNET_ON_PATH { tops.parts_[at] = parts_[at] == top ? tops.parts_[at] : Part{}; });
    return static_cast<int>(tops.fold(larger));
  }

 private:
  using Part = typename Register<Width>::Type;
  static constexpr std::size_t part_count = lane_count / Width;

  template <class Step>
  DHNET_ON_PATH static void each(const Step& step) {
    [&]<std::size_t... At>(std::index_sequence<At...>) DHNET_ON_PATH { (step(At), ...); }
    (std::make_index_sequence<part_count>());
  }

  /// Joins the upper half of the lanes into the lower one, until one lane is left.
  template <class Join>
  [[nodiscard]] DHNET_ON_PATH float fold(const Join& join) const {
    Lanes rest = *this;
    for (std::size_t half = part_count / 2; half > 0; half /= 2) {
      for (std::size_t at = 0; at < half; ++at) join(rest.parts_[at], rest.parts_[at + half]);
    }
    return fold_register<Width>(rest.parts_[0], join);
  }

  template <std::size_t Size, class Join>
  DHNET_ON_PATH static float fold_register(const typename Register<Size>::Type& whole,
                                           const Join& join) {
    if constexpr (Size == 1) {
      return whole;
    } else {
      typename Register<Size / 2>::Type low;
      typename Register<Size / 2>::Type high;
      std::memcpy(&low, &whole, sizeof low);
      std::memcpy(&high, reinterpret_cast<const char*>(&whole) + sizeof low, sizeof high);
      join(low, high);
      return fold_register<Size / 2>(low, join);
    }
  }

  Part parts_[part_count];
};

#if defined(__GNUC__) || defined(__clang__)
inline constexpr std::size_t plain_width = 4;
#else
inline constexpr std::size_t plain_width = 1;
#endif

template <class Work>
DHNET_UNFUSED void run_plain(const Work& work) {
  work.template operator()<Lanes<plain_width>>();
}

#ifdef DHNET_X86_PATHS
template <class Work>
__attribute__((target("avx2"))) DHNET_UNFUSED void run_avx2(const Work& work) {
  work.template operator()<Lanes<8>>();
}

template <class Work>
__attribute__((target("avx512f"))) DHNET_UNFUSED void run_avx512(const Work& work) {
  work.template operator()<Lanes<16>>();
}
#endif

/// Calls work<Vector>() with the Lanes of a path that this processor has.
template <class Work>
void on_path([[maybe_unused]] Instructions path, const Work& work) {
#ifdef DHNET_X86_PATHS
  if (path == Instructions::avx512) return run_avx512(work);
  if (path == Instructions::avx2) return run_avx2(work);
#endif
  run_plain(work);
}

}  // namespace dhnet::detail
