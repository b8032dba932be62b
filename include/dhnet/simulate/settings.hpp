#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "dhnet/simulate/dhsbm.hpp"

namespace dhnet {

/// The paper's scenarios. Only the edges between the two types have structure, except as noted.
enum class Scenario {
  dense,       ///< Scenario 1: θ = (0.5, 0.6, 0.3).
  sparse,      ///< Scenario 2: θ = (0.1, 0.2, 0.05).
  dense_weak,  ///< Scenario S1: as 1, with weak structure (r1 = 0.05) within type 1.
  sparse_weak  ///< Scenario S2: as 2, with the same.
};

/// One of the paper's simulations: 300 and 150 nodes in three communities.
struct Setting {
  /// 1: Θ is constant. 2: communities come and go. 3: as 2, and edges persist.
  int number = 1;
  /// See Scenario.
  Scenario scenario = Scenario::dense;
  /// What a shared community adds to θ between the types. Unset: 0.1 in Setting 1. In the others
  /// it is the peak of r31(t), r32(t) and r33(t), and unset 0.08.
  std::optional<double> r3{};
  /// S. Unset: 20, 60 or 100, by the setting.
  std::optional<int> snapshots{};
  /// α. Unset: 0.4 in Setting 3, and otherwise 0.
  std::optional<double> alpha{};
};

/// The model of a setting. The curves of Settings 2 and 3 are ours, fitted to the paper's text:
/// r31 = r3 cos²(πt), r32 = r3 sin²(πt), and r33 = r3 sin²(π min(t, ½)).
inline Dhsbm paper_model(const Setting& setting) {
  if (setting.number < 1 || setting.number > 3)
    detail::fail("the setting must be 1, 2 or 3, got ", setting.number);
  const bool dense =
      setting.scenario == Scenario::dense || setting.scenario == Scenario::dense_weak;
  const bool weak =
      setting.scenario == Scenario::dense_weak || setting.scenario == Scenario::sparse_weak;
  const bool constant = setting.number == 1;
  const double r3 = setting.r3.value_or(constant ? 0.1 : 0.08);
  const double alpha = setting.alpha.value_or(setting.number == 3 ? 0.4 : 0);
  const auto between = [=](double t) {
    const auto wave = [](double x) { return std::pow(std::sin(std::numbers::pi * x), 2); };
    Eigen::MatrixXd theta = Eigen::MatrixXd::Constant(3, 3, dense ? 0.3 : 0.05);
    theta(0, 0) += r3 * (constant ? 1 : 1 - wave(t));
    theta(1, 1) += r3 * (constant ? 1 : wave(t));
    theta(2, 2) += r3 * (constant ? 1 : wave(std::min(t, 0.5)));
    return theta;
  };
  const double theta1 = dense ? 0.5 : 0.1;
  const double theta2 = dense ? 0.6 : 0.2;
  const std::vector<double> thirds(3, 1.0 / 3);
  return {{{"type1", 300, thirds}, {"type2", 150, thirds}},
          {{0, 0, planted_theta(3, theta1 + (weak ? 0.05 : 0), theta1), alpha},
           {1, 1, planted_theta(3, theta2, theta2), alpha},
           {0, 1, between, alpha}},
          setting.snapshots.value_or(40 * setting.number - 20)};
}

}  // namespace dhnet
