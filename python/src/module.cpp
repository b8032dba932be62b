// The native part of the Python package: the library's jobs, on plain buffers and dictionaries.

#include <dhnet/analysis/overlap_agreement.hpp>
#include <dhnet/version.hpp>

#include "answers.hpp"
#include "cells.hpp"
#include "cli/command.hpp"

namespace native {
namespace {

/// Each array has a node, a snapshot or -1, and a community for each row in turn.
py::dict compare(const py::buffer& labels, const py::buffer& truth, bool overlapping) {
  const auto history = [](const py::buffer_info& array) {
    const std::span<const std::int64_t> cells = view<std::int64_t>(array);
    dhnet::History entries;
    for (std::size_t at = 0; at + 2 < cells.size(); at += 3) {
      entries.push_back({static_cast<dhnet::NodeId>(cells[at]),
                         cells[at + 1] < 0 ? std::nullopt : std::optional(cells[at + 1]),
                         static_cast<dhnet::Community>(cells[at + 2])});
    }
    return entries;
  };
  const auto rows = [&](const py::buffer& array) {
    dhnet::Affiliations all;
    for (const dhnet::Membership& entry : history(array.request()))
      all.push_back({entry.node, entry.community});
    return all;
  };
  const dhnet::HistoryAgreement found =
      overlapping ? dhnet::HistoryAgreement{dhnet::compare_overlaps(rows(labels), rows(truth))}
                  : dhnet::compare_histories(history(labels.request()), history(truth.request()));
  py::dict result("compared"_a = found.pooled.nodes, "nmi"_a = found.pooled.nmi,
                  "ari"_a = found.pooled.ari,
                  "misclassification"_a = found.pooled.misclassification);
  if (found.by_snapshot.empty()) return result;
  return py::dict(**result, "mean_nmi"_a = found.mean_nmi, "precision"_a = found.precision,
                  "recall"_a = found.recall, "f1"_a = found.f1);
}

Task simulate(const py::dict& keywords) {
  const Keywords given(keywords);
  std::uint64_t seed = 1;
  given.set("seed", seed);
  return Task([model = model_of(given), seed](Channel& channel) mutable {
    // Each block asks for Θ before each snapshot.
    for (dhnet::Dhsbm::Block& block : model.blocks) {
      block.theta = [theta = block.theta, &channel](double time) {
        channel.check();
        return theta(time);
      };
    }
    return dhnet::run_simulate(model, seed);
  });
}

/// Each layer's types, snapshot and ends, each type's name and size, and the truth.
py::dict drawn_tables(const dhnet::SimulationFindings& drawn) {
  py::list layers;
  for (const dhnet::Relation& relation : drawn.network.relations()) {
    const dhnet::RelationKind& kind = relation.kind();
    for (const dhnet::Layer& layer : relation.layers()) {
      layers.append(
          py::make_tuple(kind.source_type, kind.target_type, kind.timed ? layer.snapshot() : -1,
                         to_array(layer.edges(), [](dhnet::Edge edge) { return edge.source; }),
                         to_array(layer.edges(), [](dhnet::Edge edge) { return edge.target; })));
    }
  }
  py::list types;
  for (dhnet::TypeId type = 0; type < drawn.network.type_count(); ++type)
    types.append(py::make_tuple(drawn.network.type_name(type), drawn.network.node_count(type)));
  return py::dict(
      "layers"_a = layers, "types"_a = types, "truth"_a = to_array(drawn.truth),
      "history"_a = to_array(drawn.history, [](const auto& entry) { return entry.community; }),
      "json"_a = dhnet::findings_json(drawn).dump());
}

bool is_time(const std::string& text) {
  return dhnet::detail::parse<double>(text) || dhnet::detail::DateParser::parse(text);
}

/// All that the command does, with its exit status.
int command(std::vector<std::string> words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  return cli::run_command(pointers);
}

void bind_findings(py::module_& module) {
  py::class_<dhnet::Findings, Found>(module, "Findings")
      .def_property(
          "warnings", [](const dhnet::Findings& found) { return found.data.warnings; },
          [](dhnet::Findings& found, std::vector<std::string> all) {
            found.data.warnings = std::move(all);
          })
      .def("json",
           [](const Found& found, std::size_t top) {
             return Task([=](Channel&) { return dhnet::findings_json(*found, top).dump(); });
           })
      .def("summary",
           [](const Found& found, std::size_t top) {
             return Task([=](Channel&) { return summary_of(*found, top); });
           })
      .def("node_columns", node_columns)
      .def("community_tests", community_tests)
      .def("overlap_columns", overlap_columns)
      .def("strengths", strengths)
      .def("history_tables", history_tables)
      .def("activity_columns", activity_columns)
      .def("snapshot_names", snapshot_names)
      .def("traits", traits)
      .def("leaders", leaders)
      .def("flows", flows)
      .def("write", write)
      .def("answer", answer_of)
      .def("interest_model", interest_model);
  py::class_<dhnet::StrengthMatrix>(module, "Strengths").def("parts", matrix_parts);
  py::class_<dhnet::InterestModel>(module, "InterestModel")
      .def("predict",
           [](const dhnet::InterestModel& model, const std::vector<dhnet::NodeId>& friends,
              double community, double naive, double global) {
             const Eigen::VectorXd shares = model.predict(friends, {community, naive, global});
             return std::vector<double>(shares.begin(), shares.end());
           });
}

void bind_answers(py::module_& module) {
  py::class_<dhnet::SavedAnswer>(module, "Answer")
      .def_static("load", load_answer)
      .def_static("from_bytes", answer_from)
      .def("to_bytes", answer_bytes)
      .def("save", save_answer)
      .def("assign", assign)
      .def("nodes", known_nodes)
      .def("labels", [](const dhnet::SavedAnswer& answer) { return to_array(answer.labels()); })
      .def("directed",
           [](const dhnet::SavedAnswer& answer) { return dhnet::reading_for(answer, {}).directed; })
      .def("unit", [](const dhnet::SavedAnswer& answer) {
        const auto& reading = answer.known().reading;
        return reading.contains("snapshot") ? reading.at("snapshot") : "";
      });
  py::class_<dhnet::AssignFindings>(module, "Placements").def("parts", placement_parts);
  module.def("saved_unit", saved_unit);
}

void bind(py::module_& module) {
  module.attr("version") = std::string(dhnet::version);
  py::class_<Task>(module, "Task")
      .def("done", &Task::done)
      .def("result", &Task::result)
      .def("poll", [](const Task& task) { return task.channel().poll(); })
      .def("cancel", [](const Task& task) { task.channel().cancel(); })
      .def("supply_numbers", supply_numbers)
      .def("supply_times", supply_times)
      .def("supply_coded", supply_coded)
      .def("supply_lists", supply_lists)
      .def("supply_stream", supply_stream)
      .def("zoned_times", zoned_times)
      .def("supply_strings", supply_strings);
  py::class_<dhnet::LabelFile>(module, "Labels")
      .def_readonly("warnings", &dhnet::LabelFile::warnings);
  py::class_<Input>(module, "Input")
      .def_static("read", &Input::read)
      .def("read_labels", &Input::read_labels)
      .def("run", &Input::run)
      .def("types", &Input::types)
      .def("names", &Input::names)
      .def("integers", &Input::integers)
      .def("take_sightings", &Input::take_sightings)
      .def("name_snapshots", &Input::name_snapshots)
      .def("unit", [](const Input& input) { return input.data->timeline.unit; })
      .def("warnings", [](const Input& input) { return input.data->warnings; });
  bind_findings(module);
  bind_answers(module);
  py::class_<dhnet::SimulationFindings>(module, "Drawn").def("tables", drawn_tables);
  module.def("compare", compare);
  module.def("simulate", simulate);
  module.def("is_time", is_time);
  module.def("parts_of", [](const std::string& path) { return dhnet::parts_of(path); });
  module.def("command", command);
  module.def("selects", dhnet::detail::selects);
}

}  // namespace
}  // namespace native

// dhnet::Error is a std::invalid_argument, which reaches Python as ValueError.
PYBIND11_MODULE(_native, module) {  // NOLINT(readability-identifier-naming): the macro's own names.
  native::bind(module);
}
