#pragma once

// A saved answer as lines of text: a word, and then fields, each after a space. The first line has
// the version and the last a checksum. No line announces a count, so none can ask for much memory.

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/answer_file.hpp"

namespace dhnet {
namespace detail {

inline constexpr std::string_view answer_mark = "dhnet-answer ";
inline constexpr int answer_version = 1;

/// FNV-1a, without the carriage returns that copying may add.
struct Checksum {
  std::uint64_t value = 0xCBF29CE484222325;

  void add(std::string_view bytes) {
    for (const char c : bytes) {
      if (c != '\r') value = (value ^ static_cast<unsigned char>(c)) * 0x100000001B3;
    }
  }
};

/// As in a URL, so that no text holds a separator or begins a formula. An empty one is %.
inline std::string escaped_field(std::string_view text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string field = text.empty() ? "%" : "";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (is_letter(c) || is_digit(c) || byte > 127 || c == '.' || c == '_' || c == ':') {
      field += c;
    } else {
      field += {'%', digits[byte / 16], digits[byte % 16]};
    }
  }
  return field;
}

inline std::string unescaped_field(std::string_view field) {
  std::string text;
  for (std::size_t at = 0; at < field.size(); ++at) {
    unsigned byte = static_cast<unsigned char>(field[at]);
    if (byte == '%') {
      if (at + 2 >= field.size()) break;
      std::from_chars(&field[at + 1], &field[at + 2] + 1, byte, 16);
      at += 2;
    }
    text += static_cast<char>(byte);
  }
  return text;
}

class AnswerReader {
 public:
  explicit AnswerReader(std::string name) : name_(std::move(name)) {}

  Known read(const ByteSource& source) {
    std::string text;
    bool more = read_more(source, text, 64);
    check_version(text);
    while (more) more = read_more(source, text, std::size_t{1} << 20);
    std::erase(text, '\r');
    std::string_view rest = checked_body(text);
    for (rest.remove_prefix(rest.find('\n') + 1); !rest.empty(); ++line_) {
      fields_ = split(rest.substr(0, rest.find('\n')), " ");
      rest.remove_prefix(rest.find('\n') + 1);
      take_line();
    }
    known_.nodes = Network(std::move(types_), {});
    return std::move(known_);
  }

 private:
  void check_version(std::string_view start) const {
    if (!start.starts_with(answer_mark)) {
      if (answer_mark.starts_with(start)) refuse_cut();
      fail(name_, " is not a saved answer; dhnet detect --save writes one");
    }
    start.remove_prefix(answer_mark.size());
    const auto version = parse<std::uint64_t>(start.substr(0, start.find_first_of("\r\n")));
    if (version > std::uint64_t{answer_version})
      fail(name_, " is a saved answer of version ", *version, ", which is newer than the ",
           answer_version, " that this release reads; upgrade dhnet");
  }

  [[noreturn]] void refuse_cut() const {
    fail(name_, " is truncated: the end of the saved answer is missing; copy or save it again");
  }

  [[nodiscard]] std::string_view checked_body(std::string_view text) const {
    const std::size_t last = text.rfind("\nend ");
    if (last == std::string_view::npos || !text.ends_with('\n')) refuse_cut();
    Checksum sum;
    sum.add(text.substr(0, last + 1));
    if (text.substr(last + 1) != concat("end ", sum.value, '\n'))
      fail(name_, " is damaged: it has changed since it was saved; copy or save it again");
    return text.substr(0, last + 1);
  }

  void require(bool holds) const {
    if (!holds) fail(name_, ", line ", line_, ": the saved answer is damaged");
  }

  [[nodiscard]] std::string text(std::size_t at) const {
    require(at < fields_.size());
    return unescaped_field(fields_[at]);
  }

  /// At least 0, unless it may have `any_sign`.
  template <class Number = double>
  [[nodiscard]] Number number(std::size_t at, bool any_sign = false) const {
    const auto value = at < fields_.size() ? parse<Number>(fields_[at]) : std::nullopt;
    require(value && is_weight(static_cast<double>(*value), any_sign));
    return *value;
  }

  [[nodiscard]] std::uint32_t below(std::size_t at, std::size_t bound) const {
    require(number<std::uint32_t>(at) < bound);
    return number<std::uint32_t>(at);
  }

  template <class Item>
  Item& last_of(std::vector<Item>& items) const {
    require(!items.empty());
    return items.back();
  }

  void take_line() {
    const std::string_view word = fields_[0];
    if (word == "node") {
      NodeType& type = last_of(types_);
      const NodeId expected = type.size();
      require(type.intern(text(2)) == expected);
      known_.labels.push_back(below(1, unlabelled));
    } else if (word == "degrees") {
      last_of(last_of(known_.relations).layers)
          .sums.push_back({below(1, unlabelled), {number(2), number(3)}});
    } else if (word == "layer") {
      require(number(2) > 0);
      last_of(known_.relations).layers.push_back({number<Snapshot>(1, true), number(2)});
    } else if (word == "relation") {
      const RelationKind kind{below(1, types_.size()),
                              below(2, types_.size()),
                              text(3),
                              below(4, 2) == 1,
                              below(5, 2) == 1,
                              std::array{Sign::none, Sign::positive, Sign::negative}[below(6, 3)]};
      known_.relations.push_back({kind, number(7, true), number(8)});
    } else if (word == "type") {
      types_.push_back({text(1)});
    } else if (word == "snapshot") {
      known_.snapshots_by_start[number(2, true)] = number<Snapshot>(1, true);
    } else if (word == "flag") {
      known_.reading[text(1)] = text(2);
    } else if (word == "calendar") {
      known_.calendar = below(1, 2) == 1;
    } else {
      require(word == "resolution");
      known_.resolution = number(1);
    }
  }

  std::string name_;
  std::size_t line_ = 2;
  std::vector<std::string_view> fields_;
  std::vector<NodeType> types_;
  Known known_;
};

}  // namespace detail

DHNET_ENTRY void write_answer(std::ostream& out, const SavedAnswer& answer) {
  using detail::escaped_field;
  const detail::Known& known = answer.known();
  detail::Checksum sum;
  const auto line = [&](std::string_view word, const auto&... fields) {
    const std::string text = detail::concat(word, detail::concat(' ', fields)..., '\n');
    sum.add(text);
    out << text;
  };
  line(detail::trim(detail::answer_mark), detail::answer_version);
  for (const auto& [flag, value] : known.reading)
    line("flag", escaped_field(flag), escaped_field(value));
  line("resolution", known.resolution);
  line("calendar", int{known.calendar});
  for (const auto& [start, snapshot] : known.snapshots_by_start) line("snapshot", snapshot, start);
  const Network& nodes = known.nodes;
  for (TypeId type = 0; type < nodes.type_count(); ++type) {
    line("type", escaped_field(nodes.type_name(type)));
    for (NodeId node = nodes.first_node(type), left = nodes.node_count(type); left-- > 0; ++node)
      line("node", known.labels[node], escaped_field(nodes.node_name(node)));
  }
  for (const detail::Chance& chance : known.relations) {
    const RelationKind& kind = chance.kind;
    line("relation", kind.source_type, kind.target_type, escaped_field(kind.name),
         int{kind.directed}, int{kind.timed},
         int{kind.sign != Sign::none} + int{kind.sign == Sign::negative}, chance.factor,
         chance.least_mass);
    for (const detail::EndSums& layer : chance.layers) {
      line("layer", layer.snapshot, layer.mass);
      for (const auto& [community, ends] : layer.sums) line("degrees", community, ends[0], ends[1]);
    }
  }
  out << detail::concat("end ", sum.value, '\n');
}

DHNET_ENTRY SavedAnswer read_answer(const ByteSource& source, const std::string& name) {
  return SavedAnswer(detail::AnswerReader(name).read(source));
}

DHNET_ENTRY std::string saved_snapshot_unit(ByteSource& source) {
  constexpr std::string_view key = "\nflag snapshot ";
  std::string start;
  detail::read_more(source, start, 4096);
  source = detail::put_back(start, std::move(source));
  const std::size_t at = start.find(key);
  if (!start.starts_with(detail::answer_mark) || at == std::string::npos) return {};
  start.erase(0, at + key.size());
  const std::size_t end = start.find_first_of("\r\n");
  return end == std::string::npos ? "" : detail::unescaped_field(start.substr(0, end));
}

}  // namespace dhnet
