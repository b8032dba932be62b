#pragma once

// A block model from JSON, as docs/study.md describes it.

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "dhnet/detail/fail.hpp"
#include "dhnet/io/source.hpp"
#include "dhnet/simulate/dhsbm.hpp"

namespace dhnet::detail {

class ModelReader {
 public:
  Dhsbm read(const std::string& path, const ByteSource& source) {
    std::string text;
    std::array<char, 4096> piece{};
    while (const std::size_t size = source(piece.data(), piece.size()))
      text.append(piece.data(), size);
    try {
      read_model(Json::parse(text));
    } catch (const Json::exception& error) {
      const std::string_view message = error.what();
      fail(input_name(path), place_, ": ", message.substr(message.find(' ') + 1));
    } catch (const Error& error) {
      fail(input_name(path), place_, ": ", error.what());
    }
    return model_;
  }

 private:
  using Json = nlohmann::ordered_json;

  static void require_keys(const Json& object, const std::string& keys) {
    if (!object.is_object()) fail("expected an object with the keys ", keys);
    for (const auto& item : object.items()) {
      if (!is_among(item.key(), keys))
        fail("unknown key ", quote(item.key()), "; the keys are ", keys);
    }
  }

  static int count_in(const Json& object, const char* key, int most) {
    const auto value = object.at(key).get<double>();
    if (value < 1 || value > most || value != std::floor(value))
      fail(key, " must be a whole number from 1 to ", most, ", got ", value);
    return static_cast<int>(value);
  }

  void read_model(const Json& json) {
    require_keys(json, "communities snapshots types blocks change");
    communities_ = count_in(json, "communities", 10'000);
    model_.snapshots = count_in(json, "snapshots", 1'000'000);
    const Json& blocks = json.at("blocks");
    for (const Json& type : json.at("types")) {
      place_ = concat(", type ", model_.types.size() + 1);
      require_keys(type, "name nodes shares heterogeneity change");
      const std::vector<double> equal(static_cast<std::size_t>(communities_), 1.0 / communities_);
      model_.types.push_back({type.at("name").get<std::string>(),
                              static_cast<NodeId>(count_in(type, "nodes", max_nodes)),
                              type.value("shares", equal), type.value("heterogeneity", 0.0),
                              type.value("change", json.value("change", 0.0))});
    }
    for (const Json& block : blocks) {
      place_ = concat(", block ", model_.blocks.size() + 1);
      require_keys(block, "from to theta alpha timed");
      model_.blocks.push_back({type_named(block.at("from")), type_named(block.at("to")),
                               read_theta(block.at("theta")), block.value("alpha", 0.0),
                               block.value("timed", true)});
    }
  }

  [[nodiscard]] TypeId type_named(const Json& name) const {
    for (TypeId type = 0; type < model_.types.size(); ++type) {
      if (model_.types[type].name == name.get<std::string>()) return type;
    }
    fail("there is no type ", name.dump());
  }

  /// Rows of numbers, or {"inside": p, "between": q}.
  [[nodiscard]] Eigen::MatrixXd read_matrix(const Json& json) const {
    if (json.is_object()) {
      require_keys(json, "inside between");
      return planted_theta(communities_, json.at("inside").get<double>(),
                           json.at("between").get<double>())(0);
    }
    const auto rows = json.get<std::vector<std::vector<double>>>();
    Eigen::MatrixXd matrix(communities_, communities_);
    const auto fits = [&](const auto& list) { return std::ssize(list) == communities_; };
    if (!fits(rows) || !std::all_of(rows.begin(), rows.end(), fits))
      fail("theta must be ", communities_, " x ", communities_);
    Eigen::Index index = 0;
    for (const auto& row : rows)
      matrix.row(index++) = Eigen::RowVectorXd::Map(row.data(), communities_);
    return matrix;
  }

  /// One matrix, or a list of them at equal steps from t = 0 to 1, joined by straight lines.
  [[nodiscard]] std::function<Eigen::MatrixXd(double)> read_theta(const Json& json) const {
    const bool single = !json.is_array() || (json.at(0).is_array() && json.at(0).at(0).is_number());
    std::vector<Eigen::MatrixXd> knots;
    for (const Json& knot : single ? Json::array({json}) : json) knots.push_back(read_matrix(knot));
    return [knots](double t) -> Eigen::MatrixXd {
      const double position = t * static_cast<double>(knots.size() - 1);
      const auto left = static_cast<std::size_t>(position);
      if (left + 1 >= knots.size()) return knots.back();
      return knots[left] + (position - std::floor(position)) * (knots[left + 1] - knots[left]);
    };
  }

  Dhsbm model_;
  int communities_ = 1;
  std::string place_;
};

}  // namespace dhnet::detail
