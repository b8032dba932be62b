// The native part of the Python package: the library's functions, on plain arrays and dictionaries.

#include <chrono>
#include <dhnet/analysis.hpp>
#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/json.hpp>
#include <dhnet/simulate.hpp>
#include <dhnet/track.hpp>
#include <dhnet/version.hpp>
#include <future>
#include <map>
#include <sstream>

#include "frame.hpp"
#include "keywords.hpp"

namespace native {
namespace {

using namespace pybind11::literals;
using Cancel = std::atomic<bool>;
using Frames = std::map<std::string, Frame>;

/// Runs work(cancel) on another thread without the GIL, while this one watches for Ctrl-C.
void interruptibly(const std::function<void(const Cancel&)>& work) {
  Cancel cancel = false;
  std::future<void> done = std::async(std::launch::async, work, std::cref(cancel));
  const auto finished = [&] {
    const py::gil_scoped_release released;
    return done.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
  };
  while (!finished()) cancel = cancel || PyErr_CheckSignals() != 0;
  if (cancel) throw py::error_already_set();
  done.get();
}

Frames to_frames(const py::dict& given) {
  Frames frames;
  for (const auto& [name, columns] : given) frames.emplace(py::str(name), Frame(columns));
  return frames;
}

/// A path is that of a frame if there is one so called, and otherwise of a file.
void connect(dhnet::TextOptions& text, const Frames& frames, const Cancel& cancel) {
  text.parse_xml = dhnet::parse_with_expat;
  text.open = [&](const std::string& path) -> dhnet::ByteSource {
    const dhnet::ByteSource source =
        frames.contains(path) ? frames.at(path).open() : dhnet::open_maybe_gzip(path);
    return [source, &cancel](char* buffer, std::size_t size) {
      if (cancel) fail("interrupted");
      return source(buffer, size);
    };
  };
}

template <class Items, class Get>
auto to_array(const Items& items, const Get& get) {
  py::array_t<decltype(get(items[0]))> array(std::ssize(items));
  std::transform(items.begin(), items.end(), array.mutable_data(), get);
  return array;
}

/// `unlabelled` becomes -1.
std::int64_t code_of(dhnet::Community label) {
  return label == dhnet::unlabelled ? -1 : std::int64_t{label};
}

class Data {
 public:
  Data(const py::list& tables, const std::vector<std::string>& nodes, const py::dict& frames,
       const py::dict& keywords) {
    const Keywords given(keywords);
    dhnet::ReadOptions options = read_options(given);
    given.set("threads", options.threads);
    for (const py::handle table : tables) options.tables.push_back(edge_file(Keywords(table)));
    for (const std::string& path : nodes) options.nodes.push_back({path});
    for (const auto& [type, relation, degree] :
         given.get<std::vector<std::tuple<std::string, std::string, std::size_t>>>("min_degree"))
      options.min_degree.push_back({type, relation, degree});
    given.set("binary", options.binary);
    const Frames sources = to_frames(frames);
    ids_ = options.text.ids;
    interruptibly([&](const Cancel& cancel) {
      connect(options.text, sources, cancel);
      data_ = dhnet::read_network(options);
    });
  }

  [[nodiscard]] std::vector<std::string> warnings() const { return data_.warnings; }

  /// Each type's name and the names of its nodes.
  [[nodiscard]] py::list types() const {
    const dhnet::Network& network = data_.network;
    py::list all;
    for (dhnet::TypeId type = 0; type < network.type_count(); ++type) {
      py::list names;
      for (dhnet::NodeId index = 0; index < network.node_count(type); ++index)
        names.append(network.node_name(network.first_node(type) + index));
      all.append(py::make_tuple(network.type_name(type), names));
    }
    return all;
  }

  /// Reads labels, keeps them under a name, and returns the warnings.
  std::vector<std::string> load_labels(const std::string& name, const std::string& path,
                                       const py::dict& frames, bool by_snapshot) {
    const Frames sources = to_frames(frames);
    dhnet::LabelFile& file = labels_[name];
    interruptibly([&](const Cancel& cancel) {
      dhnet::TextOptions text{.ids = ids_};
      connect(text, sources, cancel);
      file = dhnet::read_labels(path, data_.network, text,
                                {.timeline = by_snapshot ? &data_.timeline : nullptr});
    });
    if (file.history.empty() && std::count(file.labels.begin(), file.labels.end(),
                                           dhnet::unlabelled) == std::ssize(file.labels))
      fail(name, " labels no node of the network");
    return file.warnings;
  }

  [[nodiscard]] double modularity(const py::dict& keywords) const {
    const Keywords given(keywords);
    const dhnet::Options options = search_options(given);
    const dhnet::Objective objective{options.resolution.value_or(1), options.relation_weights};
    const dhnet::LabelFile& file = labels_.at("labels");
    if (file.history.empty()) return dhnet::modularity(data_.network, file.labels, objective);
    return dhnet::history_score(data_.network, file.history, given.get<double>("coupling"),
                                objective);
  }

  [[nodiscard]] bool has_history() const { return !labels_.at("labels").history.empty(); }

  [[nodiscard]] py::dict significance() const {
    if (has_history()) fail("significance cannot be combined with labels by snapshot");
    dhnet::Significance found;
    interruptibly([&](const Cancel&) {
      found = dhnet::test_significance(data_.network, labels_.at("labels").labels);
    });
    return tests(found);
  }

  py::dict detect(const py::dict& keywords) {
    const Keywords given(keywords);
    const dhnet::Network& network = data_.network;
    dhnet::Job job{search_options(given)};
    job.search.initial = labels_["initial"].labels;
    job.search.fixed = labels_["fixed"].labels;
    given.choose("baseline", job.baseline);
    given.set("depth", job.depth);
    given.set("ties", job.ties);
    dhnet::Findings found;
    interruptibly([&](const Cancel& cancel) {
      job.search.cancel = &cancel;
      found = dhnet::run_detect({network}, job);
    });
    const dhnet::Result& result = found.result;
    const std::vector<dhnet::Tie>& ties = found.ties;
    py::dict columns("community"_a = to_array(result.labels, code_of));
    if (result.stability) columns["stability"] = result.stability->by_node;
    if (found.hierarchy) {
      py::list paths;
      for (dhnet::NodeId node = 0; node < network.node_count(); ++node)
        paths.append(found.hierarchy->path(node));
      columns["path"] = paths;
    }
    if (job.ties) {
      columns["share"] = to_array(ties, [](const dhnet::Tie& tie) { return tie.share; });
      columns["second"] = to_array(ties, [](const dhnet::Tie& tie) { return code_of(tie.second); });
      columns["second_share"] =
          to_array(ties, [](const dhnet::Tie& tie) { return tie.second_share; });
    }
    const auto& tested = result.significance;
    return py::dict(
        "columns"_a = columns, "modularity"_a = result.modularity,
        "resolution"_a = result.objective.resolution, "relations"_a = relations(result),
        "timed_out"_a = result.timed_out, "instructions"_a = dhnet::word_of(result.instructions),
        "warnings"_a = found.data.warnings,
        "stability"_a = result.stability ? std::optional(result.stability->overall) : std::nullopt,
        "p"_a = tested ? std::optional(tested->p) : std::nullopt,
        "community_p"_a = tested ? std::optional(tested->by_community) : std::nullopt,
        "significance"_a = tested ? std::optional(tests(*tested)) : std::nullopt);
  }

  py::dict track(const py::dict& keywords) {
    const Keywords given(keywords);
    dhnet::Job job{search_options(given)};
    job.search.initial = labels_["initial"].labels;
    job.initial = labels_["initial"].history;
    if (given.text("coupling") != "auto") given.set("coupling", job.coupling);
    dhnet::Findings all;
    interruptibly([&](const Cancel& cancel) {
      job.search.cancel = &cancel;
      all = dhnet::run_track({data_.network}, job);
    });
    const dhnet::Tracking& found = all.tracking.value();
    const std::vector<dhnet::Snapshot> snapshots = data_.network.snapshots();
    std::vector<std::string> names;
    for (const dhnet::Snapshot snapshot : snapshots)
      names.push_back(data_.timeline.label(snapshot));
    const auto place = [&](std::optional<dhnet::Snapshot> snapshot) -> std::int64_t {
      return snapshot ? std::lower_bound(snapshots.begin(), snapshots.end(), *snapshot) -
                            snapshots.begin()
                      : -1;
    };
    py::list lives;
    py::list pauses;
    for (const dhnet::Life& life : all.lives) {
      lives.append(py::make_tuple(life.community, life.nodes, place(life.birth), place(life.end),
                                  life.split_from, life.merged_into));
      for (const dhnet::Life::Pause& pause : life.pauses)
        pauses.append(py::make_tuple(life.community, place(pause.last), pause.merged_into,
                                     place(pause.back), pause.split_from));
    }
    py::list evidence;
    for (const dhnet::AssessedChange& change : all.changes)
      evidence.append(py::make_tuple(change.p, change.group, change.sure));
    const dhnet::History& history = found.history;
    return py::dict(
        "nodes"_a = to_array(history, [](const auto& entry) { return std::int64_t{entry.node}; }),
        "places"_a = to_array(history, [&](const auto& entry) { return place(entry.snapshot); }),
        "communities"_a =
            to_array(history, [](const auto& entry) { return code_of(entry.community); }),
        "snapshots"_a = names, "lives"_a = lives, "pauses"_a = pauses, "evidence"_a = evidence,
        "resolution"_a = found.objective.resolution, "score"_a = found.score,
        "modularity"_a = found.modularity, "coupling"_a = found.coupling,
        "timed_out"_a = found.timed_out, "instructions"_a = dhnet::word_of(found.instructions),
        "warnings"_a = all.data.warnings);
  }

 private:
  /// Each test is a row that begins with what it is about.
  [[nodiscard]] py::dict tests(const dhnet::Significance& found) const {
    const auto row = [](const auto& subject, const dhnet::Significance::Test& test) {
      return py::make_tuple(subject, test.p, test.observed, test.expected, test.too_few_edges);
    };
    py::list relations;
    for (const dhnet::Significance::Test& test : found.by_relation)
      relations.append(row(data_.network.relation_label(relations.size()), test));
    py::list communities;
    for (const auto& [community, test] : found.community_tests)
      communities.append(row(community, test));
    return py::dict("p"_a = found.p, "observed"_a = found.pooled.observed,
                    "expected"_a = found.pooled.expected,
                    "too_few_edges"_a = found.pooled.too_few_edges, "relations"_a = relations,
                    "communities"_a = communities);
  }

  [[nodiscard]] py::list relations(const dhnet::Result& result) const {
    const dhnet::Network& network = data_.network;
    const std::vector<double> weights = dhnet::relation_weights(network, result.objective);
    py::list rows;
    for (std::size_t index = 0; index < weights.size(); ++index) {
      py::dict row("relation"_a = network.relation_label(index),
                   "edges"_a = network.relations()[index].edge_count(),
                   "weight"_a = weights[index]);
      if (result.significance) row["p"] = result.significance->by_relation[index].p;
      rows.append(row);
    }
    return rows;
  }

  dhnet::Dataset data_;
  dhnet::Ids ids_;
  std::map<std::string, dhnet::LabelFile> labels_;
};

/// Each row is a node, a snapshot or -1, and a community.
py::dict compare(const std::vector<std::array<std::int64_t, 3>>& labels,
                 const std::vector<std::array<std::int64_t, 3>>& truth) {
  const auto history = [](const auto& rows) {
    dhnet::History entries;
    for (const auto& [node, snapshot, community] : rows) {
      entries.push_back({static_cast<dhnet::NodeId>(node),
                         snapshot < 0 ? std::nullopt : std::optional(snapshot),
                         static_cast<dhnet::Community>(community)});
    }
    return entries;
  };
  const dhnet::HistoryAgreement found = dhnet::compare_histories(history(labels), history(truth));
  py::dict result("compared"_a = found.pooled.nodes, "nmi"_a = found.pooled.nmi,
                  "ari"_a = found.pooled.ari,
                  "misclassification"_a = found.pooled.misclassification);
  if (found.by_snapshot.empty()) return result;
  return py::dict(**result, "mean_nmi"_a = found.mean_nmi, "precision"_a = found.precision,
                  "recall"_a = found.recall, "f1"_a = found.f1);
}

/// The edge table and the truth, as CSV.
std::pair<std::string, std::string> simulate(const py::dict& keywords) {
  const Keywords given(keywords);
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
  const auto seed = given.get<std::uint64_t>("seed");
  std::ostringstream edges;
  std::ostringstream truth;
  interruptibly([&](const Cancel&) {
    const dhnet::WriteOptions plain{.guard_formulas = false};
    if (std::any_of(model.types.begin(), model.types.end(),
                    [](const auto& type) { return type.change != 0; })) {
      const dhnet::PlantedHistory drawn = dhnet::simulate_history(model, seed);
      dhnet::write_edges(edges, drawn.network, plain);
      dhnet::write_history(truth, drawn.network, drawn.truth, {}, plain);
    } else {
      const dhnet::Planted drawn = dhnet::simulate(model, seed);
      dhnet::write_edges(edges, drawn.network, plain);
      dhnet::write_labels(truth, drawn.network, drawn.truth, plain);
    }
  });
  return {edges.str(), truth.str()};
}

}  // namespace
}  // namespace native

// dhnet::Error is a std::invalid_argument, which reaches Python as ValueError.
PYBIND11_MODULE(_native, module) {  // NOLINT(readability-identifier-naming): the macro's own names.
  using native::Data;
  module.attr("version") = std::string(dhnet::version);
  module.attr("idle_coupling") = "--coupling has no effect, since these labels are not by snapshot";
  pybind11::class_<Data>(module, "Data")
      .def(pybind11::init<const pybind11::list&, const std::vector<std::string>&,
                          const pybind11::dict&, const pybind11::dict&>())
      .def("warnings", &Data::warnings)
      .def("types", &Data::types)
      .def("load_labels", &Data::load_labels)
      .def("modularity", &Data::modularity)
      .def("has_history", &Data::has_history)
      .def("significance", &Data::significance)
      .def("detect", &Data::detect)
      .def("track", &Data::track);
  module.def("compare", native::compare);
  module.def("simulate", native::simulate);
}
