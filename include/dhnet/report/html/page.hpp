#pragma once

// The report: one HTML page that needs nothing else.

#include <string>
#include <vector>

#include "dhnet/analysis/mixing.hpp"
#include "dhnet/report.hpp"
#include "dhnet/report/html/assets.hpp"
#include "dhnet/report/html/charts.hpp"
#include "dhnet/report/html/flow_picture.hpp"
#include "dhnet/report/html/parts.hpp"
#include "dhnet/report/html/search_index.hpp"
#include "dhnet/report/text/significance.hpp"
#include "dhnet/report/text/turned_down.hpp"
#include "dhnet/version.hpp"

namespace dhnet::detail::report {

class Page {
 public:
  Page(const Account& account, const ReportOptions& options)
      : account_(account),
        options_(options),
        network_(account.network),
        result_(account.result),
        shown_(account.largest(most_cards, 5)),
        members_(account),
        index_(account, members_) {}

  std::string html() {
    Markup body = header();
    for (const auto section :
         {&Page::movers, &Page::history, &Page::communities, &Page::oppositions, &Page::relations,
          &Page::mixing, &Page::reliability, &Page::origin})
      body += (this->*section)();
    const Markup meta = Markup::trusted(
        R"(<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">)"
        R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">)");
    return "<!DOCTYPE html>\n" +
           element("html", {{"lang", "en"}},
                   element("head", {}, meta, element("title", {}, title()),
                           element("style", {}, Markup::trusted(style))),
                   element("body", {}, element("main", {}, body),
                           element("dialog", {{"id", "members"}, {"class", "panel"}}),
                           element("script", {{"type", "application/json"}, {"id", "index"}},
                                   Markup::trusted(index_.json)),
                           element("script", {}, Markup::trusted(script))))
               .source() +
           '\n';
  }

 private:
  static constexpr std::size_t most_cards = 48;
  static constexpr std::size_t most_types = 8;
  static constexpr std::size_t most_relations = 12;
  static constexpr std::size_t most_mixed = 12;
  static constexpr std::size_t most_movers = 500;
  static constexpr std::size_t most_oppositions = 20;
  static constexpr std::size_t most_warnings = 10;

  static Markup note(std::string_view text) { return element("p", {{"class", "muted"}}, text); }

  static Markup section(std::string_view heading, std::string_view explanation,
                        const Markup& content) {
    return element("section", {}, element("h2", {}, heading), note(explanation), content);
  }

  /// Nothing for headings alone.
  static Markup scrolling_table(const Rows& rows, const std::string& kind) {
    if (rows.size() == 1) return {};
    Markup lines;
    for (const std::vector<std::string>& row : rows) {
      Markup cells;
      for (const std::string& cell : row)
        cells += element(&row == rows.data() ? "th" : "td", {}, cell);
      lines += element("tr", {}, cells);
    }
    return element("div", {{"class", "panel movers " + kind}}, element("table", {}, lines));
  }

  [[nodiscard]] Markup type_key(TypeId type, std::size_t count) const {
    return type_dot(type) += concat(grouped(count), ' ', shortened(network_.type_name(type)));
  }

  [[nodiscard]] std::string title() const {
    return options_.input.empty() ? "Communities" : "Communities in " + shortened(options_.input);
  }

  [[nodiscard]] Markup header() const {
    const Dataset& data = account_.data;
    Markup types;
    for (TypeId type = 0; type < std::min<std::size_t>(network_.type_count(), most_types); ++type) {
      types += element("span", {{"class", "legend"}}, type_key(type, network_.node_count(type)));
    }
    Markup figures;
    const auto figure = [&](const std::string& value, const char* name) {
      figures += element("div", {{"class", "panel muted"}}, element("b", {}, value), name);
    };
    const std::optional<HistoryFacts>& history = account_.history;
    figure(grouped(history ? history->lives.size() : result_.communities), "communities");
    figure(fixed(history ? history->tracking.score : result_.modularity, 4),
           history ? "score" : "modularity Q");
    if (history) figure(grouped(history->moves.all.size()), "changes");
    figure(grouped(network_.node_count()), "nodes");
    if (!account_.found.overlap.empty())
      figure(grouped(account_.shared_nodes), "in several communities");
    figure(grouped(data.edges), "edges");
    if (result_.stability) figure(fixed(result_.stability->overall, 2), "stability");
    Markup warnings;
    if (result_.significance) {
      warnings +=
          element("div",
                  {{"class", result_.significance->p < significance_level ? "panel verdict"
                                                                          : "panel warning"}},
                  describe_significance(account_.found));
    }
    if (!result_.turned_down.empty()) {
      Markup items;
      for (const std::string& line : describe_turned_down(network_, result_.turned_down))
        items += element("li", {}, line);
      warnings += element("div", {{"class", "panel verdict"}},
                          "Turned down in the search:", element("ul", {}, items), turned_down_note);
    }
    for (const std::string& warning : at_most(data.warnings, most_warnings)) {
      warnings += element("div", {{"class", "panel warning"}}, shortened(warning, 400));
    }
    const Markup search = Markup::trusted(
        R"(<input id="search" type="search" placeholder="Find a node by name" aria-label="Find a node by name" autocomplete="off">)");
    return element(
        "header", {}, element("h1", {}, title()),
        element("p", {{"class", "muted"}}, types,
                element("span", {{"class", "legend"}}, describe_time(data))),
        element("div", {{"class", "figures"}}, figures), warnings,
        element("div", {{"id", "find"}}, search,
                element("div",
                        {{"id", "matches"}, {"class", "panel scroll"}, {"aria-live", "polite"}})));
  }

  [[nodiscard]] Markup card(const CommunitySummary& community, const Markup& activity) const {
    Markup members;
    for (const auto& part : at_most(community.parts, most_types)) {
      std::string names;
      for (const NodeId node : part.leaders)
        names += (names.empty() ? "" : " · ") + shortened(account_.name_of(node));
      members += element("dt", {}, type_key(part.type, part.count));
      members += element("dd", {}, names, part.count > part.leaders.size() ? " …" : "");
    }
    std::string facts =
        account_.describe_size(community, Shares(shown_, result_.modularity), " · ", mention_);
    if (result_.stability)
      facts += " · stability " + fixed(result_.stability->by_community.at(community.community), 2);
    if (result_.significance)
      facts += " · " + describe_test(result_.significance->community_tests.at(community.community),
                                     account_.is_signed);
    const Affiliations guests = account_.guests(community.community);
    if (!guests.empty())
      members += element("dt", {}, grouped(guests.size()), " from other communities");
    for (const Affiliation& guest : at_most(guests, 3))
      members += element("dd", {}, members_.called(guest.node, 40), ", of ",
                         mention_(result_.labels[guest.node]));
    const std::vector<NodeId> bridges = account_.bridges(community.community, 3);
    if (!bridges.empty()) members += element("dt", {}, "Bridges to other communities");
    for (const NodeId node : bridges)
      members += element("dd", {}, members_.called(node, 40), ": ",
                         account_.describe_bridge(node, mention_));
    return element(
        "article", {{"class", "panel card"}, {"id", concat("community-", community.community)}},
        element("h3", {}, element("span", {{"class", "number"}}, concat(community.community)),
                members_.title(community.community)),
        note(facts), make_up_bar(network_, community, most_types), element("dl", {}, members),
        parts_of(account_, members_, community.community),
        element("button", {{"data-community", concat(community.community)}}, "All members"),
        activity);
  }

  Markup movers() {
    if (!account_.history) return {};
    const Moves& moves = account_.history->moves;
    if (std::max(moves.lone.size(), moves.groups.size()) > most_movers)
      left_out_.push_back(
          concat("Each list of moves ends after ", most_movers, ". The table of changes has all."));
    std::string text = account_.history->verdict();
    if (!moves.all.empty())
      text +=
          " p is the chance that the edges of a node that never moves would show a change as "
          "clearly. The search box has each node's whole history.";
    return section("Who moved", text,
                   scrolling_table(moves.lone_rows(most_movers, mention_), "lone") +=
                   scrolling_table(moves.group_rows(most_movers, mention_), "groups"));
  }

  Markup history() {
    if (!account_.history) return {};
    const Flows flows(account_);
    if (flows.per_column > 1)
      left_out_.push_back(
          concat("Each column of the picture stands for ", flows.per_column, " snapshots."));
    if (flows.ribbons.size() > FlowPicture::most_ribbons)
      left_out_.push_back(
          concat("The picture has the ", grouped(FlowPicture::most_ribbons), " thickest ribbons."));
    return section(
        "Over time",
        "A band is a community, as thick as it has active members. A ribbon carries movers, in the "
        "colour of the community that they left. Point at either for its numbers. Further down, "
        "each node counts at its home: the community in which it spends most snapshots.",
        element("div", {{"class", "panel scroll"}},
                element("div", {{"class", "flows"}}, FlowPicture(flows, members_).draw())));
  }

  Markup communities() {
    const Activity activity(network_, places(result_.labels, shown_, shown_.size()), shown_.size());
    Markup cards;
    std::size_t covered = 0;
    for (std::size_t place = 0; place < shown_.size(); ++place) {
      cards += card(shown_[place], activity.snapshots.size() > 1
                                       ? activity_chart(activity, place, account_.data.timeline)
                                       : Markup());
      covered += shown_[place].size;
    }
    if (shown_.size() < result_.communities) {
      left_out_.push_back(concat(
          "The ", grouped(result_.communities - shown_.size()), " smallest communities, with ",
          percent(static_cast<double>(network_.node_count() - covered), network_.node_count()),
          " of the nodes, have no card."));
    }
    if (activity.snapshots_per_bar > 1)
      left_out_.push_back(
          concat("Each activity bar sums ", activity.snapshots_per_bar, " snapshots."));
    return section(
        "Communities",
        concat(account_.is_signed
                   ? "Groups of nodes with more positive edges and fewer negative ones between them"
                   : "Groups of nodes that are linked more",
               " than their degrees would suggest; Q sums that surplus. Largest first, with the "
               "members that add most to it. Each activity chart has its own scale."),
        element("div", {{"class", "grid"}}, cards) +=
        shown_.size() < result_.communities
            ? element("select", {{"id", "smaller"}, {"aria-label", "Smaller communities"}},
                      element("option", {}, "Members of a smaller community…"))
            : Markup());
  }

  Markup oppositions() {
    if (!account_.is_signed) return {};
    if (account_.found.oppositions.size() > most_oppositions)
      left_out_.push_back(concat("The list of oppositions ends after ", most_oppositions, '.'));
    return section(
        "Who opposes whom",
        account_.found.oppositions.empty()
            ? "No negative edge lies between two communities."
            : "The communities with most negative weight between them, beside what their members' "
              "negative degrees would lead one to expect. In A against B, the edges begin in A.",
        scrolling_table(account_.opposition_rows(most_oppositions, mention_), "oppositions"));
  }

  Markup relations() {
    const Shares shares(account_.relations, result_.modularity);
    Markup rows =
        element("tr", {}, element("th", {}, "Relation"),
                element("th", {{"style", "width:40%"}}, "Share of Q"), element("th", {}, "Edges"),
                element("th", {}, "Snapshots"), element("th", {}, "Weight"),
                result_.significance ? element("th", {}, "Structure") : Markup());
    for (const std::size_t index : account_.leading_relations(most_relations)) {
      const RelationFacts& relation = account_.relations[index];
      const double share = shares.fraction(relation.modularity);
      rows += element(
          "tr", {}, element("td", {}, shortened(relation.label)),
          element("td", {}, shares.text(relation.modularity),
                  element("div", {{"class", "share"}, {"style", "width:" + percent(share, 1)}})),
          element("td", {}, grouped(relation.edges)), element("td", {}, relation.timing()),
          element("td", {}, fixed(relation.weight, 2)),
          result_.significance
              ? element("td", {},
                        describe_test(result_.significance->by_relation[index], account_.is_signed))
              : Markup());
    }
    if (account_.relations.size() > most_relations) {
      left_out_.push_back(concat("The ", grouped(account_.relations.size() - most_relations),
                                 " relations with the least share of Q are not shown."));
    }
    return section("What holds them together",
                   "At weight 1 a relation counts the same however few edges it has, so a small "
                   "one can decide much, unless the search turns it down.",
                   element("div", {{"class", "panel scroll"}}, element("table", {}, rows)));
  }

  Markup mixing() {
    const std::size_t count = std::min(shown_.size(), most_mixed);
    const Labels place_of = places(result_.labels, shown_, count);
    std::vector<std::string> names;
    Markup key;
    for (const CommunitySummary& community : at_most(shown_, count)) {
      names.push_back(concat(community.community));
      key += element("span", {{"class", "legend"}}, element("b", {}, names.back()), " ",
                     members_.title(community.community));
    }
    if (count < result_.communities) names.emplace_back("rest");
    Markup panels;
    for (const std::size_t index : account_.leading_relations(most_relations)) {
      const Relation& relation = network_.relations()[index];
      Grid observed(count + 1);
      Grid expected(count + 1);
      add_mixing(network_, relation, place_of, static_cast<Community>(count + 1), observed,
                 expected);
      const std::string axes =
          concat("Rows: ", shortened(network_.type_name(relation.kind().source_type)),
                 ". Columns: ", shortened(network_.type_name(relation.kind().target_type)), '.',
                 relation.negative() ? " A high ratio is opposition." : "");
      panels += element("div", {{"class", "panel card"}},
                        element("h3", {}, shortened(account_.relations[index].label)), note(axes),
                        mixing_chart(observed, expected, names));
    }
    return section("Between communities",
                   "Observed weight over what the nodes' degrees in each snapshot would lead one "
                   "to expect. Point at a cell for both.",
                   (element("p", {{"class", "key"}}, key) += mixing_legend()) +=
                   element("div", {{"class", "grid"}}, panels));
  }

  Markup reliability() {
    if (!account_.searched()) return {};
    const std::vector<double>& restarts = result_.restart_modularity;
    const bool baseline = account_.job.baseline != Baseline::none;
    const bool weighed = !result_.turned_down.empty();
    // Rounds build on each other, so their spread would say nothing about other answers.
    const bool spread = result_.algorithm != Algorithm::automatic;
    std::string text =
        concat(spread ? "Q of each restart (" : "One answer was improved (", account_.method(),
               baseline ? ", on the baseline's network" : "",
               weighed ? ", with relations turned down" : "",
               account_.joined() ? ", before any communities were joined). " : "). ");
    if (result_.stability) {
      text += concat(
          "Searches with other seeds agree with the result at ",
          fixed(result_.stability->overall, 2), ", where 1 is fully and 0 is chance: the search ",
          result_.stability->reproducible ? "repeats itself." : "does not repeat itself.");
    } else {
      text += "A similar Q need not mean similar communities; --stability measures that.";
    }
    if (!result_.significance)
      text +=
          " Searches can agree on noise too; --significance tests whether the communities are "
          "real.";
    if (!spread) return section("How sure is this?", text, {});
    const double best =
        std::max(*std::max_element(restarts.begin(), restarts.end()),
                 baseline || weighed || account_.joined() ? restarts[0] : result_.modularity);
    return section("How sure is this?", text,
                   element("div", {{"class", "panel narrow"}}, restart_chart(restarts, best)));
  }

  Markup origin() {
    if (index_.nodes < network_.node_count())
      left_out_.push_back(
          concat("The search knows the ", grouped(index_.nodes), " nodes that add most to Q."));
    if (network_.type_count() > most_types)
      left_out_.push_back(concat("Each list of types ends after ", most_types, '.'));
    if (account_.data.warnings.size() > most_warnings)
      left_out_.push_back(concat("Only the first ", most_warnings, " warnings are shown."));
    Markup content;
    if (!options_.command.empty())
      content = element("div", {{"class", "panel"}},
                        element("pre", {}, shortened(options_.command, 20'000)));
    Markup items;
    for (const std::string& item : left_out_) items += element("li", {}, item);
    if (!left_out_.empty())
      content += section("Left out", "To keep this page small. The label file has every node.",
                         element("ul", {}, items));
    return section("How it was made",
                   concat("With dhnet ", version, " at resolution ", result_.objective.resolution,
                          options_.command.empty() ? "." : ", by this command:"),
                   content);
  }

  const Account& account_;
  const ReportOptions& options_;
  const Network& network_;
  const Result& result_;
  std::vector<CommunitySummary> shown_;
  Members members_;
  SearchIndex index_;
  Mention mention_ = [this](Community community) { return members_.mention(community); };
  std::vector<std::string> left_out_;
};

}  // namespace dhnet::detail::report

namespace dhnet {

DHNET_ENTRY void write_report(std::ostream& out, const Findings& findings,
                              const ReportOptions& options) {
  if (findings.split) detail::fail("a report needs the whole network, but this one is split");
  const detail::report::Account account(findings);
  out << detail::report::Page(account, options).html();
}

}  // namespace dhnet
