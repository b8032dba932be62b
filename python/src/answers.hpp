#pragma once

// Saved answers, and the newcomers that they place.

#include "findings.hpp"

namespace native {

inline Task answer_of(const Found& found) {
  return Task([=](Channel&) { return dhnet::answer_of(*found); });
}

inline Task load_answer(const std::string& path) {
  return Task([=](Channel&) { return dhnet::read_answer(dhnet::open_maybe_gzip(path), path); });
}

inline Task save_answer(const dhnet::SavedAnswer& answer, const std::string& path) {
  return Task([=](Channel&) {
    dhnet::save(path, answer);
    return path;
  });
}

inline std::string saved_unit(const std::string& path) {
  dhnet::ByteSource source = dhnet::open_maybe_gzip(path);
  return dhnet::saved_snapshot_unit(source);
}

/// A pickle holds the file, so it opens in every later release as that does.
inline py::bytes answer_bytes(const dhnet::SavedAnswer& answer) {
  std::ostringstream out;
  dhnet::write_answer(out, answer);
  return out.str();
}

inline dhnet::SavedAnswer answer_from(const std::string& bytes) {
  return dhnet::read_answer(dhnet::open_text(bytes), "the pickle");
}

/// Its nodes, as a network that has been read.
inline Input known_nodes(const dhnet::SavedAnswer& answer) {
  return {std::make_shared<dhnet::Dataset>(dhnet::Dataset{answer.nodes()}), {}, {}, {}};
}

inline Task assign(const dhnet::SavedAnswer& answer, const Input& input) {
  return Task([answer, read = input.data](Channel&) {
    dhnet::Dataset data = *read;
    data.warnings.clear();
    return dhnet::run_assign(answer, std::move(data));
  });
}

/// The columns of the table of newcomers, and the new warnings.
inline py::tuple placement_parts(const dhnet::AssignFindings& found) {
  using dhnet::Placement;
  const auto column = [&](const auto& get) { return to_array(found.placements, get); };
  const auto share = [&](double dhnet::Tie::*part) {
    return column([&](const Placement& own) {
      return own.community == dhnet::unlabelled ? std::nan("") : own.tie.*part;
    });
  };
  return py::make_tuple(
      py::dict("node"_a = column(std::mem_fn(&Placement::node)),
               "community"_a = column([](const Placement& own) { return code_of(own.community); }),
               "links"_a = column(std::mem_fn(&Placement::links)),
               "share"_a = share(&dhnet::Tie::share),
               "second"_a = column([](const Placement& own) { return code_of(own.tie.second); }),
               "second_share"_a = share(&dhnet::Tie::second_share)),
      found.data.warnings);
}

}  // namespace native
