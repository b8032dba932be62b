#pragma once

// A network that has been read, and the jobs that can be run on it.

#include <dhnet/json.hpp>
#include <dhnet/report.hpp>
#include <sstream>

#include "arrays.hpp"
#include "frames.hpp"
#include "keywords.hpp"

namespace native {

/// Only findings about communities have a `top`.
template <class Findings, class... Top>
std::string summary_of(const Findings& findings, Top... top) {
  std::ostringstream summary;
  dhnet::write_summary(summary, findings, top...);
  return summary.str();
}

/// Nothing for a name such as 007.
inline std::optional<std::int64_t> integer_in(std::string_view name) {
  const bool padded = (name.size() > 1 && name[0] == '0') || name.starts_with("-0");
  return padded ? std::nullopt : dhnet::detail::parse<std::int64_t>(name);
}

struct Input {
  std::shared_ptr<dhnet::Dataset> data;
  dhnet::TextOptions text;
  std::set<std::string> integer_types;
  std::vector<Sightings::Found> sightings;

  static Task read(const py::dict& keywords, const std::vector<Frame>& frames) {
    dhnet::ReadOptions asked = read_options(Keywords(keywords));
    if (const auto answer = Keywords(keywords).get<std::optional<dhnet::SavedAnswer>>("answer"))
      asked = dhnet::reading_for(*answer, std::move(asked));
    dhnet::Device device = dhnet::Device::cpu;
    Keywords(keywords).choose("device", device);
    return Task([options = std::move(asked), frames, device](Channel& channel) mutable {
      dhnet::require_device(device);
      Input input{{}, options.text, {}, {}};
      Sightings seen;
      connect(options.text, frames, channel, seen);
      input.data = std::make_shared<dhnet::Dataset>(dhnet::read_network(options));
      input.sightings = seen.in(input.data->network);
      input.integer_types = std::move(seen.integer_types);
      return input;
    });
  }

  [[nodiscard]] Task read_labels(const std::string& path, const std::vector<Frame>& frames,
                                 const std::string& column, const std::string& network,
                                 bool by_snapshot, bool all, bool overlapping, bool skip_noise,
                                 bool fixed) const {
    using Needed = dhnet::LabelOptions::Needed;
    return Task([=, read = data, options = text](Channel& channel) mutable {
      options.separator.reset();
      Sightings unused;
      connect(options, frames, channel, unused);
      return dhnet::read_labels(
          path, read->network, options,
          {column, by_snapshot ? &read->timeline : nullptr, all ? Needed::all : Needed::some,
           network, overlapping, skip_noise, fixed});
    });
  }

  /// `name` is the command's. The warnings of its findings are those that are new.
  [[nodiscard]] Task run(const std::string& name, const py::dict& keywords) const {
    const Keywords given(keywords);
    dhnet::Job job = job_of(given);
    const auto start = [&](const auto& work) {
      return Task([=, read = data](Channel& channel) mutable {
        job.search.cancel = &channel.cancelled;
        job.search.progress = [&](const dhnet::Progress& progress) { channel.report(progress); };
        dhnet::Dataset own = *read;
        own.warnings.clear();
        return work(std::move(own), job);
      });
    };
    if (name == "profile")
      return start([range = profile_range(given)](dhnet::Dataset own, const dhnet::Job& asked) {
        return dhnet::findings_json(dhnet::run_profile(std::move(own), range, asked)).dump();
      });
    if (name == "predict")
      return start([plan = prediction_plan(given)](dhnet::Dataset own, const dhnet::Job& asked) {
        const dhnet::PredictionFindings found = dhnet::run_predict(std::move(own), plan, asked);
        return std::pair(dhnet::findings_json(found).dump(), summary_of(found));
      });
    return start([name, labels = given.get<dhnet::LabelFile>("labels"),
                  truth = given.get<dhnet::LabelFile>("truth")](dhnet::Dataset own,
                                                                const dhnet::Job& asked) {
      return std::make_shared<dhnet::Findings>(
          name == "detect"  ? dhnet::run_detect(std::move(own), asked)
          : name == "track" ? dhnet::run_track(std::move(own), asked)
                            : dhnet::run_score(std::move(own), labels, truth, asked));
    });
  }

  /// Each type's name and size, and whether a column of integers gave it ids.
  [[nodiscard]] py::list types() const {
    py::list all;
    for (dhnet::TypeId type = 0; type < data->network.type_count(); ++type) {
      const std::string& name = data->network.type_name(type);
      all.append(
          py::make_tuple(name, data->network.node_count(type), integer_types.contains(name)));
    }
    return all;
  }

  /// The ids of some nodes as text, or their display names. With `integers`, an id that spells one
  /// comes as one.
  [[nodiscard]] py::list names(const py::buffer& nodes, bool display, bool integers) const {
    const py::buffer_info array = nodes.request();
    py::list all;
    for (const std::int64_t given : view<std::int64_t>(array)) {
      const auto node = static_cast<dhnet::NodeId>(given);
      const std::string name =
          display ? data->names.of(data->network, node) : data->network.node_name(node);
      const auto number = integers ? integer_in(name) : std::nullopt;
      all.append(number ? py::cast(*number) : py::str(name));
    }
    return all;
  }

  /// The ids of all nodes, if all came as integers.
  [[nodiscard]] std::optional<py::object> integers() const {
    const dhnet::Network& network = data->network;
    std::vector<std::int64_t> all;
    for (dhnet::TypeId type = 0; type < network.type_count(); ++type) {
      if (!integer_types.contains(network.type_name(type))) return std::nullopt;
    }
    for (dhnet::NodeId node = 0; node < network.node_count(); ++node) {
      const auto number = integer_in(network.node_name(node));
      if (!number) return std::nullopt;
      all.push_back(*number);
    }
    return to_array(all);
  }

  /// For each frame and column, the nodes that it named and the rows in which it did.
  py::list take_sightings() {
    py::list all;
    for (const Sightings::Found& found : std::exchange(sightings, {}))
      all.append(py::make_tuple(found.column, to_array(found.nodes), to_array(found.rows)));
    return all;
  }

  /// For snapshots that count from 0.
  void name_snapshots(const std::vector<std::string>& labels) const {
    for (auto& [snapshot, entry] : data->timeline.snapshots)
      entry.label = labels.at(static_cast<std::size_t>(snapshot));
  }
};

}  // namespace native
