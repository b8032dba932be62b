// The formats that need no XML parser. The command's tests have those that do.

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

Dataset read_as(const std::string& path, const std::string& text,
                Format format = Format::automatic) {
  return read_network(
      {.tables = {{.path = path, .format = format}}, .text = in_memory({{path, text}})});
}

}  // namespace

TEST_CASE("Pajek's lists, matrices, relations and times are read") {
  const std::string vertices = "*Network n\n% note\n*Vertices 3\n1 \"Ann Lee\" 0.1 0.2 box\n3 cy\n";
  const Dataset lists =
      read_as("f", vertices + "*Arcslist :1 \"likes\"\n1 2 3\n*Edges\n1: 2 3 2.5\n");
  CHECK(listing(lists) ==
        "node:Ann Lee node:2 - 1\nnode:Ann Lee node:cy - 1\nnode:2 node:cy - 2.5\nnode:cy node:2 - "
        "2.5\n");
  CHECK(lists.network.relation_label(0) == "node>node:likes");
  CHECK(lists.network.relations().size() == 1);
  CHECK(
      listing(read_as(
          "f", vertices + "*Matrix\n0 0 0\n0 4 1\n0 1 0\n*Partition p\n*Vertices 3\n1\n1\n2\n")) ==
      "node:2 node:2 - 2\nnode:2 node:cy - 1\n");
  CHECK(listing(read_as("f", "*Vertices 3 1\n*Matrix\n0 7\n")) == "row:1 column:3 - 7\n");
  CHECK(listing(read_as("f", "*vertices 3\n*edges\n1 2 1 [1-*]\n2 3 1 [2,4]\n")) ==
        "node:1 node:2 1 1\nnode:1 node:2 2 1\nnode:2 node:3 2 1\nnode:1 node:2 3 1\n"
        "node:1 node:2 4 1\nnode:2 node:3 4 1\n");
  CHECK_THROWS_WITH(read_as("f", vertices + "*Edges\n1 4\n"),
                    says("line 7: a vertex must be from 1 to 3"));
}

TEST_CASE("METIS is told from an edge list, and checked against its size line") {
  CHECK(listing(read_as("f", "4 2\n2\n1 3\n2\n\n")) == "node:1 node:2 - 1\nnode:2 node:3 - 1\n");
  CHECK(read_as("f", "4 2\n2\n1 3\n2\n\n").network.node_count() == 4);
  CHECK(listing(read_as("f.graph", "% weights\n2 1 011\n9 2 5\n9 1 5\n")) == "node:1 node:2 - 5\n");
  CHECK(read_as("f.graph", "1 2\n2 3\n3 1\n").edges == 3);
  CHECK_THROWS_WITH(read_as("f", "3 1\n2\n1 3\n\n", Format::metis), says("some here stand at one"));
  CHECK_THROWS_WITH(read_as("f.metis", "3 9\n2\n1\n\n"), says("promises 3 nodes and 9 edges"));
}

TEST_CASE("a declared size allocates nothing before its data, and nesting has a limit") {
  for (const char* text :
       {"*Vertices 1900000000\n*Edges\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n1900000000 1900000000 1\n1 2\n"})
    CHECK_THROWS_WITH(read_as("f", text), says("declares 1900000000 nodes"));
  CHECK_THROWS_WITH(read_as("f.metis", "1900000000 1\n2\n1\n"), says("promises 1900000000"));
  CHECK_THROWS_WITH(read_as("f", "graph [" + replaced(std::string(200, '.'), ".", " a [")),
                    says("nesting"));
  CHECK_THROWS_WITH(read_as("f", "a b {'k': " + std::string(200, '[') + "}\n"), says("nesting"));
  CHECK_THROWS_WITH(read_as("f", "<graphml/>"), says("needs an XML parser"));
}

TEST_CASE("every form of a matrix with a diagonal has the Q of add_block") {
  NetworkBuilder builder;
  builder.add_block(builder.add_type(3), 0, Eigen::MatrixXd{{4, 1, 0}, {1, 0, 2}, {0, 2, 6}});
  const Labels labels{0, 0, 1};
  for (const char* text :
       {"%%MatrixMarket matrix coordinate real symmetric\n3 3 4\n1 1 4\n2 1 1\n%x\n3 2 2\n3 3 6\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 6\n1 1 4\n2 1 1\n1 2 1\n3 2 2\n2 3 "
        "2\n3 3 6\n",
        ",a,b,c\na,4,1,0\nb,1,0,2\nc,0,2,6\n", "who;c;a;b\na;;4;1\nb;2,0;1;\nc;6;;2\n",
        "\"a\" \"b\" \"c\"\n\"a\" 4 1 0\n\"b\" 1 0 2\n\"c\" 0 2 6\n"}) {
    CAPTURE(text);
    const Dataset data = read_as("f", text);
    CHECK_THAT(modularity(data.network, labels), near(literal_q(builder.build(), labels)));
    CHECK(data.warnings.empty());
  }
  CHECK(read_as("f", "0 1 0\n1 0 1\n0 1 0\n").edges == 2);
  CHECK_THAT(warnings(read_as("f", ",a,b\na,0,1\nb,2,0\n")), says("add --directed"));
}

TEST_CASE("lists of neighbours keep lone nodes and names with spaces") {
  const Dataset sif = read_as("f.sif", "gene a\tbinds\tb\tc\nlone\n");
  CHECK(listing(sif) == "node:gene a node:b - 1\nnode:gene a node:c - 1\n");
  CHECK((sif.network.node_count() == 4 && sif.network.relation_label(0) == "node-node:binds"));
  CHECK(read_as("f.adjlist", "#GMT\na b c\nb c\nc\n").edges == 3);
  CHECK(listing(
            read_as("f", "a b {'tags': ['x', 'y}'], 'weight': np.float64(2.5), 'year': 2020}\n")) ==
        "node:a node:b 2020 2.5\n");
}

TEST_CASE("arcs and edges of one relation have the Q of their adjacency matrix, in each format") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    // Either some rows are arcs, or --directed asks for them, or both.
    const bool mixed = seed % 3 != 0;
    std::map<std::string, std::string> files{{"pajek", "*Vertices 6\n"},
                                             {"gml", "graph [\n"},
                                             {"gephi", "Source,Target,Type,Weight\n"},
                                             {"n", "id\n1\n2\n3\n4\n5\n6\n"}};
    Eigen::MatrixXd adjacency = Eigen::MatrixXd::Zero(6, 6);
    for (int row = 0; row < 12; ++row) {
      const auto a = static_cast<Eigen::Index>(random.below(6));
      const auto b = static_cast<Eigen::Index>(random.below(6));
      const bool arc = mixed && row % 3 == 2;
      adjacency(a, b) += row;
      if (!arc) adjacency(b, a) += row;
      files["pajek"] += concat(arc ? "*Arcs\n" : "*Edges\n", a + 1, ' ', b + 1, ' ', row, '\n');
      files["gml"] += concat("edge [ source ", a + 1, " target ", b + 1, " value ", row,
                             arc ? " directed 1 ]\n" : " ]\n");
      files["gephi"] += concat(a + 1, ',', b + 1, arc ? ",Directed," : ",Undirected,", row, '\n');
    }
    files["gml"] += "]\n";
    NetworkBuilder builder;
    builder.add_block(builder.add_type(6), 0, adjacency, {.directed = true});
    const Labels labels = random_labels(6, 2, seed);
    for (const char* name : {"pajek", "gml", "gephi"}) {
      CAPTURE(seed, name);
      ReadOptions options{.tables = {{name}}, .nodes = {{"n"}}, .text = in_memory(files)};
      if (seed % 3 != 1) options.directed = {"all"};
      const Dataset data = read_network(options);
      CHECK((data.edges == (mixed ? 20 : 24) && data.network.relations().size() == 1));
      CHECK_THAT(modularity(data.network, labels), near(literal_q(builder.build(), labels)));
      CHECK((warnings(data).find("two arcs") == std::string::npos) == mixed);
      options.directed.clear();
      options.undirected = true;
      CHECK(read_network(options).edges == 12);
    }
  }
}

TEST_CASE("an edge between two types is an arc of either relation, and other relations stay") {
  const Dataset data =
      read_as("f", "*Vertices 3 1\n*Edges\n2 1 [1-2]\n*Arcs\n1 3 [1]\n*Edges :2 \"near\"\n1 2\n");
  CHECK(listing(data) ==
        "column:2 row:1 1 1\ncolumn:2 row:1 2 1\nrow:1 column:2 1 1\nrow:1 column:3 1 1\nrow:1 "
        "column:2 2 1\nrow:1 column:2 - 1\n");
  CHECK(data.network.relation_label(2) == "row-column:near");
  CHECK(read_text("% sym unweighted\n1 2\n", {.directed = {"all"}}).edges == 2);
  std::string gephi = "source_type,source,target_type,target,Type\n";
  for (int row = 0; row < 20'000; ++row)
    gephi += row % 2 == 0 ? "u,1,s,2,Directed\n" : "s,2,u,1,Directed\n";
  CHECK_THAT(listing(read_text(gephi)), !says("s:2 u:1") && !says("u:2"));
  CHECK(read_text(gephi + "u,1,s,2,Undirected\n").edges == 20'002);
}

TEST_CASE("one network of a Pajek project is read, with the partitions that fit it") {
  const std::string project =
      "*Partition C:\\data\\side.clu (3)\n*Vertices 3\n1\n9999998\n2\n"
      "*Network first one\n*Vertices 2\n1 x\n2 y\n*Matrix\n0 1\n1 0\n"
      "*Permutation p\n*Vertices 2\n2\n1\n"
      "*Network web.net [2-Mode]\n*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n"
      "*Vector mass\n*Vertices 3\n1.5 2 2\n*Edges\n2 3\n";
  const TextOptions text = in_memory({{"p", project}});
  const auto read = [&](const std::string& network) {
    return read_network({.tables = {{.path = "p", .network = network}}, .text = text});
  };
  CHECK(listing(read("")) == "node:x node:y - 1\n");
  CHECK_THAT(warnings(read("")),
             says("'first one', 'web.net [2-Mode]', the first") && says("network=2"));
  for (const char* name : {"2", "WEB"})
    CHECK(listing(read(name)) + warnings(read(name)) == "node:a node:b - 1\nnode:b node:c - 1\n");
  for (const char* column : {"", "side"})
    CHECK(read_labels("p", read("2").network, text, {.column = column, .network = "2"}).labels ==
          Labels{1, unlabelled, 2});
  CHECK_THROWS_WITH(read("3"), says("has no network '3'; its networks are 'first one'"));
  CHECK_THROWS_WITH(read_text("a,b\n", {.tables = {{.path = "e.csv", .network = "1"}}}),
                    says("Pajek project"));
}

TEST_CASE("Infomap's sections are read, and what is left out is told") {
  const std::string vertices = "# note\n*Vertices\n0 \"a\" 0.5\n7 \"b\"\n";
  CHECK(listing(read_as("f", vertices + "*Links 2\n0 7 2.5\n7 9\n")) ==
        "node:a node:b - 2.5\nnode:b node:9 - 1\n");
  CHECK(listing(read_as("f", vertices + "*Bipartite 7\n0 7\n8 0\n")) ==
        "row:a column:b - 1\nrow:a column:8 - 1\n");
  CHECK(listing(read_as("f", vertices + "*Arcs\n0 7\n", Format::infomap)) == "node:a node:b - 1\n");
  CHECK_THROWS_WITH(read_as("f", "*Vertices 2\n0 a\n1 b\n*Edges\n"),
                    says("line 2: a vertex must be from 1"));
  CHECK_THROWS_WITH(read_as("f", "*Bipartite 7\n1 2\n"), says("line 2: a link of *bipartite"));
  CHECK_THROWS_WITH(read_as("f", "*Links\n1 1 2 3\n"), says("line 2: a row of *links needs"));
  for (const char* text : {"*Intra\n1 5 6 2\n2 6 7\n*Inter\n1 6 2 0.4\n",
                           "*Multilayer\n1 5 1 6 2\n2 6 2 7\n1 6 2 6\n"}) {
    const Dataset data = read_as("f", text);
    CHECK(listing(data) == "node:5 node:6 - 2\nnode:6 node:7 - 1\n");
    CHECK(data.network.relation_label(1) == "node-node:2");
    CHECK_THAT(warnings(data), says("left out, since it ties a node to itself"));
  }
  const Dataset states =
      read_as("f", vertices + "*States\n1 0 \"a 1\"\n2 0\n3 7\n*Links\n1 3\n3 2\n");
  CHECK(listing(states) == "node:a node:b - 1\nnode:b node:a - 1\n");
  CHECK_THAT(warnings(states), says("read as that one node"));
}

TEST_CASE("multinet's layers have their own direction and attributes, and no repeats") {
  const std::string head =
      "-- note\n#VERSION\n3.0\n#ACTOR ATTRIBUTES\ntype, STRING\n#EDGE "
      "ATTRIBUTES\nyear,NUMERIC\nasks,Weight,NUMERIC\n"
      "#ACTORS\na,user\nb,user\nc,user\nalone,bot\n#VERTICES\na,asks\n";
  const Dataset plain =
      read_as("f", head +
                       "#LAYERS\nasks,DIRECTED\nmeets,UNDIRECTED,LOOPS\n#EDGES\n"
                       "a,b,asks,2.5,2001\nb,a,asks,1,2001\nb,c,meets,2002\nc,b,meets,2002\n");
  CHECK(listing(plain) == "user:a user:b 2001 2.5\nuser:b user:a 2001 1\nuser:c user:b 2002 1\n");
  CHECK(plain.network.relation_label(0) + plain.network.relation_label(1) ==
        "user>user:asksuser-user:meets");
  CHECK((plain.network.node_count() == 4 && plain.warnings.empty()));
  const Dataset layered = read_as(
      "f", "#TYPE multilayer\n#LAYERS\nx,x,UNDIRECTED\nx,y,DIRECTED\n#EDGES\na,x,b,x\na,x,c,y\n");
  CHECK((layered.network.relation_label(0) == "node-node:x" && layered.network.node_count() == 3));
  CHECK_THAT(warnings(layered), says("line 7: left out, since it links two layers"));
  CHECK(read_as("f.mpx", "a,b,x\nb,c,y\n").network.relations().size() == 2);
  CHECK(read_as("f", "#edges\n1,2,3\n").network.relation_label(0) == "node-node");
  CHECK_THROWS_WITH(read_as("f.mpx", ""), says("is empty"));
  CHECK_THROWS_WITH(read_as("f.mpx", "a,b,x,2\n"), says("line 1: the row has 1 value"));
  CHECK_THROWS_WITH(read_as("f.mpx", "a,b,x\n#LAYERS\nx,DIRECTED\n"),
                    says("line 2: '#LAYERS' must come before"));
}

TEST_CASE("muxViz's five columns are told from those of SocioPatterns") {
  const Dataset data = read_as(
      "f", "node.from,layer.from,node.to,layer.to,weight\na,x,b,x,2\nb,x,b,y,1\nb,y,c,y,1\n");
  CHECK(listing(data) == "node:a node:b - 2\nnode:b node:c - 1\n");
  CHECK_THAT(warnings(data), says("line 3: left out"));
  CHECK(read_as("f", "20 1 2 1 1\n40 2 3 1 2\n60 3 1 2 1\n").timeline.snapshots.size() == 3);
}

TEST_CASE("a METIS ring of any size is told from an edge list with a size line") {
  for (const std::size_t nodes : {30U, 20'000U}) {
    std::string ring = concat(nodes, ' ', nodes, '\n');
    std::string list = ring;
    for (std::size_t node = 0; node < nodes; ++node) {
      ring += concat((node + nodes - 1) % nodes + 1, ' ', (node + 1) % nodes + 1, '\n');
      list += concat(node + 1, ' ', (node + 1) % nodes + 1, '\n');
    }
    CHECK(read_as("f.graph", ring).edges == nodes);
    CHECK(listing(read_as("f", ring)).starts_with("node:1 node:2 - 1\nnode:2 node:3 - 1\n"));
    CHECK(read_as("f", list).edges == nodes + 1);
  }
}

TEST_CASE("GraphML is read with an XML parser of the user's own") {
  const auto parse = [](const ByteSource&, const std::string&, const XmlEvents& events) {
    events.open("graphml", {}, 1);
    events.open("graph", {}, 1);
    events.open("edge", {{"source", "a"}, {"target", "b"}}, 1);
    for (int open = 0; open < 3; ++open) events.close();
  };
  CHECK(listing(read_text("<graphml>", {.text = {.parse_xml = parse}})) == "node:a node:b - 1\n");
}
