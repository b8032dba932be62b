#pragma once

// The values in the buffers of one Arrow array. Rows count from the array's own offset.

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <string_view>

#include "dhnet/detail/text.hpp"
#include "dhnet/io/memory/arrow_abi.hpp"

namespace dhnet::detail {

class ArrowValues {
 public:
  enum class Kind { nothing, whole, real, time, text, spelled, list, unknown };

  /// A dictionary's kind is that of its values.
  static Kind kind_of(const ArrowSchema& schema) {
    if (schema.dictionary != nullptr) {
      const Kind kind = kind_of(*schema.dictionary);
      return kind == Kind::list || schema.dictionary->dictionary != nullptr ? Kind::unknown : kind;
    }
    const std::string_view format = schema.format;
    if (format == "n") return Kind::nothing;
    if (is_among(format, "b c C s S i I l L")) return Kind::whole;
    if (is_among(format, "f g")) return Kind::real;
    if (is_among(format, "u U vu")) return Kind::text;
    if (is_among(format.substr(0, 2), "td ts tD")) return Kind::time;
    if (is_among(format, "z Z vz") || is_among(format.substr(0, 2), "w: d:")) return Kind::spelled;
    const bool list = is_among(format, "+l +L +vl +vL") || format.starts_with("+w:");
    return list && kind_of(*schema.children[0]) < Kind::list ? Kind::list : Kind::unknown;
  }

  ArrowValues(const ArrowSchema& schema, const ArrowArray& array)
      : array_(array),
        format_(schema.format),
        offset_(static_cast<std::size_t>(array.offset)),
        valid_(array.null_count == 0 || format_ == "n"
                   ? nullptr
                   : static_cast<const unsigned char*>(array.buffers[0])),
        all_null_(format_ == "n") {
    if (format_[0] == 'w' || format_.starts_with("+w") || format_[0] == 'd') {
      const auto numbers = split(format_.substr(format_.find(':') + 1), ",");
      size_ = parse<std::size_t>(numbers[0]).value_or(0);
      if (format_[0] != 'd') return;
      scale_ = parse<int>(numbers.at(1)).value_or(0);
      size_ = (numbers.size() > 2 ? parse<std::size_t>(numbers[2]).value_or(0) : 128) / 8;
    }
  }

  [[nodiscard]] bool is_null(std::size_t row) const {
    return all_null_ || (valid_ != nullptr && !bit(valid_, row));
  }

  /// Calls visit(get), where get(row) is a number of the array's own type.
  template <class Visit>
  void with_numbers(const Visit& visit) const {
    const auto as = [&](auto zero) {
      visit([this](std::size_t row) { return at<decltype(zero)>(1, row); });
    };
    switch (format_ == "tdD" ? 'i' : format_[0]) {
      case 'b':
        return visit([this](std::size_t row) {
          return bit(static_cast<const unsigned char*>(array_.buffers[1]), row);
        });
      case 'c':
        return as(std::int8_t{});
      case 'C':
        return as(std::uint8_t{});
      case 's':
        return as(std::int16_t{});
      case 'S':
        return as(std::uint16_t{});
      case 'i':
        return as(std::int32_t{});
      case 'I':
        return as(std::uint32_t{});
      case 'L':
        return as(std::uint64_t{});
      case 'f':
        return as(float{});
      case 'g':
        return as(double{});
      default:
        return as(std::int64_t{});
    }
  }

  /// The same for text and binary, where get(row) is the bytes.
  template <class Visit>
  void with_bytes(const Visit& visit) const {
    const auto between_offsets = [&](auto zero) {
      visit([offsets = buffer(1) + offset_ * sizeof zero,
             data = buffer(2) == nullptr ? "" : buffer(2)](std::size_t row) {
        std::array<decltype(zero), 2> ends;
        std::memcpy(ends.data(), offsets + row * sizeof zero, sizeof ends);
        return std::string_view(data + ends[0], static_cast<std::size_t>(ends[1] - ends[0]));
      });
    };
    if (format_[0] == 'u' || format_[0] == 'z') return between_offsets(std::int32_t{});
    if (format_[0] == 'U' || format_[0] == 'Z') return between_offsets(std::int64_t{});
    if (format_[0] != 'v')
      return visit([this](std::size_t row) {
        return std::string_view(buffer(1) + (offset_ + row) * size_, size_);
      });
    visit([this](std::size_t row) {
      // A length and up to 12 bytes, or else a length, a prefix, a buffer and a place in that.
      const auto view = at<std::array<std::uint32_t, 4>>(1, row);
      return std::string_view(
          view[0] <= 12 ? buffer(1) + 16 * (offset_ + row) + 4 : buffer(2 + view[2]) + view[3],
          view[0]);
    });
  }

  [[nodiscard]] std::string_view bytes(std::size_t row) const {
    std::string_view found;
    with_bytes([&](const auto& get) { found = get(row); });
    return found;
  }

  /// For a list: the first row of its items, and the one after the last.
  [[nodiscard]] std::pair<std::size_t, std::size_t> items(std::size_t row) const {
    if (format_[1] == 'w') return {(offset_ + row) * size_, (offset_ + row + 1) * size_};
    const bool large = format_.back() == 'L';
    if (format_[1] != 'v') return {place(1, row, large), place(1, row + 1, large)};
    return {place(1, row, large), place(1, row, large) + place(2, row, large)};
  }

  /// A decimal in digits, and binary, such as a UUID, in hexadecimal.
  [[nodiscard]] std::string spelled(std::size_t row) const {
    if (format_[0] == 'd') return decimal(std::string(bytes(row)));
    std::string text;
    for (const char byte : bytes(row))
      text += {"0123456789abcdef"[byte >> 4 & 15], "0123456789abcdef"[byte & 15]};
    return text;
  }

 private:
  [[nodiscard]] const char* buffer(std::size_t index) const {
    return static_cast<const char*>(array_.buffers[index]);
  }

  [[nodiscard]] bool bit(const unsigned char* bits, std::size_t row) const {
    return (bits[(offset_ + row) / 8] >> (offset_ + row) % 8 & 1) != 0;
  }

  /// Buffers need not be aligned.
  template <class Value>
  [[nodiscard]] Value at(std::size_t index, std::size_t row) const {
    Value value;
    std::memcpy(&value, buffer(index) + (offset_ + row) * sizeof value, sizeof value);
    return value;
  }

  [[nodiscard]] std::size_t place(std::size_t index, std::size_t row, bool large) const {
    return large ? static_cast<std::size_t>(at<std::uint64_t>(index, row))
                 : at<std::uint32_t>(index, row);
  }

  /// The bytes are a signed integer, the lowest first. Zeros after the point are left out.
  [[nodiscard]] std::string decimal(std::string number) const {
    const bool negative = (number.back() & 0x80) != 0;
    unsigned carry = 1;
    for (std::size_t at = 0; negative && at < number.size(); ++at, carry >>= 8)
      number[at] = static_cast<char>(carry += static_cast<unsigned char>(~number[at]));
    std::string text(static_cast<std::size_t>(std::max(-scale_, 0)), '0');
    for (int place = -std::max(scale_, 0); place <= 0 || !number.empty(); ++place) {
      unsigned rest = 0;
      for (auto byte = number.rbegin(); byte != number.rend(); ++byte, rest %= 10)
        *byte = static_cast<char>((rest = rest << 8 | static_cast<unsigned char>(*byte)) / 10);
      number.resize(number.find_last_not_of('\0') + 1);
      if (place == 0 && scale_ > 0 && !text.empty()) text += '.';
      if (place >= 0 || rest > 0 || !text.empty()) text += static_cast<char>('0' + rest);
    }
    if (negative) text += '-';
    return {text.rbegin(), text.rend()};
  }

  const ArrowArray& array_;
  std::string_view format_;
  std::size_t offset_;
  const unsigned char* valid_;
  bool all_null_;
  /// The bytes or the items of a cell, where these are fixed, and a decimal's digits after the
  /// point.
  std::size_t size_ = 0;
  int scale_ = 0;
};

}  // namespace dhnet::detail
