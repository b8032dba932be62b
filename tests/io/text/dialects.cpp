#include <dhnet/io/text/bytes.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;
using namespace std::string_literals;

namespace {

constexpr const char* clean_table =
    "source_type,source,target_type,target,time,weight\n"
    "user,Zoë,shop,007,2020-01-31,1.5\n"
    "user,Bo,shop,7,2021-03-04,1200\n"
    "user,Bo,user,Zoë,,2\n";

}  // namespace

TEST_CASE("every form of a table gives the clean one's network") {
  const std::string clean = clean_table;
  const std::string semicolons = replaced(clean, ",", ";");
  const std::vector<std::string> forms{
      clean,
      semicolons,
      replaced(replaced(semicolons, "1.5", "1,5"), "1200", "1.200"),
      replaced(clean, "1200", "\"1,200\""),
      replaced(clean, ",", "\t"),
      replaced(clean, ",", " "),
      replaced(clean, ",", " ,  "),
      "sep=|\n" + replaced(clean, ",", "|"),
      '"' + replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"") + '"',
      replaced(clean, "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      replaced(clean, "\n", ",\n\n , ,\n"),
      replaced(clean, "\n", ",extra\n"),
      clean.substr(0, clean.size() - 1),
      "\xEF\xBB\xBF" + clean,
      replaced(clean, "\nuser,Bo,shop", "\n\xEF\xBB\xBFuser,Bo,shop"),
      "Visits, by shop\n\n" + clean,
      "# a \"comment\n" + replaced(clean, "1.5\n", "1.5\n#user,x,shop,y,2020-01-01,1\n% another\n"),
      "# " + clean,
      ',' + replaced(clean, "\nuser", "\n0,user"),
      replaced(clean, "user,Bo,shop", "USER,Bo,Shop"),
      replaced(clean, "source_type,source,target_type,target,time,weight",
               "From Type,FROM,to-type,To,Date,Weight"),
      replaced(clean, "1.5\n", "1.5\nsource_type,source,target_type,target,time,weight\n"),
  };
  for (const std::string& form : forms) {
    CAPTURE(form);
    CHECK(listing(read_text(form)) ==
          "user:Zoë shop:007 2020 1.5\nuser:Bo shop:7 2021 1200\nuser:Bo user:Zoë - 2\n");
  }
  CHECK_THAT(warnings(read_text("A title\n" + clean)), says("skipped 1 line above"));
}

TEST_CASE("any ids survive any dialect, across the reader's chunks") {
  const std::vector<std::string> pieces{"a",  "B", "7", ",", ";",  "\t", "\"",
                                        "\n", " ", "#", "é", "漢", "'",  "|"};
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const char separator = std::string_view(",;\t")[seed % 3];
    const auto id = [&] {
      std::string text;
      for (std::uint32_t left = random.below(8); left > 0; --left)
        text += pieces[random.below(pieces.size())];
      return concat('x', text, 'y');
    };
    std::string text = concat("source", separator, "target", separator, "weight\n");
    std::string expected;
    for (int row = 0; row < (seed < 4 ? 20'000 : 30); ++row) {
      const std::string source = id();
      const std::string target = id();
      const double weight = random.uniform() * 100;
      text += concat(detail::csv_cell(source, false), separator, detail::csv_cell(target, false),
                     separator, weight, '\n');
      expected += concat("node:", source, " node:", target, " - ", weight, '\n');
    }
    CHECK((listing(read_text(seed % 2 == 0 ? text : replaced(text, "\n", "\r\n"))) == expected));
  }
}

TEST_CASE("bad rows are refused by line, column and cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a,b,-1\n", "line 3, column 3 ('weight'): the weight '-1' is negative"},
      {"a,b,nan\n", "line 3, column 3 ('weight'): the weight 'nan' is not a finite number"},
      {"a,b,1e999\n", "not a finite number"},
      {"a,,1\n", "line 3, column 2 ('target'): the node id is empty"},
      {"a,b\n", "line 3, column 3 ('weight'): the row has 2 fields"},
      {"a,b,1,5\n", "line 3, column 4: the row has 4 fields"},
      {"\"a\nb\",c,1\nd,\"e,1\nf,g,1\n",
       "line 5, column 2 ('target'): a quote opens here and is never closed"},
      {"a,\"b,1\n\"c\",d,1\n", "line 3, column 2 ('target'): a quote opens here and is not closed"},
      {"a,b,\"1,5\"\nc,d,2.5\n", "line 4, column 3 ('weight'): '2.5' has a decimal point"},
      {"a,b,\"1,234\"\n", "say which with --decimal"},
      {"a,b\0,1\n"s, "line 3: a zero byte"},
      {std::string(2 << 20, 'a') + ",b,1\n",
       "line 3, column 1 ('source'): the field is longer than the limit"},
  };
  for (const auto& [rows, message] : cases)
    CHECK_THROWS_WITH(read_text("source,target,weight\nx,y,1\n" + rows), says(message));
}

TEST_CASE("files that are no edge table are named as what they are") {
  CHECK_THROWS_WITH(read_text("PK\3\4\x14\0 and so on"s), says("save an Excel workbook"));
  CHECK_THROWS_WITH(read_text(R"({"source":"a","target":"b"})"), says("e.csv is JSON"));
  CHECK_THROWS_WITH(read_text(""), says("e.csv is empty"));
  CHECK_THROWS_WITH(read_text("source,weight\na,1\n"), says("line 1: there is no column target"));
  CHECK_THROWS_WITH(read_text("source,target,source\na,b,c\n"),
                    says("columns 1 and 3 are both called"));
  std::string types = "source_type,source,target_type,target\n";
  for (int type = 0; type <= 1000; ++type) types += concat('t', type, ",a,t0,b\n");
  CHECK_THROWS_WITH(
      read_text(types),
      says("line 1002, column 1 ('source_type'): more than the limit of 1000 node types"));
}

TEST_CASE("the whole column decides the decimal mark") {
  CHECK(listing(read_text("source;target;weight\na;b;1,250\na;b;0,5\n")) ==
        "node:a node:b - 1.25\nnode:a node:b - 0.5\n");
  CHECK(listing(read_text("source;target;weight\na;b;1,250\na;b;0.5\n")) ==
        "node:a node:b - 1250\nnode:a node:b - 0.5\n");
  CHECK(listing(read_text("source;target;weight\na;b;1,250\n", {.decimal = DecimalMark::comma})) ==
        "node:a node:b - 1.25\n");
  CHECK(listing(read_text("source,target,weight\na,b,1.250\n")) == "node:a node:b - 1.25\n");
}

TEST_CASE("guesses and near misses get a warning") {
  CHECK_THAT(warnings(read_text("source,target\nAnn,ann\n")), says("'ann' and 'Ann'"));
  CHECK_THAT(warnings(read_text("source,target\nZoë,Zoe\xCC\x88\n")), says("differ only by case"));
  CHECK_THAT(warnings(read_text("source,target\nO'Hare,O’Hare\n")), says("differ only by case"));
  CHECK_THAT(warnings(read_text("a,b,day\nx,y,\n",
                                {.tables = {{"e.csv", {"u", "a"}, {"v", "b"}, "day"}}})),
             says("column 'day' has no times"));
  CHECK_THAT(warnings(read_text("source,target,weight\na,b,\n")),
             says("line 2: an empty weight counts as 1"));
  CHECK_THAT(warnings(read_text("source,target,wieght\na,b,2\n")),
             says("columns not used: 'wieght'"));
  CHECK(read_text("source,target\n#tag,b\n").edges == 1);
  CHECK(warnings(read_text("source,target\na,b\n")).empty());
}

TEST_CASE("scans by words agree with scans by bytes") {
  dhnet::detail::Random random(1);
  for (std::size_t size = 0; size < 400; ++size) {
    // These differ from a line end in one bit, or carry into the next byte in a sum.
    constexpr std::string_view bytes("\n\n\x0B\0\x7F\x8A\xFF", 7);
    std::string text(size % 40, ' ');
    for (char& c : text) c = bytes[random.below(size % 3 == 0 ? bytes.size() : 5)];
    CHECK(dhnet::detail::count_line_ends(text) ==
          static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')));
    CHECK(dhnet::detail::is_ascii(text) == (text.find_first_of("\x8A\xFF") == std::string::npos));
  }
}
