#include <bit>
#include <dhnet/job.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// Two triangles, a b c and d e f, in the communities 0 and 1.
Findings described(const std::string& table, AttributeFile file = {"a.csv"}) {
  ReadOptions options{.tables = {{"e.csv"}}, .describe = {std::move(file)}};
  options.text =
      in_memory({{"e.csv", "source,target\na,b\nb,c\nc,a\nd,e\ne,f\nf,d\n"}, {"a.csv", table}});
  return run_score(read_network(options), {{0, 0, 0, 1, 1, 1}});
}

std::string lines_of(const Findings& found) {
  std::string text;
  for (const Trait& trait : found.traits)
    text += concat(trait.community, ' ', trait.column, ' ', trait.value.value_or("mean"), ' ',
                   trait.nodes, ' ', detail::fixed(trait.own, 2), ' ',
                   detail::fixed(trait.overall, 2), '\n');
  return text;
}

}  // namespace

TEST_CASE("a value's p is the share of all draws that have it as often") {
  constexpr unsigned nodes = 12;
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Labels labels = random_labels(nodes, 2, seed);
    const Labels values = random_labels(nodes, 3, seed + 100);
    Dataset data{graph(nodes, {{0, 1}})};
    data.attributes = {{0, "kind", {"0", "1", "2"}}};
    for (NodeId node = 0; node < nodes; ++node)
      data.attributes[0].holders.emplace_back(node, values[node]);
    for (const Trait& trait : run_score(data, {labels}).traits) {
      unsigned marked = 0;
      for (NodeId node = 0; node < nodes; ++node)
        marked |= static_cast<unsigned>(concat(values[node]) == trait.value) << node;
      double draws = 0;
      double as_often = 0;
      for (unsigned draw = 0; draw < 1U << nodes; ++draw) {
        if (std::popcount(draw) != std::count(labels.begin(), labels.end(), trait.community))
          continue;
        ++draws;
        as_often +=
            static_cast<double>(std::cmp_greater_equal(std::popcount(draw & marked), trait.nodes));
      }
      CHECK_THAT(trait.p, near(as_often / draws, 1e-9));
      CHECK(trait.own > trait.overall);
      ++compared;
    }
  }
  CHECK(compared > 30);
}

TEST_CASE("a planted value leads and is sure, and random ones seldom are") {
  constexpr NodeId nodes = 2000;
  int false_alarms = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Labels labels = random_labels(nodes, 10, seed);
    const Labels values = random_labels(nodes, 30, seed + 100);
    Dataset data{graph(nodes, {{0, 1}})};
    data.attributes = {{0, "noise"}, {0, "planted"}};
    for (NodeAttribute& own : data.attributes) {
      for (int value = 0; value < 30; ++value) own.values.push_back(concat(value));
      for (NodeId node = 0; node < nodes; ++node)
        own.holders.emplace_back(
            node, own.column == "planted" && node % 4 == 0 ? labels[node] : values[node]);
    }
    std::map<Community, Trait> leading;
    for (const Trait& trait : run_score(data, {labels}).traits) {
      if (trait.column == "planted") leading.try_emplace(trait.community, trait);
      false_alarms += static_cast<int>(trait.column == "noise" && trait.sure);
    }
    CHECK(leading.size() == 10);
    for (const auto& [community, trait] : leading)
      CHECK((trait.value == concat(community) && trait.sure));
  }
  CHECK(false_alarms <= 2);
}

TEST_CASE("a table of attributes means the same however it was saved") {
  const std::string clean =
      "id,town,age\na,Oslo,20.5\nb,Oslo,30.5\nc,Rome,\nd,Rome,60\ne,Rome,61\nx,Oslo,9\n";
  const std::string expected =
      "0 town Oslo 2 0.67 0.40\n0 age mean 2 25.50 43.00\n"
      "1 town Rome 2 1.00 0.60\n1 age mean 2 60.50 43.00\n";
  for (const std::string& text :
       {clean, replaced(replaced(clean, ",", ";"), ".", ","), replaced(clean, ",\n", ",NA\n"),
        "Members\n\n" + replaced(clean, "\n", "\r\n") + "\n,,\n",
        clean + "a,OSLO,20.5\n,Rome,1\n"}) {
    CAPTURE(text);
    CHECK(lines_of(described(text)) == expected);
  }
  CHECK_THAT(warnings(described(clean).data),
             says("line 7: the network has no such node, while 1"));
  CHECK(described(clean + "f,Rome,1\n").data.warnings.empty());
  CHECK_THROWS_WITH(described("id;pay\na;1,200\nb;2,500\n"), says("--decimal"));
  CHECK_THROWS_WITH(described("id\na\n"), says("no column of attributes"));
  CHECK_THAT(warnings(described("id,town\nx,Oslo\n").data), says("describes nothing"));
}

TEST_CASE("columns can be chosen, split, and taken as codes") {
  const std::string table = "id,zip,sex,tags\na,01,1,x|y\nb,01,1,y | z\nd,20,2,z\ne,30,2,x\n";
  CHECK(lines_of(described(table, {"a.csv", {}, {"zip"}})) == "0 zip 01 2 1.00 0.50\n");
  CHECK(lines_of(described(table, {"a.csv", {}, {"sex"}, {"sex"}})) ==
        "0 sex 1 2 1.00 0.50\n1 sex 2 2 1.00 0.50\n");
  CHECK(lines_of(described(table, {"a.csv", {}, {"tags"}, {}, "|"})) == "0 tags y 2 1.00 0.50\n");
  CHECK_THROWS_WITH(described(table, {"a.csv", {}, {"age"}}), says("there is no column 'age'"));
}
