#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// "2001:1 2002:1 " for the snapshots and summed weights of the edges a-b.
std::string presence(const Dataset& data) {
  std::string text;
  const Network& network = data.network;
  for (const Layer& layer : network.relations()[0].layers()) {
    double sum = 0;
    layer.for_each_edge([&](Edge edge, double weight) {
      if (network.node_name(edge.source) + network.node_name(edge.target) == "ab") sum += weight;
    });
    if (sum > 0)
      text += concat(data.timeline.label(layer.snapshot()), ':', detail::rounded(sum, 9), ' ');
  }
  return text;
}

std::string span_in(const std::string& rows, const ReadOptions& options = {}) {
  return presence(read_text("source,target,start,end\na,b," + rows + '\n', options));
}

/// A random set of spans within the steps 0 to 23, and whether each step lies in one.
struct RandomSet {
  std::string text = "<";
  std::array<bool, 24> holds{};
  std::array<double, 24> weights{};

  RandomSet(Random& random, bool weighted, const std::function<std::string(int)>& spell) {
    int first = 0;
    for (auto count = 1 + random.below(3); count > 0; --count) {
      first = std::min(first + static_cast<int>(random.below(8)), 23);
      const int last = std::min(first + static_cast<int>(random.below(14)), 23);
      const bool open_before = first > 0 && !weighted && random.below(3) == 0;
      const bool open_after = last < 23 && random.below(3) == 0;
      const double weight = 2.0 + static_cast<double>(random.below(5));
      text += concat(open_before ? '(' : '[', spell(first - (open_before ? 1 : 0)), ',',
                     last == 23 ? "Infinity" : spell(last + (open_after ? 1 : 0)),
                     weighted ? concat(',', weight) : "", open_after ? ");" : "];");
      std::fill(holds.begin() + first, holds.begin() + last + 1, true);
      std::fill(weights.begin() + first, weights.begin() + last + 1, weight);
    }
    text += '>';
  }
};

}  // namespace

TEST_CASE("spells, lifetimes and changing weights give what a walk over all steps gives") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const bool months = seed % 2 == 0;
    const auto spell = [&](int step) {
      return months ? concat(2001 + step / 12, '-', detail::two_digits(step % 12 + 1))
                    : concat(step);
    };
    const auto length = [&](int step) {
      return months
                 ? detail::month_start(2001 * 12 + step + 1) - detail::month_start(2001 * 12 + step)
                 : 1;
    };
    const RandomSet own(random, false, spell);
    const RandomSet life(random, false, spell);
    const RandomSet weight(random, true, spell);
    const int width = seed % 4 < 2 ? 3 : 1;
    const int since = static_cast<int>(random.below(5));
    const std::string edges = concat("source|target|timeset|weight\na|b|", own.text, '|',
                                     weight.text, "\nc|d|<[", spell(0), ',', spell(23), "];>|1\n");
    const std::string nodes = concat("id|timeset\na|\nb|", life.text, '\n');
    CAPTURE(edges, nodes, width, since);
    const Dataset data =
        read_network({.tables = {{"e"}},
                      .nodes = {{"n"}},
                      .snapshot = months ? (width == 3 ? "quarter" : "month") : concat(width),
                      .since = spell(since),
                      .text = in_memory({{"e", edges}, {"n", nodes}})});
    std::string expected;
    for (int first = 0; first < 24; first += width) {
      bool there = false;
      double sum = 0;
      double time = 0;
      for (int step = std::max(first, since); step < first + width; ++step) {
        const auto at = static_cast<std::size_t>(step);
        if (!own.holds[at] || !life.holds[at]) continue;
        there = true;
        sum += weight.weights[at] * length(step);
        time += weight.holds[at] ? length(step) : 0;
      }
      const std::string label =
          months && width == 3 ? concat(2001 + first / 12, "-Q", first % 12 / 3 + 1) : spell(first);
      if (there) expected += concat(label, ':', detail::rounded(time > 0 ? sum / time : 1, 9), ' ');
    }
    CHECK(presence(data) == expected);
  }
}

TEST_CASE("a span's columns are found under their usual names, if they hold times") {
  const auto read = [](const std::string& names, const std::string& cells,
                       EdgeFile file = {"e.csv"}) {
    return read_text(concat("source,target,", names, "\na,b,", cells, '\n'),
                     {.tables = {std::move(file)}});
  };
  const std::string three = "2001:1 2002:1 2003:1 ";
  for (const char* names : {"start,end", "Start Year,End Year", "valid_from,valid_to", "from,to",
                            "since,until", "term_start,term_end", "year,end_year"}) {
    CAPTURE(names);
    CHECK(presence(read(names, "2001,2003")) == three);
    CHECK(warnings(read(names, "2001,2003")).empty());
  }
  CHECK(presence(read("dischtime,admittime", "2003-01-01 08:00,2001-12-31 20:00")) == three);
  CHECK(presence(read("hire_start,hire_end", "1 May 2001,2003-02")) == three);
  CHECK(presence(read("onset,terminus", "2001,2004")) == three);
  CHECK(presence(read("in,out", "2001,2003", {.path = "e.csv", .start = "in", .end = "4"})) ==
        three);
  CHECK(presence(read("start,end", "2001,2003", {.path = "e.csv", .start = "start"})) == three);
  for (const Dataset& data :
       {read("start_station,end_station", "2001,2003"), read("start,end", "Oslo,Rome")})
    CHECK(
        (data.timeline.snapshots.empty() && warnings(data).find("not used") != std::string::npos));
  CHECK_THAT(warnings(read("start,end,year", "1,3,2001")), says("add start=start,end=end"));
  CHECK_THAT(warnings(read("start,end", "1,3", {"e.csv", {"x", "1"}, {"y", "2"}})),
             says("time=none"));
  const Dataset timeless = read("start,end,year", "1,3,2001", {.path = "e.csv", .time = "none"});
  CHECK((timeless.timeline.snapshots.empty() && timeless.warnings.empty()));
}

TEST_CASE("an end includes all of the period that it names") {
  CHECK(span_in("2020-11-30,2020", {.snapshot = "month"}) == "2020-11:1 2020-12:1 ");
  CHECK(span_in("2020,2020-02", {.snapshot = "month"}) == "2020-01:1 2020-02:1 ");
  CHECK(span_in("2020,2020", {.snapshot = "quarter"}) ==
        "2020-Q1:1 2020-Q2:1 2020-Q3:1 2020-Q4:1 ");
  CHECK(span_in("2020-05-01T22:30,2020-05-01", {.snapshot = "hour"}) ==
        "2020-05-01T22:00:1 2020-05-01T23:00:1 ");
  CHECK(span_in("20200501,20200502", {.snapshot = "43200"}) ==
        "2020-05-01:1 2020-05-01T12:00:1 2020-05-02:1 2020-05-02T12:00:1 ");
  CHECK(span_in("0.1,0.3", {.snapshot = "0.1"}) == concat("0.1:1 0.2:1 ", 3 * 0.1, ":1 "));
  CHECK(span_in("0,1", {.snapshot = "0.5"}) == "0:1 0.5:1 1:1 ");
  CHECK(span_in("2020-01-05,2020-03-01\nc,d,2020-02-02,2020-02-02", {.snapshot = "each"}) ==
        "2020-01-05:1 2020-02-02:1 2020-03-01:1 ");
  CHECK_THROWS_WITH(span_in("1,2\nc,d,5,4"), says("line 3: the span ends before it begins"));
  CHECK_THROWS_WITH(span_in("1,2\nc,d,5,soon"),
                    says("line 3, column 4 ('end'): 'soon' is not a time"));
  CHECK(span_in("01/02/2020,13/02/2020", {.snapshot = "month"}) == "2020-02:1 ");
}

TEST_CASE("an open span reaches the first or the last snapshot") {
  for (const char* end : {"", "NULL", "present", "9999", "9999-12-31"}) {
    CAPTURE(end);
    CHECK(span_in(concat("2002,", end, "\nc,d,2000,2000\nc,d,2004,2004")) ==
          "2002:1 2003:1 2004:1 ");
  }
  CHECK(span_in("20021231,99991231\nc,d,20030101,20030101") == "2002:1 2003:1 ");
  CHECK(span_in(",2001\nc,d,2000,2004") == "2000:1 2001:1 ");
  CHECK(span_in("2001,\nc,d,2005,2005", {.since = "2002", .until = "2003"}) == "2002:1 2003:1 ");
  CHECK(span_in("2001,", {.since = "2010"}) == "2010:1 ");
  CHECK_THROWS_WITH(span_in("1,2\nc,d,,"), says("--untimed"));
  CHECK(
      listing(read_text(
          "source|target|timeset|weight\na|b|<(-Infinity,Infinity)>|<[-Infinity,Infinity,3]>\n")) ==
      "node:a node:b - 3\n");
}

TEST_CASE(
    "auto cuts spans where they differ, and too many copies are refused with a unit that fits") {
  const auto table = [](int rows, const std::string& span) {
    std::string text = "source,target,start,end\n";
    for (int row = 0; row < rows; ++row)
      text += concat('u', row % 97, ",v", row % 89, ',', span, '\n');
    return text;
  };
  CHECK(read_text(table(100, "2020-03-02,2020-03-04")).timeline.snapshots.size() == 3);
  CHECK(read_text(table(30, "2020-01-10,2020-11-10")).timeline.unit == "quarter");
  CHECK(read_text(table(3, "0.5,9.5")).timeline.unit == "1");
  CHECK(read_text(table(3, "0,1000000")).timeline.unit == "100000");
  CHECK_THROWS_WITH(read_text(table(9000, "1950-01-01,2020-01-01"), {.snapshot = "hour"}),
                    says("more than the limit of 100000000; use --snapshot week or"));
  CHECK_THROWS_WITH(
      read_text(table(1, "0,9e15"), {.snapshot = "1", .time_numbers = TimeNumbers::plain}),
      says("1000000 snapshots; use --snapshot 10000000000 or"));
}

TEST_CASE("Gephi's moments are events, and carry their own weights") {
  const auto read = [](const std::string& cells, const ReadOptions& options = {}) {
    return presence(read_text("source|target|timeset|weight\na|b|" + cells + '\n', options));
  };
  CHECK(read("<[2001.0, 2003.0]>|<[2001.0, 2.0]; [2003.0, 3.0]>") == "2001:2 2003:3 ");
  CHECK(read("<[2001.0, 2003.0]>|<[2001.0, 2003.0, 4.0]>") == "2001:4 2002:4 2003:4 ");
  CHECK(read("|<[2001.0, 2.0]; [2003.0, 3.0]>", {.snapshot = "10"}) == "2000:5 ");
  for (const auto& [name, snapshots] :
       {std::pair("Interval", "1:1 2:1 3:1 "), {"Timestamp", "1:1 3:1 "}}) {
    const Dataset data = read_text(concat("Source|Target|", name, "\na|b|<[1, 3]>\n"));
    CHECK(presence(data) + warnings(data) == snapshots);
  }
  CHECK_THROWS_WITH(read("1|<[1, 2, 3, 4]>"), says("column 4 ('weight'): the weight"));
}

TEST_CASE("in Pajek an edge is there while both its ends are") {
  const std::string vertices = "*Vertices 3\n1 a 0.1 0.2 [1-2, 4-*]\n2 \"b\" [2-5]\n3 \"c [1]\"\n";
  CHECK(presence(read_text(vertices + "*Edges\n1 2\n")) == "2:1 4:1 5:1 ");
  CHECK(presence(read_text(vertices + "*Edges\n1 2 3 [1-4] l \"x\"\n")) == "2:3 4:3 ");
  CHECK(presence(read_text(vertices + "*Edgeslist\n1 2 3 [2,4]\n", {.snapshot = "10"})) == "0:1 ");
  CHECK(presence(read_text("*Vertices 3\n1 a\n2 b\n*Edges\n1 2\n2 3 [1,3]\n")) == "1:1 3:1 ");
  CHECK_THAT(warnings(read_text(vertices + "*Edges\n1 2 [3]\n1 3\n")), says("left out 1 edge"));
}

TEST_CASE("a table in memory has the spans of its file") {
  const std::vector<std::string> ends{"a", "b"};
  const std::int64_t may = 1588291200;
  const std::int64_t hour = 3600;
  const std::vector<std::int64_t> starts{may + 22 * hour};
  const std::vector<std::int64_t> days{may};
  const auto read = [&](const MemoryTable::Times& last, const std::string& unit) {
    ReadOptions options{.tables = {{"t"}}, .snapshot = unit};
    options.text.in_memory["t"] = {{{"source", std::span(ends).first(1)},
                                    {"target", std::span(ends).last(1)},
                                    {"start", MemoryTable::Times{starts}},
                                    {"end", last}}};
    return presence(read_network(options));
  };
  CHECK(read({days}, "hour") == span_in("2020-05-01T22:00,2020-05-01", {.snapshot = "hour"}));
  CHECK(read({.ticks = days, .months = 1}, "week") ==
        span_in("2020-05-01T22:00,2020-05", {.snapshot = "week"}));
  CHECK(read({starts}, "hour") == "2020-05-01T22:00:1 ");
}
