#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

TEST_CASE("tables name their columns by header or number, and one file may feed several") {
  const TextOptions files = in_memory(
      {{"ratings", "userId,movieId,rating,timestamp\n1,10,4.5,964982703\n2,11,3,1445714994\n"},
       {"movies",
        "movieId,title,genres,studio\n10,\"Up, Up\",Kids|Comedy,Acme\n11,Heat,Crime,\n"}});
  const Dataset data = read_network(
      {.tables = {{"ratings", {"user", "userId"}, {"movie", "2"}, "Timestamp", "3", "rating"},
                  {.path = "movies",
                   .from = {"movie", "movieId"},
                   .to = {"genre", "genres"},
                   .split = "|"},
                  {"movies", {"movie", "1"}, {"studio", "4"}}},
       .names = {{"movies"}},
       .text = files});
  CHECK(listing(data) ==
        "user:1 movie:10 2000 4.5\nuser:2 movie:11 2015 3\n"
        "movie:10 genre:Kids - 1\nmovie:10 genre:Comedy - 1\nmovie:11 genre:Crime - 1\nmovie:10 "
        "studio:Acme - 1\n");
  CHECK(data.network.relation_label(0) == "user-movie:rating");
  CHECK(data.names.of(data.network, data.network.node("movie", "10")) == "Up, Up");
  CHECK(data.names.of(data.network, data.network.node("user", "1")) == "1");
  CHECK_THAT(warnings(data),
             says("movies, line 3: no edge, since column 'movieId' or column 'studio' is empty"));

  const auto by_title =
      read_network({.tables = {{"ratings"}, {"movies", {"movie", "title"}, {"genre", "genres"}}},
                    .text = files});
  CHECK_THAT(warnings(by_title), says("ratings and movies both have movie nodes but share no id"));
  CHECK_THROWS_WITH(
      read_network({.tables = {{"movies", {"a", "film"}, {"b", "title"}}}, .text = files}),
      says("no column 'film'; the header has 'movieId'"));
  CHECK_THROWS_WITH(read_network({.tables = {{"movies", {"a", "1"}, {"b", "5"}}}, .text = files}),
                    says("no column 5"));
}

TEST_CASE("relations go by a column, and may be directed") {
  const std::string text =
      "source_type,source,target_type,target,relation\nu,a,s,x,tips\ns,x,u,b,Tips\nu,a,s,x,"
      "reviews\n";
  const auto labels = [&](const std::vector<std::string>& directed) {
    const Network network = read_text(text, {.directed = directed}).network;
    std::string all;
    for (std::size_t index = 0; index < network.relations().size(); ++index)
      all += network.relation_label(index) + ' ';
    return all;
  };
  CHECK(labels({}) == "u-s:tips u-s:reviews ");
  CHECK(labels({"tips"}) == "u>s:tips s>u:tips u-s:reviews ");
  CHECK(labels({"all"}) == "u>s:tips s>u:tips u>s:reviews ");
  CHECK_THROWS_WITH(labels({"likes"}), says("no relation 'likes'"));
}

TEST_CASE("a node list gives types and names, and keeps isolated nodes") {
  const auto read = [](const std::string& nodes) {
    return read_network({.tables = {{"edges"}},
                         .nodes = {{"nodes"}},
                         .text = in_memory({{"edges", "Source,Target\n1,2\n"}, {"nodes", nodes}})});
  };
  const Dataset data = read("Id,Label,Type\n1,Ann,user\n2,Cafe,shop\n3,Bo,user\n");
  CHECK(listing(data) == "user:1 shop:2 - 1\n");
  CHECK(data.names.of(data.network, data.network.node("user", "3")) == "Bo");
  CHECK(read("node\n1\nAnn Lee\nBo Li\n").network.node("node", "Bo Li") == 2);
  CHECK_THROWS_WITH(read("id,type\n1,user\n"),
                    says("line 2, column 2 ('Target'): '2' is not in the node list"));
  CHECK_THROWS_WITH(read("id,type\n1,user\n2,user\n2,shop\n"), says("several types"));
}

TEST_CASE("lists without a header are read by their well-known layouts") {
  CHECK(listing(read_text("# SNAP\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n")) ==
        "node:0 node:1 - 1\nnode:1 node:2 - 1\n");
  CHECK(listing(read_text("1 2 1082040961\n")) == "node:1 node:2 2004 1\n");
  CHECK(listing(read_text("1 2 0,5\n1 3 2,5\n")) == "node:1 node:2 - 0.5\nnode:1 node:3 - 2.5\n");
  CHECK(listing(read_text("% bip weighted\n% 1 1 1\n1 1 3\t1082040961\n")) ==
        "left:1 right:1 2004 3\n");
  CHECK(listing(read_text("1,2,,1082040961\n")) == "node:1 node:2 2004 1\n");
  CHECK(listing(read_text("20 5 6\n40 6 5\n")) == "node:5 node:6 20 1\nnode:6 node:5 40 1\n");
  CHECK(listing(read_text("Ann Lee,Bo Li\nBo Li,Cy Ng\n")) ==
        "node:Ann Lee node:Bo Li - 1\nnode:Bo Li node:Cy Ng - 1\n");
  CHECK_THAT(warnings(read_text("person,company\nAnn,Acme\n")),
             says("('person', 'company') was read as data"));
  CHECK_THROWS_WITH(read_text("1 2 3\n1 2\n2 3\n3 4\n"), says("line 1"));
  CHECK_THROWS_WITH(read_text("u,1,s,2\n"), says("found no header"));
}

TEST_CASE("Matrix Market files keep their empty rows and are checked against their size line") {
  const std::string banner = "%%MatrixMarket matrix coordinate ";
  const Dataset square = read_text(banner + "pattern symmetric\n% note\n4 4 2\n2 1\n3 2\n");
  CHECK(listing(square) == "node:2 node:1 - 1\nnode:3 node:2 - 1\n");
  CHECK(square.network.node_count() == 4);
  CHECK(read_text(banner + "pattern symmetric\n2 2 1\n2 1\n", {.directed = {"all"}})
            .network.edge_count() == 2);
  CHECK(listing(read_text(banner + "real general\n1 2 1\n1 2 2.5e0\n")) ==
        "row:1 column:2 - 2.5\n");
  CHECK_THROWS_WITH(read_text(banner + "real general\n2 2 2\n1 2 1\n"),
                    says("promises 2 entries, but there are 1"));
  CHECK_THROWS_WITH(read_text(banner + "real general\n2 2 1\n1 3 1\n"),
                    says("line 3, column 2: the index must be from 1 to 2"));
  CHECK_THROWS_WITH(read_text(banner + "real general\n9000000000 2 1\n1 1 1\n"),
                    says("more than the limit"));
}
