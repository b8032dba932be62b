// Tables in memory, against the files that hold the same rows.

#include <dhnet/io.hpp>
#include <set>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

using Longs = std::vector<std::int64_t>;
using Reals = std::vector<double>;
using Texts = std::vector<std::string>;

Dataset read_table(const MemoryTable& table, ReadOptions options = {}) {
  if (options.tables.empty()) options.tables = {{"e.csv"}};
  options.text.in_memory["e.csv"] = table;
  return read_network(options);
}

std::string node_names(const Network& network) {
  std::string names;
  for (NodeId node = 0; node < network.node_count(); ++node) names += network.node_name(node) + ' ';
  return names;
}

}  // namespace

TEST_CASE("a table in memory gives the network and the warnings of the file with its rows") {
  const Texts kinds{"user", "Shop", "shop"};
  const Texts odd{"NA", " x", "x", "2.0", "2", "a|b", "b|"};
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    detail::Random random(seed);
    std::vector<std::int32_t> types;
    Longs sources;
    Texts targets;
    Texts relations;
    Reals times;
    Reals weights;
    std::string text = "source_type,source,target_type,target,time,weight,relation,other\n";
    for (int row = 0; row < 3500; ++row) {
      types.push_back(static_cast<std::int32_t>(random.below(3)));
      sources.push_back((std::int64_t{random.below(40)} - 5) * (seed % 2 == 0 ? 1 : 1LL << 57));
      // Rows before and after the odd ones are plain.
      targets.push_back(row / 1200 == 1 && random.below(9) == 0 ? odd[random.below(7)]
                                                                : concat(random.below(2000)));
      relations.emplace_back(random.below(2) == 0 ? "tips" : "");
      times.push_back(relations.back().empty() ? std::nan("") : 2000.0 + random.below(4));
      weights.push_back(row < 300 ? 1 : 0.125 * random.below(20));
      const std::string& kind = kinds[static_cast<std::size_t>(types.back())];
      text += concat(kind, ',', sources.back(), ',', kind, ',', targets.back(), ',',
                     std::isnan(times.back()) ? "" : concat(times.back()), ',', weights.back(), ',',
                     relations.back(), ",\n");
    }
    const MemoryTable::Coded coded{types, kinds};
    const MemoryTable table{{{"source_type", coded},
                             {"source", sources},
                             {"target_type", coded},
                             {"target", targets},
                             {"time", times},
                             {"weight", weights},
                             {"relation", relations},
                             {"other", {}, []() -> MemoryTable::Cells { throw Error("unused"); }}}};
    const ReadOptions options{.tables = {{.path = "e.csv", .split = seed % 3 == 0 ? "|" : ""}},
                              .directed = seed % 4 == 0 ? Texts{"tips"} : Texts{}};
    const Dataset expected = read_text(text, options);
    const Dataset found = read_table(table, options);
    CHECK(listing(found) == listing(expected));
    CHECK(node_names(found.network) == node_names(expected.network));
    REQUIRE(found.warnings.size() == expected.warnings.size());
    for (std::size_t at = 0; at < found.warnings.size(); ++at) {
      const auto cause = [](const std::string& warning) {
        return warning.substr(warning.find(':'));
      };
      CHECK(cause(found.warnings[at]) == cause(expected.warnings[at]));
    }
  }
}

TEST_CASE("coded ids are their texts, also where one code has several types") {
  const Texts kinds{"user", "shop", "late", "later"};
  Texts ids{"NA", " 7", "7.0"};
  for (int id = 0; id < 3000; ++id) ids.push_back(concat(id));
  detail::Random random(1);
  std::array<std::vector<std::int32_t>, 4> codes;
  std::array<Texts, 2> texts;
  for (int row = 0; row < 40'000; ++row) {
    // Odd ids and new types, between plain rows.
    const bool odd = row / 100 == 180;
    for (const std::size_t side : {0U, 1U}) {
      const std::uint32_t code = odd ? random.below(9) : 3 + random.below(3000);
      codes[side].push_back(static_cast<std::int32_t>(code));
      texts[side].push_back(ids[code]);
      codes[2 + side].push_back(static_cast<std::int32_t>(random.below(odd ? 4 : 2)));
    }
  }
  std::set<std::pair<std::size_t, std::string>> heard;
  const auto read = [&](const MemoryTable::Cells& sources, const MemoryTable::Cells& targets) {
    heard.clear();
    return read_table(
        {.columns = {{"source", sources},
                     {"target", targets},
                     {"source_type", MemoryTable::Coded{codes[2], kinds}},
                     {"target_type", MemoryTable::Coded{codes[3], kinds}}},
         .on_id = [&](auto, auto, std::size_t column,
                      std::size_t row) { heard.emplace(column, texts[column][row]); }},
        {.threads = 1});
  };
  const Dataset expected = read(texts[0], texts[1]);
  const Dataset found =
      read(MemoryTable::Coded{codes[0], ids, true}, MemoryTable::Coded{codes[1], ids, true});
  CHECK(listing(found) == listing(expected));
  CHECK(node_names(found.network) == node_names(expected.network));
  CHECK(found.warnings == expected.warnings);
  // All but NA, which is no id.
  CHECK(heard.size() == 2 * (ids.size() - 1));
}

TEST_CASE("dialects never touch a table in memory") {
  const Longs ids{0, 1};
  const Reals weights{1.125, 2};
  const Texts spelled{"1.125", "2"};
  const ReadOptions options{.decimal = DecimalMark::comma, .text = {"utf-16", ';'}};
  for (const MemoryTable::Cells cells :
       {MemoryTable::Cells(weights), MemoryTable::Cells(spelled)}) {
    CHECK(listing(read_table({{{"source", ids}, {"target", ids}, {"weight", cells}}}, options)) ==
          "node:0 node:0 - 1.125\nnode:1 node:1 - 2\n");
  }
}

TEST_CASE("dates and durations in memory keep their meaning in any unit") {
  const Longs ids{1, 2};
  const auto read = [&](const Longs& ticks, std::int64_t per_second, bool calendar,
                        const char* unit) {
    const MemoryTable::Times times{ticks, per_second, calendar};
    const Dataset data = read_table(
        {.columns = {{"source", ids}, {"target", ids}}, .times = MemoryTable::Column{"", times}},
        {.snapshot = unit});
    CHECK(warnings(data).find("time") == std::string::npos);
    return concat(data.timeline.snapshots.begin()->second.label, ' ',
                  data.timeline.snapshots.rbegin()->second.label);
  };
  constexpr std::int64_t new_year = 1'577'836'800'000'000'000;
  CHECK(read({new_year - 1, new_year}, 1'000'000'000, true, "year") == "2019 2020");
  CHECK(read({-1, 2020}, 1000, true, "day") == "1969-12-31 1970-01-01");
  CHECK(read({2019, 2020}, 1, false, "hour") == "0 0");
  CHECK(read({0, 200'000'000}, 1, false, "week") == "0 199584000");
}

TEST_CASE("faults in a table in memory are told by row and column") {
  const Reals ids{1, std::nan("")};
  const Reals bad{1, -2};
  const Longs one{1};
  const std::vector<std::int32_t> codes{0, 1};
  const Texts texts{"a"};
  const auto with = [&](const char* name, const MemoryTable::Cells& cells) {
    return read_table({{{"source", bad}, {"target", bad}, {name, cells}}});
  };
  CHECK_THROWS_WITH(with("weight", bad),
                    says("e.csv, row 1, column 3 ('weight'): the weight -2 is negative; "));
  CHECK_THROWS_WITH(with("time", one),
                    "e.csv, column 3 ('time'): it has 1 row, but column 1 has 2");
  CHECK_THROWS_WITH(with("relation", MemoryTable::Coded{codes, texts}),
                    "e.csv, row 1, column 3 ('relation'): the code 1 has no text");
  const Dataset gap = read_table({{{"source", ids}, {"target", bad}}});
  CHECK(node_names(gap.network) == "1 -2 ");
  CHECK(warnings(gap) ==
        "e.csv, row 1: there is a missing value in column 'source', so the row gives no edge\n");
}

TEST_CASE("nodes, names and labels come from memory too, and each id is reported") {
  const Texts ids{"x", "x ", "NA"};
  const Texts types{"a", "a", "b"};
  const Texts names{"One", "Two", "Three"};
  const Longs groups{5, 7, 5};
  std::string heard;
  const auto on_id = [&](std::string_view type, std::string_view id, std::size_t column,
                         std::size_t row) { heard += concat(type, ':', id, column, row, ','); };
  ReadOptions options{.nodes = {{"nodes"}}, .names = {{"nodes"}}};
  options.text.in_memory["nodes"] = {
      {{"type", types}, {"id", ids}, {"name", names}, {"community", groups}}, true};
  const std::span<const std::string> all(ids);
  const Dataset data =
      read_table({{{"source", all.first(2)}, {"target", all.last(2)}}, true, {}, on_id}, options);
  CHECK(listing(data) == "a:x a:x  - 1\na:x  b:NA - 1\n");
  CHECK(heard == "a:x00,a:x 10,a:x 01,b:NA11,");
  CHECK(data.names.of(data.network, 1) == "Two");
  CHECK(read_labels("nodes", data.network, options.text).labels == Labels{5, 7, 5});
}

TEST_CASE("a file can be given its time, and a column of ids is never taken for that") {
  const TextOptions text =
      in_memory({{"a.csv", "source,target\n1,2\n"}, {"b.net", "*Vertices 2\n*Edges\n2 1\n"}});
  const auto read = [&](const std::vector<EdgeFile>& tables) {
    return listing(read_network({.tables = tables, .text = text}));
  };
  CHECK(read({{.path = "a.csv", .at = "2020-03-02"},
              {.path = "b.net", .at = "2020-03-01"},
              {.path = "a.csv", .at = "2021-01-01"}}) ==
        "node:2 node:1 2020-03-01 1\nnode:1 node:2 2020-03-02 1\nnode:1 node:2 2021-01-01 1\n");
  CHECK_THROWS_WITH(read({{.path = "a.csv", .time = "1"}}), says("write at=1"));
  CHECK_THROWS_WITH(read({{.path = "a.csv", .weight = "1"}}), says("names a column of ids"));
  CHECK_THROWS_WITH(read({{.path = "a.csv", .time = "2019"}}), says("write at=2019"));
  CHECK_THROWS_WITH(read({{.path = "a.csv", .at = "soon"}}), says("at=: 'soon' is not a time"));
  CHECK(read({{"a.csv", {"a", "1"}, {"b", "2"}, "2"}}) == "a:1 b:2 2 1\n");
}
