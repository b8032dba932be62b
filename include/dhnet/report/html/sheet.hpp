#pragma once

// What the sections of a report share, and the parts that they are made of.

#include <functional>
#include <string>
#include <vector>

#include "dhnet/report/html/markup.hpp"
#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

inline Markup note(std::string_view text) { return element("p", {{"class", "muted"}}, text); }

/// Nothing for headings alone. more(row) gives further cells for a row below the headings.
inline Markup scrolling_table(const Rows& rows, const std::string& kind,
                              const std::function<Markup(std::size_t)>& more = {}) {
  if (rows.size() == 1) return {};
  Markup lines;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Markup cells;
    for (const std::string& cell : rows[row]) cells += element(row == 0 ? "th" : "td", {}, cell);
    lines += element("tr", {}, cells, more && row > 0 ? more(row - 1) : Markup());
  }
  return element("div", {{"class", "panel " + kind}}, element("table", {}, lines));
}

struct Sheet {
  static constexpr std::size_t most_cards = 48;
  static constexpr std::size_t most_types = 8;
  static constexpr std::size_t most_relations = 12;
  static constexpr std::size_t most_movers = 500;

  const Account& account;
  const Members& members = account.members();
  const Mention mention = [&own = account](Community community) { return own.mention(community); };
  /// Those that have a card.
  const std::vector<CommunitySummary> shown = account.largest(most_cards, 5);
  /// A link to each section so far.
  Markup contents{};
  std::vector<std::string> left_out{};

  Markup section(std::string_view heading, std::string_view explanation, const Markup& content) {
    const std::string id = keyword(heading);
    contents += element("li", {}, element("a", {{"href", '#' + id}}, heading));
    return element("section", {{"id", id}}, element("h2", {}, heading), note(explanation), content);
  }

  /// The first of `shown` that are of some size, or all if under two are.
  [[nodiscard]] std::vector<CommunitySummary> sizeable() const {
    const std::size_t count = account.found.count.sizeable;
    const auto first = at_most(shown, count < 2 ? shown.size() : count);
    return {first.begin(), first.end()};
  }

  [[nodiscard]] Markup type_key(TypeId type, std::size_t count) const {
    return type_dot(type) +=
           concat(grouped(count), ' ', shortened(account.network.type_name(type)));
  }

  /// A mention that leads to the community's card, or else to its members.
  [[nodiscard]] Markup link(Community community) const {
    const bool has_card = std::any_of(shown.begin(), shown.end(), [&](const CommunitySummary& own) {
      return own.community == community;
    });
    return has_card
               ? element("a", {{"href", concat("#community-", community)}}, mention(community))
               : element("button", {{"data-community", concat(community)}}, mention(community));
  }
};

}  // namespace dhnet::detail::report
