#pragma once

// The findings as text for a terminal.

#include <cmath>
#include <ostream>

#include "dhnet/job/detail/periods.hpp"
#include "dhnet/report.hpp"
#include "dhnet/report/text/account.hpp"
#include "dhnet/report/text/over_time.hpp"
#include "dhnet/report/text/significance.hpp"
#include "dhnet/report/text/traits.hpp"
#include "dhnet/report/text/turned_down.hpp"

namespace dhnet::detail::report {

/// The summary lists this many types, and twice as many relations. The JSON has all.
inline constexpr TypeId most_listed = 8;

inline void print_input(std::ostream& out, const Dataset& data) {
  const Network& network = data.network;
  out << "Read " << counted(data.edges, "edge") << " between "
      << counted(network.node_count(), "node");
  for (TypeId type = 0;
       network.type_count() > 1 && type < std::min(network.type_count(), most_listed); ++type) {
    out << (type == 0 ? " (" : ", ") << grouped(network.node_count(type)) << ' '
        << shortened(network.type_name(type));
  }
  if (network.type_count() > most_listed)
    out << ", and " << counted(network.type_count() - most_listed, "more type");
  out << (network.type_count() > 1 ? "); " : "; ") << describe_time(data) << ".\n";
}

inline void print_guests(std::ostream& out, const Account& account, Community community) {
  const Affiliations guests = account.guests(community);
  if (guests.empty()) return;
  out << "  and " << grouped(guests.size()) << " from other communities";
  for (const Affiliation& guest : at_most(guests, 4))
    out << (&guest == guests.data() ? ": " : "; ") << shortened(account.name_of(guest.node), 40);
  out << (guests.size() > 4 ? "; ...\n" : "\n");
}

inline void print_traits(std::ostream& out, const Findings& found, Community community) {
  const auto lines = describe_traits(found, community);
  for (const auto& [heading, text] : at_most(lines, most_traits))
    out << "  " << heading << ": " << text << '\n';
  if (lines.size() > most_traits)
    out << "  ... and " << counted(lines.size() - most_traits, "more column") << '\n';
}

inline void print_shares(std::ostream& out, const Account& account,
                         const std::vector<CommunitySummary>& communities, std::size_t top) {
  constexpr std::size_t width = 90;
  const std::vector<Trend>& trends = account.found.trends;
  if (communities.empty() || account.found.activity.empty() ||
      account.network.snapshots().size() < 2)
    return;
  print_table(out << "\nShare of the edges:\n", share_rows(account.found, communities, width));
  out << '\n' << (trends.empty() ? no_trend : "Rose or fell beyond chance:") << '\n';
  for (const Trend& trend : at_most(trends, top))
    out << "  " << account.mention(trend.community) << ' '
        << describe_trend(trend, account.data.timeline) << '\n';
  if (trends.size() > top) out << "  ... and " << grouped(trends.size() - top) << " more\n";
}

inline void print_communities(std::ostream& out, const Account& account, std::size_t top) {
  const Result& result = account.result;
  const auto communities = account.largest(top, 4);
  const Shares shares(communities, result.modularity);
  for (const CommunitySummary& community : communities) {
    out << "\nCommunity " << community.community << ": "
        << account.describe_size(community, shares, ", ");
    if (result.stability)
      out << ", stability " << fixed(result.stability->by_community.at(community.community), 2);
    if (result.significance)
      out << ", "
          << describe_test(result.significance->community_tests.at(community.community),
                           account.is_signed);
    out << '\n';
    for (const auto& part : at_most(community.parts, most_listed)) {
      out << "  " << grouped(part.count) << ' ' << shortened(account.network.type_name(part.type));
      for (const NodeId& node : part.leaders)
        out << (&node == part.leaders.data() ? ": " : "; ")
            << account.describe_member(node, community.community, 40);
      out << (part.count > part.leaders.size() ? "; ...\n" : "\n");
    }
    if (community.parts.size() > most_listed)
      out << "  ... and " << counted(community.parts.size() - most_listed, "more type") << '\n';
    print_guests(out, account, community.community);
    print_traits(out, account.found, community.community);
    if (const auto sizes = account.part_sizes(community.community); !sizes.empty()) {
      out << "  " << sizes.size() << " parts, of " << grouped(sizes.front()) << " to "
          << counted(sizes.back(), "node") << '\n';
    } else if (account.found.hierarchy) {
      out << "  no structure inside was found\n";
    }
    const std::vector<NodeId> bridges = account.bridges(community.community, 3);
    for (const NodeId& node : bridges) {
      out << (&node == bridges.data() ? "  bridges: " : "; ")
          << shortened(account.name_of(node), 40) << " (" << account.describe_bridge(node)
          << (node == bridges.back() ? ")\n" : ")");
    }
  }
  const CommunityCount& count = account.found.count;
  if (!communities.empty() && communities.size() < count.all) {
    out << "\n... and " << grouped(count.all - communities.size()) << " more";
    if (count.sizeable < count.all)
      out << ", " << grouped(count.sizeable - std::min(count.sizeable, communities.size())) << ' '
          << describe_least_size(count);
    out << "; --top shows more.\n";
  }
  print_shares(out, account, communities, top);
}

inline void print_oppositions(std::ostream& out, const Account& account, std::size_t top) {
  const Rows rows = account.opposition_rows(top);
  if (rows.size() > 1) print_table(out << "\nWho opposes whom:\n", rows);
}

inline void print_relations(std::ostream& out, const Account& account) {
  const Result& result = account.result;
  Rows rows{{"relation", "edges", "snapshots", "weight", "share of Q"}};
  if (result.significance) rows[0].emplace_back("structure");
  const Shares shares(account.relations, result.modularity);
  std::vector<std::uint32_t> shown = account.leading_relations(std::size_t{2} * most_listed);
  std::sort(shown.begin(), shown.end());
  for (const std::size_t index : shown) {
    const RelationFacts& relation = account.relations[index];
    rows.push_back({shortened(relation.label), grouped(relation.edges), relation.timing(),
                    fixed(relation.weight, 2), shares.text(relation.modularity)});
    if (result.significance)
      rows.back().push_back(
          describe_test(result.significance->by_relation[index], account.is_signed));
  }
  print_table(out << '\n', rows);
  if (shown.size() < account.relations.size())
    out << "  ... and " << grouped(account.relations.size() - shown.size()) << " with less of Q\n";
}

inline void print_turned_down(std::ostream& out, const Network& network,
                              const std::vector<TurnedDown>& all) {
  if (all.empty()) return;
  out << "\nTurned down in the search:\n";
  for (const std::string& line : describe_turned_down(network, all)) out << "  " << line << '\n';
  out << turned_down_note << '\n';
}

inline std::string resolution_note(const Account& account) {
  const double resolution = account.result.objective.resolution;
  const bool notable = resolution != 1 || account.job.search.communities;
  return notable ? concat(" at resolution ", resolution) : "";
}

inline void print_small(std::ostream& out, const Findings& found) {
  const CommunityCount& count = found.count;
  if (count.sizeable < count.all)
    out << "That is " << grouped(count.sizeable) << ' ' << describe_least_size(count) << ", and "
        << grouped(count.all - count.sizeable) << " smaller.\n";
  if (found.result.uncounted == 0) return;
  out << grouped(found.result.uncounted)
      << " of them are too small to count, and have no link to a group that they could join.\n";
}

inline void print_history(std::ostream& out, const Account& account, const HistoryFacts& history,
                          std::size_t top) {
  const Tracking& tracking = history.tracking;
  out << '\n'
      << counted(account.found.count.all, "community", "communities") << resolution_note(account)
      << ", score " << fixed(tracking.score, 6) << ", or " << fixed(tracking.modularity, 6)
      << " before the cost of the changes.\n";
  print_small(out, account.found);
  out << history.verdict() << '\n';
  for (const Rows& rows : {history.moves.lone_rows(top), history.moves.group_rows(top)}) {
    if (rows.size() > 1) print_table(out << '\n', rows);
  }
  std::size_t events = 0;
  for (const Life& life : history.lives) {
    if ((life.split_from || life.merged_into || !life.pauses.empty()) && ++events <= top)
      out << (events == 1 ? "\n" : "") << "  Community " << life.community << ": "
          << history.describe(life) << '\n';
  }
  if (events > top && top > 0)
    out << "  ... and " << grouped(events - top) << " more with a split or a merger\n";
  print_communities(out, account, top);
}

inline void print_account(std::ostream& out, const Account& account, std::size_t top) {
  const Result& result = account.result;
  print_input(out, account.data);
  if (!account.history) print_relations(out, account);
  print_turned_down(out, account.network, result.turned_down);
  if (account.history) return print_history(out, account, *account.history, top);
  out << '\n'
      << counted(account.found.count.all, "community", "communities")
      << ", Q = " << fixed(result.modularity, 6) << resolution_note(account);
  out << (account.searched() ? concat(" (", account.method(), ").\n") : ".\n");
  print_small(out, account.found);
  if (const auto& split = account.found.split)
    out << "Split over " << counted(split->ranks, "rank") << ", which exchanged "
        << fixed(static_cast<double>(split->bytes) / 1e6, 1) << " MB in "
        << counted(split->rounds, "round") << ".\n";
  if (!account.found.overlap.empty())
    out << "Nodes in more than one community: " << grouped(account.shared_nodes)
        << ". Q and the sizes count each node in its own.\n";
  if (account.job.search.learn_weights) {
    const bool learned = result.objective.relation_weights != account.job.search.relation_weights;
    out << (learned ? "The relations in which held-out edges show no structure were turned down.\n"
                    : "Held-out edges gave no reason to turn a relation down.\n");
  }
  if (result.stability)
    out << "Stability " << fixed(result.stability->overall, 2)
        << ": the search repeats itself fully at 1, and not at all at 0.\n";
  if (result.significance) out << describe_significance(account.found) << '\n';
  print_communities(out, account, top);
}

inline void print_agreements(std::ostream& out, const Findings& found) {
  const bool overlapping = !found.agreements.empty() && std::isnan(found.agreements[0].second.ari);
  Rows rows{{"against the truth", "nodes", overlapping ? "overlapping NMI" : "NMI", "ARI",
             "misclassified"}};
  for (const auto& [name, agreement] : found.agreements) {
    rows.push_back({shortened(name), grouped(agreement.nodes), fixed(agreement.nmi, 4),
                    fixed(agreement.ari, 4), percent(agreement.misclassification, 1)});
  }
  for (std::vector<std::string>& row : rows) row.resize(overlapping ? 3 : row.size());
  if (rows.size() > 1) print_table(out << '\n', rows);
  if (!found.history_agreement) return;
  const HistoryAgreement& over_time = *found.history_agreement;
  out << "\nMean NMI per snapshot " << fixed(over_time.mean_nmi, 4) << ". "
      << counted(over_time.changes, "change") << " against " << grouped(over_time.true_changes)
      << " true: precision " << fixed(over_time.precision, 3) << ", recall "
      << fixed(over_time.recall, 3) << ", F1 " << fixed(over_time.f1, 3) << ".\n";
}

}  // namespace dhnet::detail::report

namespace dhnet {

DHNET_ENTRY void write_summary(std::ostream& out, const Findings& findings, std::size_t top) {
  const detail::report::Account account(findings);
  detail::report::print_account(out, account, top);
  detail::report::print_oppositions(out, account, top);
  if (findings.baseline_modularity)
    out << "\nQ is that of the whole network. On the baseline's own it is "
        << detail::fixed(*findings.baseline_modularity, 6) << ".\n";
  detail::report::print_agreements(out, findings);
}

DHNET_ENTRY void write_summary(std::ostream& out, const ProfileFindings& findings) {
  using detail::fixed;
  detail::report::Rows rows{
      {"resolution", "communities", "of some size", "Q", "Q at resolution 1"}};
  for (const ProfilePoint& point : findings.points) {
    rows.push_back({fixed(point.resolution, 4), detail::grouped(point.communities),
                    detail::concat(detail::grouped(point.count.sizeable), " of ",
                                   point.count.least_size, "+ nodes"),
                    fixed(point.modularity, 6), fixed(point.plain_modularity, 6)});
  }
  detail::report::print_input(out, findings.data);
  if (!findings.points.empty())
    detail::report::print_turned_down(out, findings.data.network, findings.points[0].turned_down);
  detail::report::print_table(out << '\n', rows);
  if (findings.cancelled) out << "\nThis profile is partial, since it was interrupted.\n";
}

DHNET_ENTRY void write_summary(std::ostream& out, const PredictionFindings& findings) {
  using detail::fixed, detail::grouped;
  detail::report::Rows rows{
      {"train", "test", "users", "left out", "community", "naive", "global", "blended", "blend"}};
  for (const auto& [task, score] : findings.windows) {
    const auto shown = [any = score.predicted > 0](double jsd) {
      return any ? fixed(jsd, 4) : "-";
    };
    rows.push_back(
        {detail::describe_window(task.train, findings.data.timeline),
         detail::describe_window(task.test, findings.data.timeline), grouped(score.predicted),
         grouped(score.without_friends + score.without_interests), shown(score.jsd.community),
         shown(score.jsd.naive), shown(score.jsd.global), shown(score.jsd.blended),
         detail::concat(fixed(score.blend.community, 2), '/', fixed(score.blend.naive, 2), '/',
                        fixed(score.blend.global, 2))});
  }
  detail::report::print_input(out, findings.data);
  out << "\nMean Jensen-Shannon divergence from the new users' interests, in nats; lower is "
         "better:\n\n";
  detail::report::print_table(out, rows);
  out << "\nOf the new users left out, " << detail::describe_left_out(findings.pooled) << ".\n";
}

DHNET_ENTRY void write_summary(std::ostream& out, const SimulationFindings& findings) {
  using detail::counted;
  out << "Drew " << counted(findings.network.edge_count(), "edge") << " between "
      << counted(findings.network.node_count(), "node") << " in "
      << counted(static_cast<std::size_t>(findings.snapshots), "snapshot")
      << ". The planted communities have Q = " << detail::fixed(findings.modularity, 6)
      << ".\nThe model " << (findings.consistent ? "meets" : "does not meet")
      << " the condition of the paper's Theorem 1.\n";
}

}  // namespace dhnet
