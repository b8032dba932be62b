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
        "node:Ann Lee node:2 - 1\nnode:Ann Lee node:cy - 1\nnode:2 node:cy - 2.5\n");
  CHECK(lists.network.relation_label(0) == "node>node:likes");
  CHECK(lists.network.relation_label(1) == "node-node:likes");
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
