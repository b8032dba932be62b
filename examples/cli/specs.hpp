#pragma once

// The small languages inside flags, such as "ratings.csv,from=user:userId,to=movie:movieId".

#include <dhnet/job/words.hpp>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/text.hpp"

namespace cli {

using common::concat, common::fail, common::quote, common::split;

/// A path, then key=value pairs. A comma belongs to the path or a value unless a key follows it.
class Spec {
 public:
  Spec(std::string_view flag, const std::string& text, const std::string& keys)
      : where_(concat(flag, ' ', quote(text), ": ")) {
    const auto pieces = split(text, ",");
    path = pieces[0];
    std::string* open = &path;
    for (const std::string_view piece : std::span(pieces).subspan(1)) {
      const std::size_t equals = piece.find('=');
      if (equals == std::string_view::npos) {
        *open += concat(',', piece);
        continue;
      }
      std::string key(piece.substr(0, equals));
      std::erase(key, ' ');
      if (!common::is_among(key, keys))
        fail(where_, "unknown key ", quote(key), "; the keys are ", keys);
      if (values_.contains(key) && key != "to") fail(where_, key, "= is given twice");
      open = &values_.emplace(key, piece.substr(equals + 1))->second;
    }
    for (const auto& [key, value] : values_) {
      if (value.empty()) fail(where_, key, "= needs a value");
    }
  }

  std::string path;

  std::string operator[](const std::string& key) const {
    return values_.contains(key) ? values_.find(key)->second : "";
  }

  [[nodiscard]] std::size_t count(const std::string& key) const { return values_.count(key); }

  /// TYPE:COLUMN, or COLUMN alone.
  [[nodiscard]] dhnet::NodeColumn node_column(const std::string& key, std::size_t place = 0) const {
    const std::string value =
        place < count(key)
            ? std::next(values_.lower_bound(key), static_cast<std::ptrdiff_t>(place))->second
            : "";
    const std::size_t colon = value.find(':');
    // Neo4j's headers begin with a colon.
    if (colon == std::string::npos || value.starts_with(":START_ID") ||
        value.starts_with(":END_ID") || value.starts_with(":ID"))
      return {"", value};
    if (colon + 1 == value.size()) fail(where_, key, "= needs a column after the type");
    return {value.substr(0, colon), value.substr(colon + 1)};
  }

  /// Values with commas between them.
  [[nodiscard]] std::vector<std::string> list(const std::string& key) const {
    if (!values_.contains(key)) return {};
    const auto parts = split(values_.find(key)->second, ",");
    return {parts.begin(), parts.end()};
  }

  [[nodiscard]] std::optional<bool> header() const {
    const std::string value = (*this)["header"];
    if (value.empty()) return std::nullopt;
    if (value != "yes" && value != "no") fail(where_, "header= must be yes or no");
    return value == "yes";
  }

 private:
  std::string where_;
  std::multimap<std::string, std::string> values_;
};

/// One for each to=.
inline std::vector<dhnet::EdgeFile> parse_table(const std::string& text) {
  const Spec spec(
      "--table", text,
      "from to time start end at weight relation split header format type name network");
  const dhnet::EdgeFile first{
      spec.path,
      spec.node_column("from"),
      spec.node_column("to"),
      spec["time"],
      spec["weight"],
      spec["relation"],
      spec["split"],
      spec.header(),
      dhnet::from_word<dhnet::Format>(spec["format"].empty() ? "auto" : spec["format"], "format="),
      spec["type"],
      spec["name"],
      spec["at"],
      spec["start"],
      spec["end"],
      spec["network"]};
  std::vector<dhnet::EdgeFile> files{first};
  for (std::size_t place = 1; place < spec.count("to"); ++place)
    files.emplace_back(first).to = spec.node_column("to", place);
  return files;
}

inline dhnet::NodeFile parse_node_file(std::string_view flag, const std::string& text) {
  const Spec spec(flag, text, "id type name header");
  return {spec.path, spec.node_column("id"), spec["name"], spec.header(), spec["type"]};
}

inline dhnet::AttributeFile parse_attribute_file(const std::string& text) {
  const Spec spec("--describe", text, "id type columns categories split header");
  return {spec.path,     spec.node_column("id"), spec.list("columns"), spec.list("categories"),
          spec["split"], spec.header(),          spec["type"]};
}

struct LabelSpec {
  std::string path;
  std::string column{};
  std::string network{};
};

/// FILE[,community=COLUMN][,network=NAME]. The path may hold anything else.
inline LabelSpec parse_label_file(const std::string& text) {
  LabelSpec spec{text};
  const auto take = [&](const std::string& key, std::string& value) {
    for (std::string* part : {&spec.path, &spec.column}) {
      const std::string whole = *part;
      const auto sides = split(whole, key);
      if (sides.size() != 2) continue;
      *part = sides[0];
      value = sides[1];
      return;
    }
  };
  take(",community=", spec.column);
  take(",network=", spec.network);
  return spec;
}

/// NAME=NUMBER.
template <class Number>
std::pair<std::string, Number> parse_assignment(const std::string& text, std::string_view usage) {
  const std::size_t equals = text.rfind('=');
  const auto number = equals == std::string_view::npos
                          ? std::nullopt
                          : common::parse<Number>(text.substr(equals + 1));
  if (!number) fail(usage, ", got ", quote(text));
  return {text.substr(0, equals), *number};
}

inline dhnet::RelationWeights parse_relation_weights(const std::vector<std::string>& texts) {
  dhnet::RelationWeights weights;
  for (const std::string& text : texts) {
    const auto [entry, added] =
        weights.insert(parse_assignment<double>(text, "--relation-weight needs RELATION=NUMBER"));
    if (!added) fail("--relation-weight is given twice for ", quote(entry->first));
  }
  return weights;
}

inline std::vector<dhnet::MinDegree> parse_min_degrees(const std::vector<std::string>& texts) {
  constexpr std::string_view usage =
      "--min-degree needs TYPE:RELATION=N, such as user:user-business=20";
  std::vector<dhnet::MinDegree> rules;
  for (const std::string& text : texts) {
    const auto [name, degree] = parse_assignment<std::size_t>(text, usage);
    const std::size_t colon = name.find(':');
    if (colon == std::string::npos) fail(usage, ", got ", quote(text));
    rules.push_back({name.substr(0, colon), name.substr(colon + 1), degree});
  }
  return rules;
}

}  // namespace cli
