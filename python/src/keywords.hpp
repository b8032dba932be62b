#pragma once

// From Python's keywords, which are the command's flags, to the library's options.

#include <pybind11/stl.h>

#include <dhnet/job/words.hpp>
#include <string>

namespace native {

namespace py = pybind11;
using dhnet::detail::fail;

class Keywords {
 public:
  explicit Keywords(const py::handle& given) : given_(given.cast<py::dict>()) {}

  /// None leaves the default.
  template <class Value>
  void set(const char* name, Value& target) const {
    if (!given_.contains(name) || given_[name].is_none()) return;
    try {
      target = given_[name].cast<Value>();
    } catch (const py::cast_error&) {
      fail(name, " cannot be ", std::string(py::repr(given_[name])));
    }
  }

  template <class Target, class Value = Target>
  void choose(const char* name, Target& target) const {
    if (!text(name).empty()) target = dhnet::from_word<Value>(text(name), name);
  }

  template <class Value>
  [[nodiscard]] Value get(const char* name) const {
    Value value{};
    set(name, value);
    return value;
  }

  [[nodiscard]] std::string text(const char* name) const {
    return given_.contains(name) && !given_[name].is_none() ? std::string(py::str(given_[name]))
                                                            : "";
  }

 private:
  py::dict given_;
};

inline dhnet::ReadOptions read_options(const Keywords& given) {
  dhnet::ReadOptions options;
  if (!given.text("snapshot").empty()) options.snapshot = given.text("snapshot");
  options.since = given.text("since");
  options.until = given.text("until");
  given.set("directed", options.directed);
  given.set("undirected", options.undirected);
  given.choose("untimed", options.untimed);
  given.choose("date_order", options.date_order);
  given.choose("decimal", options.decimal);
  given.choose("time_numbers", options.time_numbers);
  given.choose<std::optional<char>, char>("separator", options.text.separator);
  given.choose("encoding", options.text.encoding);
  if (given.get<bool>("literal_ids") && given.get<bool>("clean_ids"))
    fail("literal_ids and clean_ids cannot be combined");
  if (given.get<bool>("literal_ids")) options.text.ids = dhnet::Ids::literal;
  if (given.get<bool>("clean_ids")) options.text.ids = dhnet::Ids::clean;
  return options;
}

inline dhnet::EdgeFile edge_file(const Keywords& given) {
  dhnet::EdgeFile file{given.text("path"),
                       {given.text("source_type"), given.text("source")},
                       {given.text("target_type"), given.text("target")},
                       given.text("time"),
                       given.text("weight"),
                       given.text("relation"),
                       given.text("split")};
  given.set("header", file.header);
  given.choose("format", file.format);
  file.type = given.text("type");
  return file;
}

inline dhnet::Options search_options(const Keywords& given) {
  dhnet::Options options;
  given.choose("algorithm", options.algorithm);
  given.choose("storage", options.storage);
  given.choose("instructions", options.instructions);
  given.set("restarts", options.restarts);
  given.set("iterations", options.iterations);
  given.set("seed", options.seed);
  given.set("threads", options.threads);
  given.set("resolution", options.resolution);
  given.set("relation_weight", options.relation_weights);
  given.set("communities", options.communities);
  given.set("learn_weights", options.learn_weights);
  given.set("stability", options.stability);
  given.set("significance", options.significance);
  given.set("min_size", options.min_size);
  given.set("time_limit", options.time_limit);
  return options;
}

}  // namespace native
