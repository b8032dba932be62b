#pragma once

// The report: one HTML page that needs nothing else.

#include <string>
#include <vector>

#include "dhnet/report.hpp"
#include "dhnet/report/html/between.hpp"
#include "dhnet/report/html/cards.hpp"
#include "dhnet/report/html/over_time.hpp"
#include "dhnet/report/html/script.hpp"
#include "dhnet/report/html/search_index.hpp"
#include "dhnet/report/html/style.hpp"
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
        sheet_{account},
        index_(sheet_) {}

  std::string html() {
    Markup sections;
    for (const auto section : {movers_section, flows_section, communities_section, trends_section})
      sections += section(sheet_);
    sections += oppositions();
    sections += relations();
    sections += between_section(sheet_);
    sections += reliability();
    sections += origin();
    const Markup meta = Markup::trusted(
        R"(<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">)"
        R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">)");
    return "<!DOCTYPE html>\n" +
           element("html", {{"lang", "en"}},
                   element("head", {}, meta, element("title", {}, title()),
                           element("style", {}, Markup::trusted(style))),
                   element("body", {}, element("main", {}, header(), sections),
                           element("dialog", {{"id", "members"}, {"class", "panel"}}),
                           element("script", {{"type", "application/json"}, {"id", "index"}},
                                   Markup::trusted(index_.json)),
                           element("script", {}, Markup::trusted(script))))
               .source() +
           '\n';
  }

 private:
  static constexpr std::size_t most_types = Sheet::most_types;
  static constexpr std::size_t most_relations = Sheet::most_relations;
  static constexpr std::size_t most_oppositions = 20;
  static constexpr std::size_t most_warnings = 10;

  [[nodiscard]] std::string title() const {
    return options_.input.empty() ? "Communities" : "Communities in " + shortened(options_.input);
  }

  [[nodiscard]] Markup header() const {
    const Dataset& data = account_.data;
    Markup types;
    for (TypeId type = 0; type < std::min<std::size_t>(network_.type_count(), most_types); ++type) {
      types +=
          element("span", {{"class", "legend"}}, sheet_.type_key(type, network_.node_count(type)));
    }
    Markup figures;
    const auto figure = [&](const std::string& value, const std::string& name) {
      figures += element("div", {{"class", "panel muted"}}, element("b", {}, value), name);
    };
    const std::optional<HistoryFacts>& history = account_.history;
    const CommunityCount& count = account_.found.count;
    if (count.sizeable == count.all || count.sizeable == 0) {
      figure(grouped(count.all), count.sizeable == count.all
                                     ? "communities"
                                     : "communities, none " + describe_least_size(count));
    } else {
      figure(grouped(count.sizeable), concat("communities ", describe_least_size(count), ", and ",
                                             grouped(count.all - count.sizeable), " smaller"));
    }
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
        element("div", {{"id", "find"}}, search,
                element("div",
                        {{"id", "matches"}, {"class", "panel scroll"}, {"aria-live", "polite"}})),
        element("p", {{"class", "muted"}}, types,
                element("span", {{"class", "legend"}}, describe_time(data))),
        element("div", {{"class", "figures"}}, figures),
        element("nav", {{"aria-label", "Contents"}}, element("ul", {}, sheet_.contents)), warnings);
  }

  Markup oppositions() {
    if (!account_.is_signed) return {};
    if (account_.found.oppositions.size() > most_oppositions)
      sheet_.left_out.push_back(
          concat("The list of oppositions ends after ", most_oppositions, '.'));
    return sheet_.section(
        "Who opposes whom",
        account_.found.oppositions.empty()
            ? "No negative edge lies between two communities."
            : "The communities with most negative weight between them, beside what their members' "
              "negative degrees would lead one to expect. In A against B, the edges begin in A.",
        scrolling_table(account_.opposition_rows(most_oppositions, sheet_.mention),
                        "movers oppositions"));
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
      sheet_.left_out.push_back(concat("The ", grouped(account_.relations.size() - most_relations),
                                       " relations with the least share of Q are not shown."));
    }
    return sheet_.section(
        "What holds them together",
        "At weight 1 a relation counts the same however few edges it has, so a small "
        "one can decide much, unless the search turns it down.",
        element("div", {{"class", "panel scroll"}}, element("table", {}, rows)));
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
    if (!spread) return sheet_.section("How sure is this?", text, {});
    const double best =
        std::max(*std::max_element(restarts.begin(), restarts.end()),
                 baseline || weighed || account_.joined() ? restarts[0] : result_.modularity);
    return sheet_.section(
        "How sure is this?", text,
        element("div", {{"class", "panel narrow"}}, restart_chart(restarts, best)));
  }

  Markup origin() {
    if (index_.nodes < network_.node_count())
      sheet_.left_out.push_back(
          concat("The search knows the ", grouped(index_.nodes), " nodes that add most to Q."));
    if (index_.fills_gaps)
      sheet_.left_out.emplace_back(
          "The members of a snapshot include those that have edges only before and after it.");
    if (index_.times.length > 1)
      sheet_.left_out.push_back(
          concat("The lists of members take ", index_.times.length, " snapshots together."));
    if (network_.type_count() > most_types)
      sheet_.left_out.push_back(concat("Each list of types ends after ", most_types, '.'));
    if (account_.data.warnings.size() > most_warnings)
      sheet_.left_out.push_back(concat("Only the first ", most_warnings, " warnings are shown."));
    Markup content;
    if (!options_.command.empty())
      content = element("div", {{"class", "panel"}},
                        element("pre", {}, shortened(options_.command, 20'000)));
    Markup items;
    for (const std::string& item : sheet_.left_out) items += element("li", {}, item);
    if (!sheet_.left_out.empty())
      content += element("div", {}, element("h2", {}, "Left out"),
                         note("To keep this page small. The label file has every node."),
                         element("ul", {}, items));
    return sheet_.section(
        "How it was made",
        concat("With dhnet ", version, " at resolution ", result_.objective.resolution,
               options_.command.empty() ? "." : ", by this command:"),
        content);
  }

  const Account& account_;
  const ReportOptions& options_;
  const Network& network_;
  const Result& result_;
  Sheet sheet_;
  SearchIndex index_;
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
