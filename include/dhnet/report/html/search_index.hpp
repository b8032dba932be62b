#pragma once

// The nodes that the report's script knows. Where not all fit, those that add most to Q do.

#include <set>
#include <string>

#include "dhnet/report/html/members.hpp"

namespace dhnet::detail::report {

struct SearchIndex {
  static constexpr std::size_t most_bytes = 3'200'000;

  std::string json;
  std::size_t nodes = 0;

  SearchIndex(const Account& account, const Members& members) {
    const Network& network = account.network;
    std::string types;
    for (TypeId type = 0; type < network.type_count(); ++type)
      types += (type > 0 ? "," : "") + for_script(shortened(network.type_name(type)));
    std::string entries;
    std::string communities;
    std::set<Community> listed;
    const auto list = [&](Community community) {
      if (!listed.insert(community).second) return;
      communities +=
          concat(communities.empty() ? "\"" : ",\"", community, "\":[",
                 for_script(members.title(community)), ',', members.at_home(community), ']');
    };
    for (const Life& life : at_most(account.found.lives, 1000)) list(life.community);
    for (; nodes < members.order.size() && entries.size() + communities.size() < most_bytes;
         ++nodes) {
      entries += (nodes > 0 ? "," : "") + entry(account, members.order[nodes]);
      list(account.result.labels[members.order[nodes]]);
    }
    const std::string caveat = nodes == members.order.size()
                                   ? ""
                                   : concat(" (searching ", grouped(nodes), " of ",
                                            counted(members.order.size(), "node"), ')');
    std::string extras;
    for (const auto& [present, name] : {std::pair(account.history.has_value(), "history"),
                                        {account.found.hierarchy.has_value(), "path"},
                                        {!account.found.ties.empty(), "ties"}}) {
      if (present) extras += (extras.empty() ? "" : ",") + for_script(name);
    }
    json =
        concat(R"({"types":[)", types, R"(],"extras":[)", extras, R"(],"communities":{)",
               communities, R"(},"nodes":[)", entries, R"(],"caveat":)", for_script(caveat), '}');
  }

 private:
  /// The type, the community and the name, then the extras, and the id if it is not the name.
  static std::string entry(const Account& account, NodeId node) {
    const std::string name = account.name_of(node);
    const std::string id = account.network.node_name(node);
    std::string text = concat('[', account.network.type_of(node), ',', account.result.labels[node],
                              ',', for_script(shortened(name, 200)));
    if (account.history) text += ',' + for_script(account.history->describe(node));
    if (account.found.hierarchy) text += ',' + for_script(account.found.hierarchy->path(node));
    if (!account.found.ties.empty()) {
      const Tie& tie = account.found.ties[node];
      text += concat(",[", fixed(100 * tie.share, 0),
                     tie.second == unlabelled
                         ? ""
                         : concat(',', tie.second, ',', fixed(100 * tie.second_share, 0)),
                     ']');
    }
    return text + (name == id ? "" : ',' + for_script(shortened(id, 200))) + ']';
  }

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
