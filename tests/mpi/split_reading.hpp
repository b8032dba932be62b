#pragma once

// However the bytes are cut, the ranks must read what one process reads, and say what it says.

#include <dhnet/io/iconv.hpp>
#include <set>

#include "mpi/expect.hpp"

namespace fixtures {

using Files = std::map<std::string, std::string>;

/// All that was read, with the edges of all ranks in sorted order.
inline std::string contents(const Dataset& data, const std::string& nodes, detail::Peers& peers) {
  const Network& network = data.network;
  std::string text = concat(nodes, data.edges, " edges by ", data.timeline.unit, '\n');
  for (const std::string& warning : std::multiset(data.warnings.begin(), data.warnings.end())) {
    // The example of a list may come from any rank.
    const std::size_t after_example = warning.find("look like lists");
    text += warning.substr(after_example == std::string::npos ? 0 : after_example) + '\n';
  }
  std::string own;
  for (std::size_t index = 0; index < network.relations().size(); ++index) {
    const Relation& relation = network.relations()[index];
    text += concat(network.relation_label(index), ' ', relation.edge_count(), '\n');
    for (const Layer& layer : relation.layers()) {
      const std::string when = data.timeline.label(layer.snapshot());
      text += concat(when, ' ', detail::fixed(layer.total_weight(), 6), '\n');
      layer.for_each_edge([&](Edge edge, double weight) {
        own += concat(index, ' ', when, ' ', edge.source, ' ', edge.target, ' ', weight, '\n');
      });
    }
  }
  const detail::Parcels<char> all = peers.gather(own);
  std::vector<std::string_view> edges = detail::split({all.items.data(), all.items.size()}, "\n");
  std::sort(edges.begin(), edges.end());
  for (const std::string_view edge : edges) text += concat(edge, '\n');
  return text;
}

/// `mention` must be in what is read, warned of or refused, so that a case tests what it is for.
inline void expect_same_reading(detail::Communicator& ranks, const Files& files,
                                std::string_view mention, ReadOptions options = {}) {
  if (options.tables.empty()) {
    for (const auto& file : files) options.tables.push_back({file.first});
  }
  options.text.open = in_memory(files).open;
  std::string alone;
  const std::string error = error_of([&] {
    const Dataset data = read_network(options);
    std::ostringstream nodes;
    write_labels(nodes, data.network, detail::singletons(data.network.node_count()));
    alone = contents(data, ranks.rank() == 0 ? nodes.str() : "", detail::Peers::none());
  });
  std::string split;
  const auto read = [&] {
    const detail::Share share = detail::read_share(options, ranks);
    const Labels ids = detail::singletons(share.data.network.node_count());
    std::ostringstream nodes;
    detail::write_share_labels(nodes, share, ids, true, ranks, 5);
    split = contents(share.data, nodes.str(), ranks);
  };
  split += error_of([&] { ranks.together(read, true); });
  alone += error;
  expect(split == alone, concat("the ranks read\n", split, "\nand one process\n", alone));
  expect(ranks.rank() > 0 || alone.find(mention) != std::string::npos,
         concat(mention, " is in\n", alone));
}

/// A row for each of 30 numbers. # stands for the number, @ for another one, and ~ for 1 to 3.
inline std::string rows(std::string_view pattern, int first = 10) {
  std::string text;
  for (int row = first; row < first + 30; ++row) {
    const std::string own = replaced(pattern, "#", concat(row));
    text +=
        replaced(replaced(own, "@", concat(10 + row * 7 % 13)), "~", concat(1 + row % 3)) + '\n';
  }
  return text;
}

inline std::string as_utf16(std::string_view latin) {
  std::string bytes = "\xFF\xFE";
  for (const char c : latin) bytes += {c, 0};
  return bytes;
}

inline void check_cuts(detail::Communicator& ranks) {
  const auto same = [&](const std::string& text, std::string_view mention) {
    expect_same_reading(ranks, {{"e.csv", text}}, mention);
  };
  // Each further byte in front moves the cuts.
  for (std::size_t shift = 0; shift < 24; ++shift) {
    const std::string head = concat("source,target\n", std::string(3 * shift / 2 + 1, 'x'), ",y\n");
    same(head + "\"a\n1,2\n3,4\",b\n5\" disk,c\n# \"note\nd,\"e\"\"\n,f\"\n\"g\",h", "5 edges");
    same(replaced(head + "a,b\nc,d\n\ne,f\nsource,target\ng,h\n", "\n", "\r\n"), "line 7");
    same(replaced(head + "a,b\nc,d\ne\ng,h\n", "\n", "\r"), "line 5");
    expect_same_reading(ranks, {{"e.csv", as_utf16(head + "a,\"b\n\xE9\"\nc,d\ne,f\n")}}, "4 edges",
                        {.text = {.encoding = "utf-16", .recode = recode_with_iconv}});
  }
  same("source,target\n\"" + rows("#,@") + "\",b\nc,d\n", "2 edges");
  same("sep=;\nThe long title of a short table\nwith its subtitle\nsource;target\na;b\n",
       "1 edges");
  same("source,target\n" + rows("a#,b@") + "\"c,d\n", "line 32, column 1");
  same("source,target\n", "no edges");
  same("", "is empty");
  const std::string ascii =
      "source,target\n" + replaced(rows("#,@"), "\n", std::string(9999, ' ') + '\n');
  same(ascii + "\xE9,\xE8\n" + ascii.substr(14, 20'000) + "\n\xC3\xA9,a\n\xE9,b\n",
       "line 32: the text is not UTF-8");
}

inline void check_guesses(detail::Communicator& ranks) {
  const auto same = [&](const std::string& text, std::string_view mention,
                        const ReadOptions& options = {}) {
    expect_same_reading(ranks, {{"e.csv", "source;target;time;weight\n" + text}}, mention, options);
  };
  const std::string dates = rows("a#;b@;0~/04/2020;1");
  same(dates + "a;b;12/25/2020;1\n", "2020-03", {.snapshot = "month"});
  same("a;b;25/12/2020;1\n" + dates, "2020-04", {.snapshot = "month"});
  same("a;b;25/12/2020;1\n" + dates + "a;b;12/25/2020;1\n", "line 33, column 3");
  same(dates, "--date-order");
  same(rows("a#;b@;;1,2#") + "a;b;;0,5\n", "1.21");
  same(rows("a#;b@;;1.2#") + "a;b;;1.234,5\n", "1210");
  same(rows("a#;b@;;1.2#"), "--decimal");
  same(rows("a#;b@;19#;1") + "a;b;5;1\n", "plain numbers", {.snapshot = "year"});
  same(rows("a#;b@;1600#0000;1") + "a;b;9000000000;1\n", "year 2255");
  same(rows("a#;b@;2020-0~-01;1") + rows("c#;b@;2020-0~-@;1") + rows("c#;b@;2020-04-@;1") +
           rows("c#;b@;2020-05-@;1"),
       "month");
  same(rows("a#;b@;#~.5;1") + rows("a#;b@;#.5;1", 70), "by 50");
  same(rows("a#;b@;#.5;1", 70) + rows("a#;b@;#.5;1"), "looks like a duration");
  same(rows("a#;b@;0.5;1") + rows("a#;b@;1.5;1"), "60 edges");
  same(rows("a#;b@;2020-01-0~;1") + rows("a#;b@;#;1"), "is a number", {.tables = {{"e.csv"}}});
}

inline void check_assembly(detail::Communicator& ranks) {
  const std::string typed = "source_type,source,target_type,target,time,relation\n";
  const auto same = [&](const std::string& text, std::string_view mention,
                        const ReadOptions& options = {}) {
    expect_same_reading(ranks, {{"e.csv", text}}, mention, options);
  };
  const std::string mixed = typed + rows("user,#,shop,@,200~,Tips") + rows("SHOP,#,User,@,,tips") +
                            rows("tag,#,shop,@,199~,") + rows("user,@,user,#,,");
  same(mixed, "line 32");
  same(mixed, "dropped 30", {.untimed = Untimed::drop});
  same(mixed, "user-shop:Tips 210", {.untimed = Untimed::every});
  same(mixed, "50 edges", {.since = "2002", .untimed = Untimed::drop});
  same(mixed, "no timed edge", {.since = "2050", .untimed = Untimed::drop});
  same(mixed, "tag>shop", {.directed = {"tag-shop"}, .untimed = Untimed::drop});
  same("Source,Target,Type\n" + rows("#,@,Undirected") + "a,b,Directed\n", "61 edges");
  same("source,target\nNA,a\nAnn,Bo\n" + rows("a#,b@") + "NA,b\nann,b\n", "(2 such rows)");
  same(rows("~ #", 1) + "3 2\n", "one column counts to 3");
  same("source,target\n" + rows("a~,x~|y#"), "look like lists");
  const std::string spans = "source,target,start,end\n";
  same(spans + "a,b,2001,\n" + rows("a#,b@,200~,2004") + "c,d,,2009\n", "2009");
  same(spans + rows("a#,b@,200~,2004") + "c,d,2002-03-01,2005-01-02\n", "by year");
  same(spans + rows("a#,b@,,") + "c,d,-inf,inf\n", "31 edges");
  same(spans + rows("a#,b@,~,#") + "c,d,5,4\n", "line 32");
  same("u,s,t\n" + rows("u#,s@,t~"), "shop-tag 30",
       {.tables = {{"e.csv", {"user", "u"}, {"shop", "s"}},
                   {"e.csv", {"shop", "s"}, {"tag", "t"}}}});

  const std::string head = "source,target\n";
  Files parts{{"2001.csv", head + rows("a#,b@")},
              {"2002.csv", head + "a10,c\n"},
              {"2003.csv", rows("a#\tb~") + rows("d#\tb~")},
              {"2004.csv", head + "b1,d10\n"}};
  expect_same_reading(ranks, parts, "read as static");
  expect_same_reading(ranks, parts, "2004 1", {.snapshot = "each"});
  parts["2005.csv"] = head + rows("#x,@x");
  expect_same_reading(ranks, parts, "share no id");
  parts["2005.csv"] += "a,b,c\n";
  expect_same_reading(ranks, parts, "2005.csv, line 32");
}

inline void check_split_reading(detail::Communicator& ranks) {
  check_cuts(ranks);
  check_guesses(ranks);
  check_assembly(ranks);
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    std::ostringstream table;
    write_edges(table, random_network(seed, 30));
    expect_same_reading(ranks, {{"e.csv", table.str()}}, "", {.snapshot = "each"});
  }
}

}  // namespace fixtures
