#pragma once

// From Python's keywords, which are the command's flags, to the library's options.

#include <pybind11/stl.h>

#include <dhnet/json.hpp>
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

  [[nodiscard]] std::vector<Keywords> each(const char* name) const {
    std::vector<Keywords> all;
    for (const py::handle item : given_[name]) all.emplace_back(item);
    return all;
  }

  [[nodiscard]] std::string text(const char* name) const {
    return given_.contains(name) && !given_[name].is_none() ? std::string(py::str(given_[name]))
                                                            : "";
  }

 private:
  py::dict given_;
};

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
  file.name = given.text("name");
  file.at = given.text("at");
  file.start = given.text("start");
  file.end = given.text("end");
  file.network = given.text("network");
  return file;
}

inline dhnet::NodeFile node_file(const Keywords& given) {
  dhnet::NodeFile file{
      given.text("path"), {given.text("id_type"), given.text("id")}, given.text("name")};
  given.set("header", file.header);
  file.type = given.text("type");
  return file;
}

inline dhnet::AttributeFile attribute_file(const Keywords& given) {
  const dhnet::NodeFile nodes = node_file(given);
  return {nodes.path,
          nodes.id,
          given.get<std::vector<std::string>>("columns"),
          given.get<std::vector<std::string>>("categories"),
          given.text("split"),
          nodes.header,
          nodes.type};
}

inline std::vector<dhnet::MinDegree> min_degrees(const Keywords& given) {
  std::vector<dhnet::MinDegree> rules;
  for (const Keywords& rule : given.each("min_degree"))
    rules.push_back({rule.text("type"), rule.text("relation"), rule.get<std::size_t>("degree")});
  return rules;
}

inline dhnet::ReadOptions read_options(const Keywords& given) {
  dhnet::ReadOptions options;
  for (const Keywords& table : given.each("tables")) options.tables.push_back(edge_file(table));
  for (const Keywords& list : given.each("nodes")) options.nodes.push_back(node_file(list));
  for (const Keywords& list : given.each("names")) options.names.push_back(node_file(list));
  for (const Keywords& list : given.each("describe"))
    options.describe.push_back(attribute_file(list));
  given.set("parts", options.text.parts);
  options.min_degree = min_degrees(given);
  given.set("signed", options.signed_weights);
  given.set("binary", options.binary);
  given.set("threads", options.threads);
  if (!given.text("snapshot").empty()) options.snapshot = given.text("snapshot");
  if (!given.text("time_zone").empty()) options.time_zone = given.text("time_zone");
  given.set("needs_times", options.needs_times);
  options.since = given.text("since");
  options.until = given.text("until");
  given.set("directed", options.directed);
  given.set("undirected", options.undirected);
  given.choose("untimed", options.untimed);
  given.choose("date_order", options.date_order);
  given.choose("decimal", options.decimal);
  given.choose("time_numbers", options.time_numbers);
  given.choose<std::optional<char>, char>("separator", options.text.separator);
  options.text.encoding = given.text("encoding");
  if (given.get<bool>("literal_ids") && given.get<bool>("clean_ids"))
    fail("literal_ids and clean_ids cannot be combined");
  if (given.get<bool>("literal_ids")) options.text.ids = dhnet::Ids::literal;
  if (given.get<bool>("clean_ids")) options.text.ids = dhnet::Ids::clean;
  return options;
}

inline dhnet::Job job_of(const Keywords& given) {
  dhnet::Job job;
  dhnet::Options& options = job.search;
  given.choose("algorithm", options.algorithm);
  given.choose("device", options.device);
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
  given.set("equal_weights", options.equal_weights);
  given.set("stability", options.stability);
  given.set("significance", options.significance);
  given.set("min_size", options.min_size);
  given.set("time_limit", options.time_limit);
  const auto initial = given.get<dhnet::LabelFile>("initial");
  options.initial = initial.labels;
  job.initial = initial.history;
  options.fixed = given.get<dhnet::LabelFile>("fixed").labels;
  given.choose("baseline", job.baseline);
  given.set("depth", job.depth);
  given.set("ties", job.ties);
  given.set("overlap", job.overlap);
  if (given.text("coupling") != "auto") given.set("coupling", job.coupling);
  return job;
}

inline dhnet::ProfileRange profile_range(const Keywords& given) {
  dhnet::ProfileRange range;
  given.set("lowest", range.lowest);
  given.set("highest", range.highest);
  given.set("steps", range.steps);
  return range;
}

inline dhnet::PredictionPlan prediction_plan(const Keywords& given) {
  dhnet::PredictionPlan plan{{given.text("user"), given.text("item"), given.text("category")},
                             given.text("train"),
                             given.text("test")};
  given.set("windows", plan.windows);
  plan.min_degree = min_degrees(given);
  return plan;
}

inline dhnet::Dhsbm model_of(const Keywords& given) {
  dhnet::Setting setting;
  given.set("setting", setting.number);
  given.choose("scenario", setting.scenario);
  given.set("r3", setting.r3);
  given.set("alpha", setting.alpha);
  given.set("snapshots", setting.snapshots);
  dhnet::Dhsbm model = given.text("model").empty()
                           ? dhnet::paper_model(setting)
                           : dhnet::read_model(dhnet::open_text(given.text("model")), "model");
  given.set("snapshots", model.snapshots);
  for (dhnet::Dhsbm::Type& type : model.types) given.set("change", type.change);
  return model;
}

}  // namespace native
