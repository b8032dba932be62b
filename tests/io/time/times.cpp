#include <dhnet/io/time/file_names.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// The label of each snapshot of a table with these times.
std::string snapshots_of(const std::vector<std::string>& times, const ReadOptions& options) {
  std::string text = "source;target;time\n";
  for (const std::string& time : times) text += "a;b;" + time + '\n';
  std::string labels;
  for (const auto& entry : read_text(text, options).timeline.snapshots)
    labels += entry.second.label + ' ';
  return labels;
}

std::string table_of_times(int rows, double first, double step) {
  std::string text = "source,target,time\n";
  for (int row = 0; row < rows; ++row)
    text += concat('u', row % 97, ",v", row % 89, ',', detail::fixed(first + row * step, 0), '\n');
  return text;
}

}  // namespace

TEST_CASE("a period ends where its last snapshot does") {
  const auto periods = [](const std::string& times, const char* unit) {
    const std::string rows = "source,target,time\na,b," + replaced(times, " ", "\na,b,") + '\n';
    const Timeline timeline = read_text(rows, {.snapshot = unit}).timeline;
    const Snapshot first = timeline.snapshots.begin()->first;
    return concat(timeline.period(first, first), "; ",
                  timeline.period(first, timeline.snapshots.rbegin()->first));
  };
  CHECK(periods("1990 2018", "5") == "1990 to 1994; 1990 to 2018");
  CHECK(periods("1990 2015", "5") == "1990 to 1994; 1990 to 2015");
  CHECK(periods("1990 2018", "each") == "1990; 1990 to 2018");
  CHECK(periods("0.5 6.5", "2") == "0 to 2; 0 to 6.5");
  CHECK(periods("2024-01-02 2024-01-17T10:00", "week") ==
        "2024-01-01 to 2024-01-07; 2024-01-01 to 2024-01-17");
  CHECK(periods("2024-01-02 2024-01-17T10:00", "day") == "2024-01-02; 2024-01-02 to 2024-01-17");
  CHECK(periods("2024-01-02 2024-05-17", "quarter") == "2024-Q1; 2024-Q1 to 2024-Q2");
}

TEST_CASE("every spelling of a day gives that day") {
  for (const char* time :
       {"2020-12-31", "2020/12/31", "31.12.2020", "12/31/2020", "12/31/20", "31 Dec 2020",
        "31-DEC-20", "December 31st, 2020", "Thu, 31 Dec 2020 10:00:00 GMT", "2020-12-31T23:59:60Z",
        "2021-01-01T00:30:00+01:00", "2020-12-30 19:30-0500", "2020-12-31 10:00:00.123456",
        "12/31/2020 12:05 AM", "20201231T101500Z", "20201231", "1609372800", "1609459199.5",
        "1609372800000"}) {
    CAPTURE(time);
    CHECK(snapshots_of({time}, {.snapshot = "day"}) == "2020-12-31 ");
  }
  CHECK(snapshots_of({"44196"}, {.snapshot = "day", .time_numbers = TimeNumbers::serial}) ==
        "2020-12-31 ");
  for (const char* time : {"2021-02-29", "2020-13-01", "31/31/2020", "2020-12-31T25:00",
                           "2020-12-31 10:00 EST", "20-12-31", "soon", "inf"}) {
    CHECK_THROWS_WITH(snapshots_of({time}, {}),
                      says(concat("line 2, column 3 ('time'): '", time, "' is not a time")));
  }
}

TEST_CASE("formatted times parse back, in every century") {
  Random random(1);
  for (int turn = 0; turn < 2000; ++turn) {
    const double time = std::floor(-3e10 + random.uniform() * 2.8e11);
    CHECK(detail::DateParser::parse(detail::format_time(time)).readings[0] == time);
  }
}

TEST_CASE("the whole column decides the order of day and month") {
  CHECK(snapshots_of({"01/02/2020", "13/02/2020"}, {.snapshot = "day"}) ==
        "2020-02-01 2020-02-13 ");
  CHECK(snapshots_of({"01/02/2020", "02/13/2020"}, {.snapshot = "day"}) ==
        "2020-01-02 2020-02-13 ");
  CHECK(snapshots_of({"01/02/2020"}, {.snapshot = "day", .date_order = DateOrder::month_first}) ==
        "2020-01-02 ");
  CHECK_THROWS_WITH(snapshots_of({"01/01/2020", "01/02/2020"}, {}),
                    says("line 3") && says("--date-order"));
  CHECK_THROWS_WITH(snapshots_of({"13/02/2020", "02/13/2020"}, {}),
                    says("line 3") && says("'13/02/2020' in line 2"));
}

TEST_CASE("each unit cuts at its boundaries") {
  const std::vector<std::string> times{"1969-12-31T23:59", "2021-01-03T10:59", "2021-01-04",
                                       "2021-04-01"};
  CHECK(snapshots_of(times, {.snapshot = "year"}) == "1969 2021 ");
  CHECK(snapshots_of(times, {.snapshot = "quarter"}) == "1969-Q4 2021-Q1 2021-Q2 ");
  CHECK(snapshots_of(times, {.snapshot = "month"}) == "1969-12 2021-01 2021-04 ");
  CHECK(snapshots_of(times, {.snapshot = "week"}) ==
        "1969-12-29 2020-12-28 2021-01-04 2021-03-29 ");
  CHECK(snapshots_of(times, {.snapshot = "hour"}) ==
        "1969-12-31T23:00 2021-01-03T10:00 2021-01-04 2021-04-01 ");
  CHECK(snapshots_of({"-1", "0", "9", "10"}, {.snapshot = "10"}) == "-10 0 10 ");
  CHECK(snapshots_of({"0.5", "-2.25", "0,5", "3"}, {.snapshot = "each"}) == "-2.25 0.5 3 ");
  CHECK(snapshots_of({"2019", "2020", "2024"}, {.snapshot = "5"}) == "2015 2020 ");
  CHECK_THROWS_WITH(snapshots_of({"1", "2"}, {.snapshot = "year"}),
                    says("plain numbers from 1 to 2"));
  CHECK_THROWS_WITH(snapshots_of({"1"}, {.snapshot = "0"}), says("width above 0"));
}

TEST_CASE("auto never makes a snapshot of each raw timestamp, and thin ones get a warning") {
  const auto unit = [](const std::string& text) { return read_text(text).timeline.unit; };
  CHECK(unit(table_of_times(3000, 1.5e9, 1e5)) == "year");
  CHECK(unit(table_of_times(3000, 1.5e9, 5000)) == "month");
  CHECK(unit(table_of_times(3000, 1.5e9, 300)) == "day");
  CHECK(unit(table_of_times(3000, 0, 20)) == "5000");
  CHECK(unit(table_of_times(3000, 0, 0.01)) == "each");
  CHECK(warnings(read_text(table_of_times(3000, 1.5e9, 300))).empty());
  CHECK_THAT(warnings(read_text(table_of_times(3000, 1.5e9, 300), {.snapshot = "each"})),
             says("are thin"));
  CHECK_THAT(warnings(read_text(table_of_times(3000, 0, 0.25), {.snapshot = "each"})),
             says("are thin"));
}

TEST_CASE("a period includes all of its last unit, and drops the nodes outside it") {
  const std::string text =
      "source,target,time,weight\na,b,2019-12-31,1\nb,c,2020-01-01,2\nc,d,2020-12-31T23:00,3\nd,e,"
      "2021-01-01,4\n";
  const Dataset data = read_text(text, {.since = "2020", .until = "2020"});
  CHECK(listing(data) == "node:b node:c 2020 2\nnode:c node:d 2020 3\n");
  CHECK(data.network.node_count() == 3);
  CHECK(data.edges == 2);
  CHECK(read_text(text, {.until = "2020-12-31"}).edges == 3);
  CHECK(read_text(text, {.until = "2020-11"}).edges == 2);
  CHECK(snapshots_of({"1", "2", "3"}, {.since = "2", .until = "2"}) == "2 ");
  CHECK(read_text(text).timeline.between("2020", "2030") ==
        std::pair<Snapshot, Snapshot>(2020, 2021));
  CHECK_THROWS_WITH(read_text(text, {.since = "2030"}), says("no timed edge lies in the period"));
}

TEST_CASE("rows without a time in a timed relation are refused, dropped or repeated") {
  const std::string text = "source,target,time\na,b,1\nc,d,\na,b,2\n";
  CHECK_THROWS_WITH(read_text(text), says("line 3") && says("--untimed drop"));
  CHECK(listing(read_text(text, {.untimed = Untimed::drop})) ==
        "node:a node:b 1 1\nnode:a node:b 2 1\n");
  CHECK(listing(read_text(text, {.untimed = Untimed::every})) ==
        "node:a node:b 1 1\nnode:c node:d 1 1\nnode:a node:b 2 1\nnode:c node:d 2 1\n");
}

TEST_CASE("compact times, ISO weeks and ordinal days give their day") {
  for (const char* text : {"2021010423", "202101042359", "20210104235959", "2021-W01", "2021-W01-1",
                           "2021W011", "2021-004", "2021-004T10:30"}) {
    CAPTURE(text);
    CHECK(listing(read_text(concat("source,target,time\na,b,", text, '\n'), {.snapshot = "day"})) ==
          "node:a node:b 2021-01-04 1\n");
  }
  CHECK(listing(read_text("source,target,time\na,b,2020-W53-7\n", {.snapshot = "day"})) ==
        "node:a node:b 2021-01-03 1\n");
  for (const char* text : {"2021-W53", "2021-366", "2021-W01-8"})
    CHECK_THROWS_WITH(read_text(concat("source,target,time\na,b,", text, '\n')),
                      says("is not a time"));
  CHECK_THAT(warnings(read_text("source,target,time\na,b,20219999999999\n")),
             says("year 2610; say what"));
  CHECK_THAT(warnings(read_text("source,target,time\na,b,9999-12-31\n")), says("year 9999"));
}

TEST_CASE("a time set puts its edge into each snapshot that it touches") {
  const auto read = [](const std::string& set, ReadOptions options = {}) {
    return listing(read_text("source;target;timeset\na;b;\"" + set + "\"\nc;c;\"<[2, 2]>\"\n",
                             std::move(options)));
  };
  const std::string loop = "node:c node:c 2 1\n";
  CHECK(read("<[1, 3]>") ==
        "node:a node:b 1 1\nnode:a node:b 2 1\n" + loop + "node:a node:b 3 1\n");
  CHECK(read("<[1, 2); [5, Infinity]>") == "node:a node:b 1 1\n" + loop + "node:a node:b 5 1\n");
  CHECK(read("<[1, 9]>", {.since = "2", .until = "3"}) ==
        "node:a node:b 2 1\n" + loop + "node:a node:b 3 1\n");
  CHECK(read_text("source;target;timeset\na;b;<[1.0, 3.0, 4.0]>\nb;c;<[1.0, 2.0]>\n").edges == 5);
}

TEST_CASE("days are cut in UTC, at an offset, or by the clock as written") {
  const auto day = [](const std::string& time, const std::string& zone) {
    // Enough rows for those that are read side by side.
    return snapshots_of(std::vector<std::string>(time.back() == 'Z' ? 12'000 : 1, time),
                        {.snapshot = "day", .time_zone = zone});
  };
  for (const char* time : {"2020-12-31T22:00:00-05:00", "2021-01-01T03:00:00Z", "1609470000",
                           "1609470000000", "2021-01-01T04:00+01:00[Europe/Oslo]"}) {
    CAPTURE(time);
    CHECK(day(time, "utc") == "2021-01-01 ");
    CHECK(day(time, "-05:00") == "2020-12-31 ");
    CHECK(day(time, "UTC-2:59") == "2021-01-01 ");
  }
  CHECK(day("2020-12-31T22:00:00-05:00", "written") == "2020-12-31 ");
  for (const char* time : {"2021-01-01", "20210101", "2021-01-01 03:00:00", "2021"}) {
    CHECK(day(time, "-05:00") == "2021-01-01 ");
    CHECK_THAT(
        warnings(read_text(concat("source,target,time\na,b,", time, '\n'), {.time_zone = "-5"})),
        says("has no effect"));
  }
  const std::vector<std::string> night{"2021-01-01T04:59Z", "2021-01-01T05:00Z"};
  for (const char* until : {"2020", "2021-01-01T04:59Z", "1609477199"})
    CHECK(snapshots_of(night, {.snapshot = "day", .until = until, .time_zone = "-05:00"}) ==
          "2020-12-31 ");
  CHECK_THROWS_WITH(day("2021", "Europe/Oslo"),
                    says("an offset such as -05:00, got 'Europe/Oslo'"));
}

TEST_CASE("files get the number or the date in which their names differ") {
  const auto times = [](std::string_view paths) {
    const auto parts = detail::split(paths, " ");
    return detail::quote_all(detail::times_in_names({parts.begin(), parts.end()}));
  };
  CHECK(times("2020.csv 2019.csv genres2.csv") == "'2020', '2019', ''");
  CHECK(times("v2/wave10.net v2/wave9.net") == "'10', '9'");
  CHECK(times("2019/e_2019.csv.gz 2020/e_2020.csv.gz") == "'2019', '2020'");
  CHECK(times("x_2019_12.csv x_2020_01.csv 2019-Q4.csv 2020-Q1.csv") ==
        "'2019-12', '2020-01', '2019-Q4', '2020-Q1'");
  CHECK(times("2019-12-31 2020-01-01") == "'2019-12-31', '2020-01-01'");
  CHECK(times("a1-2019 a2-2019 a1-2020 a2-2020") == "'2019', '2019', '2020', '2020'");
  CHECK(times("users2019.csv shops2020.csv /dev/fd/63 /dev/fd/62") == "'', '', '', ''");
}

TEST_CASE("a column called time that looks like a duration gets a warning") {
  const auto said = [](const std::string& rest, const std::string& time = "") {
    return warnings(
        read_text("source,target," + rest, {.tables = {{.path = "e.csv", .time = time}}}));
  };
  const std::string trips = "time\na,b,2.35\nb,c,11.8\nc,d,0.72\n";
  CHECK_THAT(said(trips), says("looks like a duration") && says("time=none"));
  CHECK_THAT(said("time,km\na,b,12,9\nb,c,3,2\n"), says("looks like a duration"));
  CHECK_THROWS_WITH(said("time\na,b,5 min\n"), says("time=none"));
  std::string log = "time\n";
  for (int row = 0; row < 12; ++row) log += concat("a,b,", row / 4.0, '\n');
  for (const std::string& text : {said(trips, "time"), said(log), said("time\na,b,3\nb,c,1\n"),
                                  said("time\na,b,2020.5\nb,c,2019\n")})
    CHECK_THAT(text, !says("duration"));
  CHECK(said(trips, "none").empty());
}
