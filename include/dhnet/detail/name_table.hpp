#pragma once

// Numbers strings in order of first appearance. Reading a table is mostly this, so a short name is
// its own key and is found in one cache line, which the caller can prefetch. std::unordered_map
// takes over five times as long.

#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/detail/groups.hpp"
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

  /// As intern() on each in turn, but on all workers. A name has a text and a key.
  template <class Name>
  Buffer<std::uint32_t> intern_all(std::span<const Name* const> names) {
    const std::uint32_t known = size();
    while ((known + names.size()) * 2 > slots_.size()) grow();
    const Buffer<Slot*> slots = claim_slots(names);
    const Buffer<std::size_t> fresh =
        select_indices(names.size(), [&](std::size_t at) { return slots[at]->id == known + at; });
    reserve_more(ends_, fresh.size());
    ends_.resize(ends_.size() + fresh.size());
    const auto length = [&](std::size_t at) { return names[fresh[at]]->text.size(); };
    const std::size_t bytes =
        for_each_offset(fresh.size(), length, [&](std::size_t at, std::size_t start) {
          slots[fresh[at]]->id = static_cast<std::uint32_t>(known + at);
          ends_[known + at + 1] = text_.size() + start + length(at);
        });
    text_.resize(text_.size() + bytes);
    Buffer<std::uint32_t> ids(names.size());
    for_each_index(names.size(), [&](std::size_t at) {
      ids[at] = slots[at]->id;
      if (at < fresh.size()) names[fresh[at]]->text.copy(&text_[ends_[known + at]], length(at));
    });
    return ids;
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

  /// The slot of each name. In a new one, the id counts on from size() to the name's first place.
  template <class Name>
  Buffer<Slot*> claim_slots(std::span<const Name* const> names) {
    Buffer<Slot*> found(names.size());
    const auto claim = [&](std::uint32_t index, std::size_t end) -> Slot* {
      const Name& name = *names[index];
      for (std::size_t at = home(name.key);; at = after(at)) {
        Slot& slot = slots_[at];
        if (slot.key == 0) slot = {name.key, size() + index};
        if (slot.key == name.key &&
            (name.key < hashed ||
             name.text == (slot.id < size() ? (*this)[slot.id] : names[slot.id - size()]->text)))
          return &slot;
        if (at + 1 == end) return nullptr;
      }
    };
    // Each worker has a region of the slots, and leaves a name that would run past its end.
    const std::size_t width = slots_.size() / std::min<std::size_t>(slots_.size(), 64);
    Buffer<std::uint32_t> region_of(names.size());
    for_each_index(names.size(), [&](std::size_t at) {
      region_of[at] = static_cast<std::uint32_t>(home(names[at]->key) / width);
    });
    const Groups regions(region_of, slots_.size() / width);
    std::vector<std::vector<std::uint32_t>> left(regions.size());
    parallel_for(crew_size(), regions.size(), [&](std::size_t region, std::size_t) {
      const std::span<const std::uint32_t> own = regions[region];
      for (std::size_t at = 0; at < own.size(); ++at) {
        prefetch(names[own[std::min(at + 16, own.size() - 1)]]);
        prefetch_key(names[own[std::min(at + 8, own.size() - 1)]]->key);
        found[own[at]] = claim(own[at], (region + 1) * width);
        if (found[own[at]] == nullptr) left[region].push_back(own[at]);
      }
    });
    for (const std::vector<std::uint32_t>& own : left) {
      for (const std::uint32_t index : own) found[index] = claim(index, 0);
    }
    return found;
  }

  void grow() {
    Buffer<Slot> old(slots_.size() * 2);
    for_each_index(old.size(), [&](std::size_t at) { old[at] = {}; });
    old.swap(slots_);
    // The names of one run of taken slots stay within it, or within its twin in the new half. So
    // workers can take whole runs.
    const auto taken = [&](std::size_t at) { return old[at & (old.size() - 1)].key != 0; };
    for_each_range(old.size(), [&](std::size_t from, std::size_t end) {
      while (from < end && taken(from)) ++from;
      if (from == end) return;
      for (; from < end || taken(from); ++from) {
        const Slot slot = old[from & (old.size() - 1)];
        if (slot.key == 0) continue;
        std::size_t at = home(slot.key);
        while (slots_[at].key != 0) at = after(at);
        slots_[at] = slot;
      }
    });
  }

  Buffer<Slot> slots_ = Buffer<Slot>(8, Slot{});
  std::string text_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace dhnet::detail
