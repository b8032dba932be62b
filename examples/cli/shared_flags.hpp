#pragma once

// The groups of flags that several commands take.

#include "cli/arguments.hpp"
#include "cli/flag_types.hpp"

namespace cli {

inline void add_format_flags(CLI::App& app, Arguments& arguments) {
  dhnet::ReadOptions& read = arguments.read;
  app.option_defaults()->group("Formats (all detected unless given)");
  add_choice(app, "--format", arguments.format, "What kind of file holds the edges");
  CLI::Option* literal = app.add_flag_callback(
      "--literal-ids", [&read] { read.text.ids = dhnet::Ids::literal; },
      "Keep ids such as NA and 2.0 as they stand");
  app.add_flag_callback(
         "--clean-ids", [&read] { read.text.ids = dhnet::Ids::clean; },
         "Read NA as missing and 2.0 as 2, also in a table that dhnet may have written")
      ->excludes(literal);
  add_choice<std::optional<char>, char>(app, "--separator", read.text.separator,
                                        "What separates the fields");
  app.add_option("--encoding", read.text.encoding,
                 "What the text is, if not UTF-8: windows-1252, utf-16, shift_jis, ...")
      ->type_name("NAME");
  add_choice(app, "--date-order", read.date_order, "How to read 01/02/2020");
  add_choice(app, "--decimal", read.decimal, "The decimal mark of the weights");
  add_choice(app, "--time-numbers", read.time_numbers, "What a time means that is a bare number");
  app.option_defaults()->group("Output");
  app.add_flag("--json", arguments.json, "Print one JSON object instead of the summary");
}

/// The files, and what each row means by itself.
inline void add_file_flags(CLI::App& app, Arguments& arguments) {
  dhnet::ReadOptions& read = arguments.read;
  app.add_option("edges", arguments.edges,
                 "Edge tables, or networks in any --format; - is standard input")
      ->type_name("FILE");
  app.option_defaults()->group("Input");
  add_repeatable(
      app, "--table", "SPEC", arguments.tables,
      "FILE, FOLDER or PATTERN, then any of from=TYPE:COLUMN, to=TYPE:COLUMN (repeatable), time=, "
      "start=, end=, at=, weight=, "
      "relation=, split=, header=, format=, network=, and for node attributes type= and name=");
  add_repeatable(app, "--nodes", "SPEC", arguments.nodes,
                 "FILE[,id=TYPE:COLUMN][,type=COLUMN]: nodes and their types; keeps isolated ones");
  add_repeatable(app, "--names", "SPEC", arguments.names,
                 "FILE[,id=TYPE:COLUMN][,name=COLUMN]: display names");
  add_text(app, "--time-zone", "ZONE", read.time_zone,
           "Where days begin: utc (default), an offset such as -05:00, or written: by each time's "
           "own clock");
  add_choice(app, "--untimed", read.untimed,
             "Rows without a time in a timed relation: refuse, drop, or count in every snapshot");
  app.add_flag("--signed", read.signed_weights, "Let a negative weight mean opposition");
}

inline void add_input_flags(CLI::App& app, Arguments& arguments,
                            std::vector<dhnet::MinDegree>& min_degree) {
  dhnet::ReadOptions& read = arguments.read;
  add_file_flags(app, arguments);
  add_text(app, "--snapshot", "UNIT", read.snapshot,
           "auto (default), each, hour, day, week, month, quarter, year or a width");
  add_text(app, "--since", "TIME", read.since, "Leave out edges before this time");
  add_text(app, "--until", "TIME", read.until,
           "Leave out edges after this time; 2020 includes all of 2020");
  app.add_flag("--directed{all}", read.directed,
               "Read all relations as directed; --directed=RELATION reads one so");
  app.add_flag("--undirected", read.undirected, "Ignore the direction that a file declares");
  app.add_flag("--binary", read.binary, "Count each pair once per snapshot");
  add_parsed(app, "--min-degree", "TYPE:RELATION=N", min_degree, parse_min_degrees,
             "Drop the nodes of a type with fewer edges in a relation");
  add_format_flags(app, arguments);
}

inline void add_objective_flags(CLI::App& app, Arguments& arguments, bool with_resolution) {
  app.option_defaults()->group("Objective");
  if (with_resolution)
    add_number<double>(app, "--resolution", arguments.job.search.resolution,
                       "Higher gives more and smaller communities (default 1)");
  add_parsed(app, "--relation-weight", "RELATION=X", arguments.job.search.relation_weights,
             parse_relation_weights, "Multiply a relation's part of Q, as in user-business=2");
}

inline void add_search_flags(CLI::App& app, dhnet::Options& search) {
  app.option_defaults()->group("Search");
  add_choice(app, "--algorithm", search.algorithm,
             "The default is the quickest, and ensemble finds the highest Q");
  add_number<int>(app, "--restarts", search.restarts,
                  "The best of so many restarts: of leiden, unless --algorithm says otherwise");
  add_number<int>(app, "--iterations", search.iterations,
                  "Passes of leiden, or stages of ensemble (default 2)");
  add_number<std::uint64_t>(app, "--seed", search.seed,
                            "The same seed gives the same labels (default 1)");
  add_number<int>(app, "--threads", search.threads, "Never changes the labels (default 0: all)");
  add_choice(app, "--instructions", search.instructions,
             "The processor's vector instructions to use; never changes the labels");
  add_number<double>(app, "--time-limit", search.time_limit,
                     "Seconds after which to stop; ensemble uses them all");
  app.add_flag("--equal-weights", search.equal_weights,
               "Turn no column or rare relation name down: search the paper's Q as it is");
}

/// For the commands that run detect.
inline void add_detect_flags(CLI::App& app, dhnet::Options& search) {
  add_search_flags(app, search);
  add_choice(app, "--device", search.device, "Where to search; gpu needs a build with CUDA");
  add_choice(app, "--storage", search.storage, "How to hold the modularity matrix");
  app.add_flag("--learn-weights", search.learn_weights,
               "Turn down the relations in which held-out edges show no structure");
}

inline void add_size_flags(CLI::App& app, Arguments& arguments) {
  add_number<int>(app, "--communities", arguments.job.search.communities,
                  "Find this many real groups");
  add_number<int>(app, "--min-size", arguments.job.search.min_size,
                  "Smaller communities join the linked one that costs least Q");
}

inline void add_initial_flag(CLI::App& app, Arguments& arguments) {
  add_path(
      app, "--initial", "LABELS", arguments.initial,
      "Start from earlier labels or a saved answer, and keep its numbers and its snapshot unit");
}

inline void add_guard_flag(CLI::App& app, Arguments& arguments) {
  app.add_flag(
      "--no-formula-guard", arguments.unguarded,
      "Write names such as =1+1 without the apostrophe that keeps a spreadsheet from running them");
}

inline void add_result_flags(CLI::App& app, Arguments& arguments) {
  app.option_defaults()->group("Output");
  add_path(app, "--report", "FILE", arguments.report, "Write a self-contained HTML report");
  add_repeatable(app, "--describe", "SPEC", arguments.describe,
                 "FILE[,id=TYPE:COLUMN], then any of columns=, categories=, split=: say what the "
                 "members are like; it does not shape the answer");
  add_path(app, "--activity", "FILE", arguments.activity,
           "Write each community's share of the edges in each snapshot");
  add_number<std::size_t>(app, "--top", arguments.top,
                          "How many communities the summary describes (default 10)");
}

/// For the commands that give each node one community.
inline void add_partition_flags(CLI::App& app, Arguments& arguments) {
  add_result_flags(app, arguments);
  app.add_flag("--ties", arguments.job.ties,
               "Say how each node's links divide, and name the bridges");
  add_path(app, "--overlap", "FILE", arguments.overlap,
           "Write each node with all communities that it belongs to, and its strength in each")
      ->each([&arguments](const std::string&) { arguments.job.overlap = true; });
  add_path(app, "--save", "FILE", arguments.saved,
           "Write what assign needs to place new nodes; it serves as --initial too");
  add_path(app, "--graphml", "FILE", arguments.graphml, "Write the labelled network for Gephi");
}

}  // namespace cli
