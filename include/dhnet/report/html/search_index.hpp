#pragma once

// The nodes that the report's search box knows. Where not all fit, those that add most to Q do.

#include <algorithm>
#include <string>

#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

struct SearchIndex {
  static constexpr std::size_t most_bytes = 2'800'000;

  std::string json;
  std::size_t nodes = 0;

  explicit SearchIndex(const Account& account) {
    const Network& network = account.network;
    const std::vector<double> worth =
        node_modularity(network, account.result.labels, account.result.objective);
    const std::vector<NodeId> order = falling_order(worth);
    json = R"({"types":[)";
    for (TypeId type = 0; type < network.type_count(); ++type)
      json += (type > 0 ? "," : "") + for_script(shortened(network.type_name(type)));
    json += R"(],"nodes":[)";
    for (; nodes < order.size() && json.size() < most_bytes; ++nodes) {
      const NodeId node = order[nodes];
      const std::string name = account.name_of(node);
      const std::string id = network.node_name(node);
      json += concat(nodes > 0 ? ",[" : "[", network.type_of(node), ',',
                     account.result.labels[node], ',', for_script(shortened(name, 200)));
      if (name != id || account.history)
        json += ',' + (name == id ? "null" : for_script(shortened(id, 200)));
      if (account.history) json += ',' + for_script(account.history->describe(node));
      json += ']';
    }
    const std::string caveat =
        nodes == order.size()
            ? ""
            : concat(" (searching ", grouped(nodes), " of ", counted(order.size(), "node"), ')');
    json += concat(R"(],"caveat":)", for_script(caveat), '}');
  }

 private:
  /// A JSON string, from text without control codes. Without "<", no name can end the script
  /// element.
  static std::string for_script(std::string_view text) {
    std::string json = "\"";
    for (const char c : text) {
      if (c == '"' || c == '\\') json += '\\';
      json += c == '<' ? std::string("\\u003c") : std::string(1, c);
    }
    return json + '"';
  }
};

}  // namespace dhnet::detail::report
