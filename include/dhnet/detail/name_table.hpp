#pragma once

// Numbers strings in order of first appearance. Reading a table is mostly this, so a short name is
// its own key and is found in one cache line, which the caller can prefetch. std::unordered_map
// takes over five times as long.

#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/detail/random.hpp"

namespace dhnet::detail {

class NameTable {
 public:
  /// Up to seven bytes are packed with their length; a longer name is hashed, with the top bit set.
  static std::uint64_t key_of(std::string_view name) {
    if (name.size() > 7) return std::hash<std::string_view>{}(name) | hashed;
    std::uint64_t key = name.size() + 1;
    for (const char c : name) key = key << 8 | static_cast<unsigned char>(c);
    return key;
  }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size() - 1); }

  std::string_view operator[](std::uint32_t id) const {
    return {text_.data() + ends_[id], ends_[id + 1] - ends_[id]};
  }

  void prefetch_key(std::uint64_t key) const { prefetch(&slots_[home(key)]); }

  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const {
    return find(name, key_of(name));
  }

  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name, std::uint64_t key) const {
    const Slot& slot = slots_[locate(name, key)];
    return slot.key == 0 ? std::nullopt : std::optional(slot.id);
  }

  std::uint32_t intern(std::string_view name) { return intern(name, key_of(name)); }

  std::uint32_t intern(std::string_view name, std::uint64_t key) {
    Slot& slot = slots_[locate(name, key)];
    if (slot.key != 0) return slot.id;
    slot = {key, size()};
    text_ += name;
    ends_.push_back(text_.size());
    if (std::size_t{size()} * 2 > slots_.size()) grow();
    return size() - 1;
  }

 private:
  static constexpr std::uint64_t hashed = std::uint64_t{1} << 63;

  struct Slot {
    std::uint64_t key;
    std::uint32_t id;
  };

  [[nodiscard]] std::size_t home(std::uint64_t key) const {
    return scramble(key) & (slots_.size() - 1);
  }

  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  [[nodiscard]] std::size_t locate(std::string_view name, std::uint64_t key) const {
    for (std::size_t at = home(key);; at = after(at)) {
      const Slot& slot = slots_[at];
      if (slot.key == key ? key < hashed || (*this)[slot.id] == name : slot.key == 0) return at;
    }
  }

  void grow() {
    Buffer<Slot> old(slots_.size() * 2, Slot{});
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.key == 0) continue;
      std::size_t at = home(slot.key);
      while (slots_[at].key != 0) at = after(at);
      slots_[at] = slot;
    }
  }

  Buffer<Slot> slots_ = Buffer<Slot>(8, Slot{});
  std::string text_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace dhnet::detail
