// The flags of the dhnet command.

#include <CLI/CLI.hpp>
#include <dhnet/version.hpp>
#include <iostream>
#include <map>
#include <string>

#include "cli/arguments.hpp"
#include "cli/interrupt.hpp"

namespace cli {
namespace {

using dhnet::detail::concat;
using dhnet::detail::quote;

CLI::Option* add_text(CLI::App& app, const std::string& name, const std::string& kind,
                      std::string& value, const std::string& help) {
  return app.add_option(name, value, help)->type_name(kind);
}

CLI::Option* add_repeatable(CLI::App& app, const std::string& name, const std::string& kind,
                            std::vector<std::string>& values, const std::string& help) {
  return app.add_option(name, values, help)->type_name(kind)->allow_extra_args(false);
}

/// CLI11's own conversion takes "010" as octal and lets "-1" wrap round.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help) {
  const auto assign = [&target, name](const std::string& text) {
    const auto number = dhnet::detail::parse<Number>(text);
    if (!number)
      throw CLI::ValidationError(
          name, concat(quote(text), " is not a ", std::is_integral_v<Number> ? "whole " : "",
                       "number in range"));
    target = *number;
  };
  return app.add_option_function<std::string>(name, assign, help)
      ->type_name(std::is_integral_v<Number> ? "N" : "X");
}

template <class Value, class Target>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Value>>& choices,
                        const std::string& help) {
  std::string words;
  for (const auto& choice : choices) words += (words.empty() ? "" : "|") + choice.first;
  const auto assign = [&target, name, choices, words](const std::string& text) {
    const auto found = std::find_if(choices.begin(), choices.end(), [&](const auto& choice) {
      return dhnet::detail::fold_case(choice.first) == dhnet::detail::fold_case(text);
    });
    if (found == choices.end())
      throw CLI::ValidationError(name, concat(quote(text), " is not one of ", words));
    target = found->second;
  };
  return app.add_option_function<std::string>(name, assign, help)->type_name(words);
}

void add_format_flags(CLI::App& app, dhnet::ReadOptions& read) {
  using dhnet::DateOrder, dhnet::DecimalMark, dhnet::Encoding, dhnet::TimeNumbers;
  app.option_defaults()->group("Formats (all detected unless given)");
  add_choice<char>(
      app, "--separator", read.text.separator,
      {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"pipe", '|'}},
      "What separates the fields");
  add_choice<Encoding>(app, "--encoding", read.text.encoding,
                       {{"utf-8", Encoding::utf8},
                        {"utf-16", Encoding::utf16},
                        {"windows-1252", Encoding::windows_1252}},
                       "How the text is encoded");
  add_choice<DateOrder>(
      app, "--date-order", read.date_order,
      {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}},
      "How to read 01/02/2020");
  add_choice<DecimalMark>(app, "--decimal", read.decimal,
                          {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}},
                          "The decimal mark of the weights");
  add_choice<TimeNumbers>(app, "--time-numbers", read.time_numbers,
                          {{"plain", TimeNumbers::plain},
                           {"years", TimeNumbers::years},
                           {"yyyymmdd", TimeNumbers::yyyymmdd},
                           {"seconds", TimeNumbers::seconds},
                           {"milliseconds", TimeNumbers::milliseconds},
                           {"serial", TimeNumbers::serial}},
                          "What a time means that is a bare number");
}

void add_input_flags(CLI::App& app, Arguments& arguments) {
  using dhnet::Untimed;
  dhnet::ReadOptions& read = arguments.read;
  app.add_option("edges", arguments.edges,
                 "Edge tables, edge lists or Matrix Market files; - is standard input")
      ->type_name("FILE");
  app.option_defaults()->group("Input");
  add_repeatable(app, "--table", "SPEC", arguments.tables,
                 "FILE,from=TYPE:COLUMN,to=TYPE:COLUMN, then any of time=, weight=, relation=, "
                 "split=, header=");
  add_repeatable(app, "--nodes", "SPEC", arguments.nodes,
                 "FILE[,id=TYPE:COLUMN]: nodes and their types; keeps isolated ones");
  add_repeatable(app, "--names", "SPEC", arguments.names,
                 "FILE[,id=TYPE:COLUMN][,name=COLUMN]: display names");
  add_text(app, "--snapshot", "UNIT", read.snapshot,
           "auto (default), each, hour, day, week, month, quarter, year or a width");
  add_text(app, "--since", "TIME", read.since, "Leave out edges before this time");
  add_text(app, "--until", "TIME", read.until,
           "Leave out edges after this time; 2020 includes all of 2020");
  add_choice<Untimed>(
      app, "--untimed", read.untimed,
      {{"error", Untimed::error}, {"drop", Untimed::drop}, {"every", Untimed::every}},
      "Rows without a time in a timed relation: refuse, drop, or count in every snapshot");
  app.add_flag("--directed{all}", read.directed,
               "Read all relations as directed; --directed=RELATION reads one so");
  app.add_flag("--binary", arguments.binary, "Count each pair once per snapshot");
  add_repeatable(app, "--min-degree", "TYPE:RELATION=N", arguments.min_degrees,
                 "Drop the nodes of a type with fewer edges in a relation");
  add_format_flags(app, read);
  app.option_defaults()->group("Output");
  app.add_flag("--json", arguments.json, "Print one JSON object instead of the summary");
}

void add_objective_flags(CLI::App& app, Arguments& arguments, bool with_resolution) {
  app.option_defaults()->group("Objective");
  if (with_resolution)
    add_number<double>(app, "--resolution", arguments.search.resolution,
                       "Higher gives more and smaller communities (default 1)");
  add_repeatable(app, "--relation-weight", "RELATION=X", arguments.relation_weights,
                 "Multiply a relation's part of Q, as in user-business=2");
}

void add_search_flags(CLI::App& app, dhnet::Options& search) {
  using dhnet::Algorithm, dhnet::StoragePolicy;
  app.option_defaults()->group("Search");
  add_choice<Algorithm>(app, "--algorithm", search.algorithm,
                        {{"louvain", Algorithm::louvain},
                         {"leiden", Algorithm::leiden},
                         {"ensemble", Algorithm::ensemble}},
                        "From the quickest to the best (default leiden)");
  add_number<int>(app, "--restarts", search.restarts,
                  "Random restarts (default 10, or 2 with --initial)");
  add_number<int>(app, "--iterations", search.iterations,
                  "Passes of leiden, or rounds of ensemble (default 2)");
  add_number<std::uint64_t>(app, "--seed", search.seed,
                            "The same seed gives the same labels (default 1)");
  add_number<int>(app, "--threads", search.threads, "Never changes the labels (default 0: all)");
  add_choice<StoragePolicy>(app, "--storage", search.storage,
                            {{"auto", StoragePolicy::automatic},
                             {"sparse", StoragePolicy::sparse},
                             {"dense", StoragePolicy::dense}},
                            "How to hold the modularity matrix");
  add_number<double>(app, "--time-limit", search.time_limit,
                     "Seconds after which to stop; ensemble uses them all");
  app.add_flag("--learn-weights", search.learn_weights,
               "Weigh relations by their structure, if held-out edges confirm it");
}

void add_guard_flag(CLI::App& app, Arguments& arguments) {
  app.add_flag("--no-formula-guard", arguments.unguarded,
               "Write names that begin with = + - or @ without an apostrophe in front");
}

void add_result_flags(CLI::App& app, Arguments& arguments) {
  app.option_defaults()->group("Output");
  add_text(app, "--report", "FILE", arguments.report, "Write a self-contained HTML report");
  add_text(app, "--graphml", "FILE", arguments.graphml, "Write the labelled network for Gephi");
  add_number<std::size_t>(app, "--top", arguments.top,
                          "How many communities the summary describes (default 10)");
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      const Arguments& arguments, void (*run)(const Arguments&)) {
  return *app.add_subcommand(name, help)->callback([&arguments, run] { run(arguments); });
}

void add_detect(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "detect", "Find communities", arguments, run_detect);
  add_input_flags(app, arguments);
  add_objective_flags(app, arguments, true);
  add_search_flags(app, arguments.search);
  add_number<int>(app, "--communities", arguments.search.communities,
                  "Search for the resolution that gives this many");
  app.add_flag("--stability", arguments.search.stability,
               "Measure how well further restarts reproduce the result");
  add_text(app, "--initial", "LABELS", arguments.initial,
           "Start from an earlier result, and keep its numbers");
  add_text(app, "--fixed", "LABELS", arguments.fixed,
           "Keep the listed nodes in the given communities");
  add_choice<Baseline>(app, "--baseline", arguments.baseline,
                       {{"untyped", Baseline::untyped},
                        {"aggregated", Baseline::aggregated},
                        {"snapshot", Baseline::snapshot},
                        {"per-type", Baseline::per_type}},
                       "Use one of the paper's Methods 1 to 4 instead");
  add_result_flags(app, arguments);
  add_text(app, "-o,--output", "FILE", arguments.output,
           "Write the labels as CSV; - is standard output");
  add_guard_flag(app, arguments);
}

void add_score(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "score", "Score given labels, also against the truth",
                              arguments, run_score);
  add_text(app, "--labels", "LABELS", arguments.labels, "The labels to score")->required();
  add_text(app, "--truth", "LABELS", arguments.truth,
           "Compare with these by NMI, ARI and misclassification");
  add_input_flags(app, arguments);
  add_objective_flags(app, arguments, true);
  add_result_flags(app, arguments);
}

void add_profile(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "profile",
                              "List the number of communities and Q over a range of resolutions",
                              arguments, run_profile);
  add_number<double>(app, "--lowest", arguments.lowest, "The first resolution (default 0.25)");
  add_number<double>(app, "--highest", arguments.highest, "The last resolution (default 4)");
  add_number<int>(app, "--steps", arguments.steps, "How many resolutions (default 9)");
  add_input_flags(app, arguments);
  add_objective_flags(app, arguments, false);
  add_search_flags(app, arguments.search);
}

void add_predict(CLI::App& parent, Arguments& arguments) {
  CLI::App& app =
      add_command(parent, "predict", "Test how well friends predict the interests of new users",
                  arguments, run_predict);
  add_text(app, "--user", "TYPE", arguments.user, "The type that has friends and chooses items")
      ->required();
  add_text(app, "--item", "TYPE", arguments.item, "The type that is chosen")->required();
  add_text(app, "--category", "TYPE", arguments.category, "The type that describes items")
      ->required();
  add_text(app, "--train", "FIRST:LAST", arguments.train, "The training period")->required();
  add_text(app, "--test", "FIRST:LAST", arguments.test, "The test period")->required();
  add_number<std::size_t>(app, "--windows", arguments.windows,
                          "Repeat this often, each time one snapshot later (default 1)");
  add_input_flags(app, arguments);
  add_objective_flags(app, arguments, true);
  add_search_flags(app, arguments.search);
}

void add_simulate(CLI::App& parent, Arguments& arguments) {
  using dhnet::Scenario;
  CLI::App& app = add_command(parent, "simulate", "Draw a network from the paper's block model",
                              arguments, run_simulate);
  dhnet::Setting& setting = arguments.setting;
  CLI::Option* model = add_text(app, "--model", "FILE", arguments.model,
                                "Your own model as JSON, instead of a setting");
  add_number<int>(app, "--setting", setting.number,
                  "1: constant, 2: changing, 3: changing and correlated (default 1)")
      ->excludes(model);
  add_choice<Scenario>(app, "--scenario", setting.scenario,
                       {{"1", Scenario::dense},
                        {"2", Scenario::sparse},
                        {"S1", Scenario::dense_weak},
                        {"S2", Scenario::sparse_weak}},
                       "Dense (default) or sparse; S adds weak structure within type 1")
      ->excludes(model);
  add_number<double>(app, "--r3", setting.r3, "The strength of the communities between the types")
      ->excludes(model);
  add_number<double>(app, "--alpha", setting.alpha, "How often a pair keeps its last state")
      ->excludes(model);
  add_number<int>(app, "--snapshots", setting.snapshots, "How many snapshots");
  add_number<std::uint64_t>(app, "--seed", arguments.search.seed,
                            "The same seed gives the same network (default 1)");
  add_text(app, "-o,--output", "FILE", arguments.output,
           "Write the edge table; - is standard output")
      ->required();
  add_text(app, "--truth", "FILE", arguments.truth, "Write the planted labels");
  app.add_flag("--json", arguments.json, "Print one JSON object instead of the summary");
  add_guard_flag(app, arguments);
}

/// As a shell would take it.
std::string command_line(std::span<char*> words) {
  std::string line = "dhnet";
  for (const std::string_view word : words) {
    const bool plain = std::all_of(word.begin(), word.end(), [](char c) {
      return dhnet::detail::is_letter(c) || dhnet::detail::is_digit(c) ||
             std::string_view("-_./=:,").find(c) != std::string_view::npos;
    });
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    line += concat(' ', plain && !word.empty() ? std::string(word) : quoted + '\'');
  }
  return line;
}

int run(int argc, char** argv) {
  Arguments arguments;
  arguments.command_line = command_line({argv + 1, argv + argc});
  CLI::App app(
      "Finds communities in networks that have several kinds of node and change over time.",
      "dhnet");
  app.set_version_flag("--version", concat("dhnet ", dhnet::version));
  app.require_subcommand(0, 1);
  for (const auto add : {add_detect, add_score, add_profile, add_predict, add_simulate})
    add(app, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_input;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_bad_input;
  }
  if (!std::cout.flush())
    dhnet::detail::fail("cannot write standard output: ", dhnet::detail::system_cause());
  return interrupted ? exit_interrupted : 0;
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  cli::handle_signals();
  try {
    return cli::run(argc, argv);
  } catch (const std::bad_alloc&) {
    std::cerr << "dhnet: error: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "dhnet: error: " << error.what() << '\n';
  }
  return cli::exit_bad_input;
}
