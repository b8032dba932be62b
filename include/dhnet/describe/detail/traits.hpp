#pragma once

// What sets the members of each community apart. Values rank by how unlikely their count is. The
// ratio of the shares would favour those that two nodes have, and the count those that all have.

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "dhnet/describe/detail/roster.hpp"
#include "dhnet/describe/trait.hpp"
#include "dhnet/network/attributes.hpp"

namespace dhnet::detail {

/// The log of the chance of `hits` or more in `drawn` of `all`, of which `marked` are hits. It is
/// for more hits than expected, where the terms fall.
inline double log_surplus_chance(double hits, double drawn, double marked, double all) {
  const auto log_choose = [](double from, double count) {
    return std::lgamma(from + 1) - std::lgamma(count + 1) - std::lgamma(from - count + 1);
  };
  const double first =
      log_choose(marked, hits) + log_choose(all - marked, drawn - hits) - log_choose(all, drawn);
  double sum = 0;
  double term = 1;
  while (term > 1e-12 * sum) {
    sum += term;
    term *= (marked - hits) / (hits + 1) * (drawn - hits) / (all - marked - drawn + hits + 1);
    ++hits;
  }
  return first + std::log(sum);
}

class TraitFinder {
 public:
  TraitFinder(const Roster& roster, const NodeAttribute& attribute, std::vector<Trait>& traits)
      : roster_(roster), attribute_(attribute), traits_(traits) {}

  void add_means() {
    const auto count = static_cast<double>(attribute_.numbers.size());
    double overall = 0;
    for (const auto& entry : attribute_.numbers) overall += entry.second / count;
    std::map<Community, std::pair<std::size_t, double>> means;
    for (const auto& [node, number] : attribute_.numbers) {
      for (const Community label : labels_of(node)) {
        auto& [nodes, mean] = means[label];
        const auto part = static_cast<double>(++nodes);
        mean += number / part - mean / part;
      }
    }
    for (const auto& [label, own] : means) add(label, {}, own.first, own.second, overall);
  }

  void add_values() {
    constexpr std::size_t most_values = 5;
    constexpr double level = 0.05;
    const std::vector<std::pair<Community, std::uint32_t>> held = count_holders();
    const auto several = [](const std::vector<double>& counts) {
      return static_cast<double>(
          std::count_if(counts.begin(), counts.end(), [](double count) { return count > 1; }));
    };
    const double tests = several(described_) * several(holders_);
    for (auto at = held.begin(); at != held.end();) {
      const Community label = at->first;
      // The log of p, the value and its count.
      std::vector<std::tuple<double, std::string_view, double, double>> found;
      while (at != held.end() && at->first == label) {
        const auto end = std::upper_bound(at, held.end(), *at);
        const auto hits = static_cast<double>(end - at);
        const double marked = holders_[at->second];
        if (hits > 1 && hits * all_ > marked * described_[label])
          found.emplace_back(log_surplus_chance(hits, described_[label], marked, all_),
                             attribute_.values[at->second], hits, marked);
        at = end;
      }
      keep_least(found, most_values);
      for (const auto& [log_p, value, hits, marked] : found) {
        Trait& trait = add(label, std::string(value), static_cast<std::size_t>(hits),
                           hits / described_[label], marked / all_);
        trait.p = std::min(std::exp(log_p), 1.0);
        trait.sure = trait.p * tests < level;
      }
    }
  }

 private:
  /// The compact labels of the communities that a node is ever in.
  [[nodiscard]] std::span<const Community> labels_of(NodeId node) const {
    const std::span<const Community> labels = roster_.of_members().labels;
    const std::span<const NodeId> nodes = roster_.nodes();
    if (node >= (nodes.empty() ? labels.size() : nodes.back() + 1))
      fail("the attribute ", quote(attribute_.column), " has a node that the network has not");
    if (nodes.empty()) return labels.subspan(node, 1);
    const auto [begin, end] = std::equal_range(nodes.begin(), nodes.end(), node);
    return labels.subspan(static_cast<std::size_t>(begin - nodes.begin()),
                          static_cast<std::size_t>(end - begin));
  }

  /// Returns a label and a value for each member that has one, in order.
  std::vector<std::pair<Community, std::uint32_t>> count_holders() {
    std::vector<std::pair<Community, std::uint32_t>> held;
    described_.resize(roster_.of_members().size());
    holders_.resize(attribute_.values.size());
    NodeId last = unlabelled;
    for (const auto& [node, value] : attribute_.holders) {
      const auto is_new = static_cast<double>(std::exchange(last, node) != node);
      all_ += is_new;
      ++holders_.at(value);
      for (const Community label : labels_of(node)) {
        described_[label] += is_new;
        held.emplace_back(label, value);
      }
    }
    std::sort(held.begin(), held.end());
    return held;
  }

  Trait& add(Community label, std::optional<std::string> value, std::size_t nodes, double own,
             double overall) {
    return traits_.emplace_back(Trait{roster_.of_members().numbers[label], attribute_.type,
                                      attribute_.column, std::move(value), nodes, own, overall});
  }

  const Roster& roster_;
  const NodeAttribute& attribute_;
  std::vector<Trait>& traits_;
  /// The nodes that have any value, those of each community, and those that have each value.
  double all_ = 0;
  std::vector<double> described_;
  std::vector<double> holders_;
};

/// In order of community and then of attribute, with the clearest values first.
inline std::vector<Trait> traits_of(const Roster& roster,
                                    std::span<const NodeAttribute> attributes) {
  std::vector<Trait> traits;
  for (const NodeAttribute& attribute : attributes) {
    TraitFinder finder(roster, attribute, traits);
    attribute.values.empty() ? finder.add_means() : finder.add_values();
  }
  std::stable_sort(traits.begin(), traits.end(),
                   [](const Trait& a, const Trait& b) { return a.community < b.community; });
  return traits;
}

}  // namespace dhnet::detail
