#include <filesystem>
#include <fstream>

#include "catch.hpp"
#include "io/files.hpp"
#include "scratch.hpp"

using namespace fixtures;

TEST_CASE("a written network reads back with the same Q") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    // The table holds neither isolated nodes nor direction, so these are given beside it.
    const Network any = random_network(seed);
    const Labels labels = random_labels(any.node_count(), 3, seed);
    std::ostringstream edges;
    std::ostringstream nodes;
    write_edges(edges, any);
    write_labels(nodes, any, labels);
    ReadOptions options{.tables = {{"edges"}},
                        .nodes = {{"nodes"}},
                        .snapshot = "each",
                        .text = in_memory({{"edges", edges.str()}, {"nodes", nodes.str()}})};
    for (const Relation& relation : any.relations()) {
      if (relation.kind().directed) options.directed.push_back(relation.kind().name);
    }
    const Dataset data = read_network(options);
    CHECK(data.edges == any.edge_count());
    const Labels read = read_labels("nodes", data.network, options.text).labels;
    CHECK_THAT(modularity(data.network, read), near(literal_q(any, labels)));
  }
}

TEST_CASE("labels read back to their nodes, with the formula guard and without") {
  NetworkBuilder builder;
  for (const char* name :
       {"=1+1", "'=1+1", "''=1+1", "@x", "-5", "-x", "+1", "'plain", "a,\"b\"\nc", "#1", "type"}) {
    for (const char* type : {"user", "=type", "#"}) builder.add_node({type, name});
  }
  const Network network = builder.build();
  Labels labels = random_labels(network.node_count(), 1000, 1);
  labels[2] = unlabelled;
  for (const bool guard : {true, false}) {
    std::ostringstream out;
    write_labels(out, network, labels, {guard});
    CHECK(read_labels("l", network, in_memory({{"l", out.str()}})).labels == labels);
    for (const char* formula : {"\n=", ",=", ",@", ",+", ",-x"})
      CHECK((out.str().find(formula) == std::string::npos) == guard);
  }
}

TEST_CASE("label files may be partial, reordered or in words, but not contradictory") {
  const Network network = graph(3, {});
  const auto read = [&](const std::string& text) {
    return read_labels("l", network, in_memory({{"l", text}}));
  };
  CHECK(read("Label;Node;Type\n7.0;2;NODE\nNA;1;node\n").labels ==
        Labels{unlabelled, unlabelled, 7});
  CHECK(read("0 red\n1 blue\n2 red\n").labels == Labels{0, 1, 0});
  CHECK(read("node,0,5\nnode,9,5\n").unknown == 1);
  CHECK_THROWS_WITH(
      read("type,node,community\nnode,0,1\nnode,0,2\n"),
      says("line 3, column 3 ('community'): '0' is in community '2' here, but in '1' above"));
  CHECK_THROWS_WITH(read("type,node\nnode,0\n"), says("needs the columns"));
  CHECK_THROWS_WITH(read("type,community,stability\nnode,0,1\n"), says("needs the columns"));
}

TEST_CASE("whole numbers keep their value beside any other label, and -1 may be none") {
  const Network network = graph(4, {});
  const auto read = [&](const std::string& last, bool skip_noise) {
    const std::string text = "node,community\n0,12\n1,0\n2,40\n3," + last + '\n';
    return read_labels("l", network, in_memory({{"l", text}}), {.skip_noise = skip_noise});
  };
  for (const char* other : {"-1", "-7", "4294967295", "5000000000", "99999999999999999999", "x"}) {
    CAPTURE(other);
    CHECK(read(other, false).labels == Labels{12, 0, 40, 1});
    CHECK_THAT(read(other, false).warnings.at(0), says("was read as community 1"));
  }
  for (const char* noise : {"-1", "-1.0"})
    CHECK(read(noise, true).labels == Labels{12, 0, 40, unlabelled});
  const auto sides = in_memory({{"l", "node,community\n0,-1\n1,1\n"}});
  CHECK(read_labels("l", network, sides, {.skip_noise = true}).labels ==
        Labels{0, 1, unlabelled, unlabelled});
}

TEST_CASE("a failed write leaves the old file and nothing else") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const fs::path& directory = scratch.path;
  const std::string path = directory / "labels.csv";
  const auto content = [&] {
    return std::string(std::istreambuf_iterator<char>(std::ifstream(path).rdbuf()), {});
  };
  write_file(path, [](std::ostream& out) { out << "old"; });
  CHECK_THROWS_WITH(
      write_file(path, [](std::ostream& out) { (out << "new").setstate(std::ios::badbit); }),
      says("cannot write"));
  CHECK_THROWS_WITH(write_file(path, [](std::ostream&) { throw Error("mine"); }), "mine");
  {
    OutputFiles files;
    files.add(path, [](std::ostream& out) { out << "new"; });
    CHECK_THROWS(files.add(directory / "other", [](std::ostream&) { throw Error("mine"); }));
  }
  require_writable(path);
  CHECK(content() == "old");
  CHECK(std::distance(fs::directory_iterator(directory), {}) == 1);
  fs::create_symlink("labels.csv", directory / "link");
  write_file(directory / "link", [](std::ostream& out) { out << "new"; });
  CHECK(content() == "new");
  CHECK_THROWS_WITH(require_writable(directory / "missing" / "x"),
                    says("No such file or directory"));
  CHECK_THROWS_WITH(require_writable(directory), says("it is a directory"));
}

TEST_CASE("any names that write_edges writes read back the same") {
  NetworkBuilder builder;
  for (const char* name :
       {"@ann", "'@ann", "=1", "-x", "-5", "NA", "2.0", " padded ", "#tag", "a,\"b\"\nc"})
    builder.add_edge({"+user", name}, {"shop", "2"}, {.relation = "@tips"});
  const Network network = builder.build();
  std::ostringstream out;
  write_edges(out, network);
  const Dataset data = read_text(out.str());
  CHECK(listing(data) == listing({network, {}, {}, 0, {}}));
  CHECK(data.network.relation_label(0) == "+user-shop:@tips");
}

TEST_CASE("no separator makes a formula of any part of a name, and all names read back") {
  Random random(5);
  NetworkBuilder builder;
  for (int edge = 0; edge < 3000; ++edge) {
    std::string name;
    for (auto length = 1 + random.below(6); length > 0; --length)
      name += "a1=+-@;|,\t\n '\""[random.below(14)];
    builder.add_edge({"user", name + 'z'}, {"a;@shop", "x"}, {.snapshot = 1, .relation = "b|-c"});
  }
  const Network network = builder.build();
  const Labels labels = random_labels(network.node_count(), 9, 1);
  const Timeline timeline{"each", false, {{1, {1, "=now;=then"}}}};
  History history;
  for (NodeId node = 0; node < labels.size(); ++node) history.push_back({node, 1, labels[node]});
  std::ostringstream edges;
  std::ostringstream rows;
  write_edges(edges, network);
  write_history(rows, network, history, timeline);
  std::size_t formulas = 0;
  for (const char* separator : {";", "|", "\t", "\n"}) {
    for (const std::string& text : {edges.str(), rows.str()}) {
      for (const std::string_view cell : detail::split(text, separator)) {
        const std::size_t first = cell.find_first_not_of("\" ");
        if (first != std::string_view::npos && cell.find_first_of("=+-@") == first) ++formulas;
      }
    }
  }
  CHECK(formulas == 0);
  CHECK((listing(read_text(edges.str())) == listing({network, {"each", false, {}}, {}, 0, {}})));
  CHECK((read_labels("l", network, in_memory({{"l", rows.str()}}), {"", &timeline}).history ==
         history));
}

TEST_CASE("files that guard only the start of a name keep the apostrophes within it") {
  const Dataset data = read_text(
      "source_type,source,target_type,target,time,weight\nu,\"a;'=b\",u,\"a;=b\",,1\nu,\"'=c;=d\","
      "u,e,,1\n");
  CHECK(listing(data) == "u:a;'=b u:a;=b - 1\nu:=c;=d u:e - 1\n");
  const std::string labels =
      "type,node,community\nu,\"a;'=b\",0\nu,\"a;=b\",1\nu,\"'=c;=d\",2\nu,e,3\n";
  CHECK(read_labels("l", data.network, in_memory({{"l", labels}})).labels == Labels{0, 1, 2, 3});
}

TEST_CASE("changes are written without their evidence, under the names that were set") {
  const Dataset data = read_text("source,target,time\na,b,2019\na,b,2020\n");
  DisplayNames names;
  names.set("node", "b", "Bo");
  std::ostringstream out;
  write_changes(out, data.network, {{1, 2019, 0}, {1, 2020, 3}}, data.timeline, {.names = &names});
  CHECK(out.str() == "type,node,snapshot,from,to,name\nnode,b,2020,0,3,Bo\n");
}
