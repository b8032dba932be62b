#pragma once

// In a graph database a node may have several labels, and here it has one type. It gets the
// commonest, so Actor and Person make a Person. But tools give all their nodes a label such as
// __Entity__, which tells nothing.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/text/origin.hpp"

namespace dhnet::detail {

class MainLabels {
 public:
  /// The nodes that have more than one.
  Incidents several;

  explicit MainLabels(std::string_view separator) : separator_(separator) {}

  /// Takes the labels of one node.
  void count(std::string_view cell, std::size_t line) {
    const std::vector<std::string_view> labels = labels_in(cell);
    if (!labels.empty()) ++labelled_;
    if (labels.size() > 1) several.note(line);
    for (const std::string_view label : labels) {
      Use& use = uses_[std::string(label)];
      ++use.nodes;
      use.alone = use.alone || labels.size() == 1;
    }
  }

  /// Once all nodes are counted. Empty for a node without labels.
  [[nodiscard]] std::string_view of(std::string_view cell) const {
    const std::vector<std::string_view> labels = labels_in(cell);
    const auto main = std::max_element(labels.begin(), labels.end(),
                                       [&](auto a, auto b) { return rank(a) < rank(b); });
    return main == labels.end() ? "" : *main;
  }

 private:
  struct Use {
    std::size_t nodes = 0;
    bool alone = false;
  };

  [[nodiscard]] std::vector<std::string_view> labels_in(std::string_view cell) const {
    std::vector<std::string_view> labels = split(cell, separator_);
    for (std::string_view& label : labels) label = trim(label);
    std::erase(labels, "");
    return labels;
  }

  [[nodiscard]] std::size_t rank(std::string_view label) const {
    if (label[0] == '_' || is_among(keyword(label), "entity node vertex resource thing base"))
      return 0;
    const Use& use = uses_.find(label)->second;
    return use.nodes == labelled_ && !use.alone ? 1 : use.nodes + 1;
  }

  std::string_view separator_;
  std::map<std::string, Use, std::less<>> uses_;
  std::size_t labelled_ = 0;
};

}  // namespace dhnet::detail
