#pragma once

// The processes that each hold a share of one network. All that they tell each other goes through
// transfer(), so another transport has one function to write. Every rank must make the same calls
// in the same order. This class itself is a process that has no peers.

#include <algorithm>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "dhnet/detail/buffer.hpp"

namespace dhnet::detail {

/// What all ranks have sent to this one, in their order.
template <class T>
struct Parcels {
  Buffer<T> items;
  /// Where each rank's items begin, and then their end.
  std::vector<std::size_t> starts{0};

  std::span<const T> operator[](std::size_t rank) const {
    return std::span(items).subspan(starts[rank], starts[rank + 1] - starts[rank]);
  }
};

/// Ways to combine what the ranks have.
struct Least {
  auto operator()(auto a, auto b) const { return std::min(a, b); }
};
struct Most {
  auto operator()(auto a, auto b) const { return std::max(a, b); }
};

class Peers {
 public:
  using Bytes = std::span<const std::byte>;
  /// Is told how many bytes come from each rank, and returns where they go, one after the other.
  using Room = std::function<void*(std::span<const std::size_t>)>;

  Peers() = default;
  Peers(const Peers&) = delete;
  Peers& operator=(const Peers&) = delete;
  virtual ~Peers() = default;

  static Peers& none() {
    static Peers alone;
    return alone;
  }

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Sends parts[r] to rank r. This rank's own may already lie where it is to go. Throws if another
  /// rank has failed.
  virtual void transfer(std::span<const Bytes> parts, const Room& room) {
    const std::size_t bytes = parts[0].size();
    keep(parts[0], static_cast<std::byte*>(room({&bytes, 1})));
  }

  /// The same for a list of items for each rank.
  template <class Lists, class T = typename Lists::value_type::value_type>
  Parcels<T> exchange(const Lists& lists) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<Bytes> parts;
    for (const auto& list : lists) parts.push_back(std::as_bytes(std::span(list)));
    Parcels<T> received;
    transfer(parts, [&](std::span<const std::size_t> sizes) {
      for (const std::size_t bytes : sizes)
        received.starts.push_back(received.starts.back() + bytes / sizeof(T));
      received.items.resize(received.starts.back());
      return received.items.data();
    });
    return received;
  }

  /// Sends one list to all.
  template <class List, class T = typename List::value_type>
  Parcels<T> gather(const List& own) {
    return exchange(std::vector(size_, std::span<const T>(own)));
  }

  /// Each rank's value.
  template <class T>
  Buffer<T> each(const T& own) {
    return gather(std::span(&own, 1)).items;
  }

  template <class T, class Combine>
  T reduce(const T& own, const Combine& combine) {
    const Buffer<T> all = each(own);
    T result = all[0];
    for (const T& value : std::span(all).subspan(1)) result = combine(result, value);
    return result;
  }

  /// Not for fractions, whose sum would depend on the number of ranks.
  std::size_t sum(std::size_t own) { return reduce(own, std::plus()); }
  bool any(bool own) { return sum(own ? 1 : 0) > 0; }
  bool all(bool own) { return !any(!own); }
  double least(double own) { return reduce(own, Least()); }
  double most(double own) { return reduce(own, Most()); }

  /// The lowest rank for which something holds, or size() if there is none.
  std::size_t first(bool holds) { return reduce(holds ? rank_ : size_, Least()); }

  /// Combines each entry of a list with those of the other ranks. Each rank does so for a stripe,
  /// so that none receives the list more than twice.
  template <class List, class Combine>
  void reduce_each(List& values, const Combine& combine) {
    using T = typename List::value_type;
    std::vector<std::span<const T>> stripes;
    for (std::size_t rank = 0; rank < size_; ++rank) {
      stripes.emplace_back(values.data() + values.size() * rank / size_,
                           values.data() + values.size() * (rank + 1) / size_);
    }
    Parcels<T> parts = exchange(stripes);
    const std::span own(parts.items.data(), stripes[rank_].size());
    for (std::size_t rank = 1; rank < size_; ++rank)
      std::transform(own.begin(), own.end(), parts[rank].begin(), own.begin(), combine);
    transfer(std::vector<Bytes>(size_, std::as_bytes(own)), [&](auto) { return values.data(); });
  }

 protected:
  /// What a rank sends to itself.
  static void keep(Bytes own, std::byte* place) {
    if (own.data() != place) std::copy(own.begin(), own.end(), place);
  }

  std::size_t rank_ = 0;
  std::size_t size_ = 1;
};

/// Appends plain values and texts to a message.
template <class... Fields>
void pack(std::string& message, const Fields&... fields) {
  const auto add = [&]<class Field>(const Field& field) {
    if constexpr (std::is_convertible_v<Field, std::string_view>) {
      pack(message, static_cast<std::uint32_t>(field.size()));
      message += field;
    } else {
      static_assert(std::is_trivially_copyable_v<Field>);
      message.append(reinterpret_cast<const char*>(&field), sizeof field);
    }
  };
  (add(fields), ...);
}

/// Takes them off its front.
template <class... Fields>
void unpack(std::span<const char>& message, Fields&... fields) {
  const auto take = [&]<class Field>(Field& field) {
    if constexpr (std::is_convertible_v<Field, std::string_view>) {
      std::uint32_t size = 0;
      unpack(message, size);
      field = std::string_view(message.data(), size);
      message = message.subspan(size);
    } else {
      std::memcpy(&field, message.data(), sizeof field);
      message = message.subspan(sizeof field);
    }
  };
  (take(fields), ...);
}

}  // namespace dhnet::detail
