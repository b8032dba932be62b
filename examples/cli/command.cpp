// The commands of dhnet, and the flags of each.

#include "cli/command.hpp"

#include <dhnet/version.hpp>
#include <filesystem>
#include <iostream>
#include <string>

#include "cli/interrupt.hpp"
#include "cli/ranks.hpp"
#include "cli/shared_flags.hpp"

namespace cli {
namespace {

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& help,
                      const Arguments& arguments, void (*run)(const Arguments&)) {
  return *app.add_subcommand(name, help)->callback([&arguments, run] {
    if (ranks::rank == 0 || run == detect) run(arguments);
  });
}

void add_detect(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "detect", "Find communities", arguments, detect);
  add_input_flags(app, arguments, arguments.read.min_degree);
  add_objective_flags(app, arguments, true);
  add_detect_flags(app, arguments.job.search);
  add_size_flags(app, arguments);
  app.add_flag("--split", arguments.split,
               "Under mpirun: give each rank only a share of the edges");
  CLI::Option* depth =
      add_number<int>(app, "--depth", arguments.job.depth,
                      "Split each community again, up to this many times, where it has structure");
  CLI::Option* significance =
      app.add_flag("--significance", arguments.job.search.significance,
                   "Test on held-out edges whether the communities are real");
  app.add_flag("--stability", arguments.job.search.stability,
               "Measure how well other seeds reproduce the result");
  add_initial_flag(app, arguments);
  add_path(app, "--fixed", "LABELS", arguments.fixed,
           "Keep the listed nodes in the given communities");
  add_choice(app, "--baseline", arguments.job.baseline,
             "Use one of the paper's Methods 1 to 4 instead")
      ->excludes(depth)
      ->excludes(significance);
  add_partition_flags(app, arguments);
  add_path(app, "-o,--output", "FILE", arguments.output,
           "Write the labels as CSV; - is standard output");
  add_guard_flag(app, arguments);
}

void add_assign(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(
      parent, "assign", "Place new nodes in the communities of a saved answer", arguments, assign);
  add_path(app, "answer", "FILE", arguments.answer, "What detect --save wrote")->required();
  add_file_flags(app, arguments);
  add_format_flags(app, arguments);
  add_number<std::size_t>(app, "--top", arguments.top,
                          "How many newcomers the summary lists (default 10)");
  add_path(app, "-o,--output", "FILE", arguments.output,
           "Write each newcomer's community as CSV; - is standard output");
  add_guard_flag(app, arguments);
}

void add_track(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "track", "Find communities whose members change over time",
                              arguments, track);
  add_input_flags(app, arguments, arguments.read.min_degree);
  add_objective_flags(app, arguments, true);
  const auto set_coupling = [&arguments](const std::string& text) {
    arguments.job.coupling = common::parse<double>(text);
    if (!arguments.job.coupling && text != "auto")
      common::fail("--coupling: ", quote(text), " is neither auto nor a number");
  };
  app.add_option_function<std::string>(
         "--coupling", set_coupling,
         "What a change of community costs, in edges (default auto: by held-out edges)")
      ->type_name("auto|X");
  add_search_flags(app, arguments.job.search);
  add_size_flags(app, arguments);
  add_initial_flag(app, arguments);
  add_result_flags(app, arguments);
  add_path(app, "-o,--output", "FILE", arguments.output,
           "Write each node's community in each snapshot; - is standard output");
  add_path(app, "--changes", "FILE", arguments.changes,
           "Write who moved, when, from where to where, how surely, and in which group");
  add_guard_flag(app, arguments);
}

void add_score(CLI::App& parent, Arguments& arguments) {
  CLI::App& app =
      add_command(parent, "score", "Score given labels, also against the truth", arguments, score);
  add_path(app, "--labels", "LABELS", arguments.labels,
           "The labels to score, as FILE[,community=COLUMN]")
      ->required();
  add_path(app, "--truth", "LABELS", arguments.truth,
           "Compare with these by NMI, ARI and misclassification; by NMI alone if any overlap");
  add_input_flags(app, arguments, arguments.read.min_degree);
  add_objective_flags(app, arguments, true);
  add_number<double>(app, "--coupling", arguments.job.coupling,
                     "For labels by snapshot: what a change costs (default 0)");
  app.add_flag(
      "--significance", arguments.job.search.significance,
      "Test whether the labels are communities; invalid if they were fitted to these edges");
  add_partition_flags(app, arguments);
  add_guard_flag(app, arguments);
}

void add_profile(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "profile",
                              "List the number of communities and Q over a range of resolutions",
                              arguments, profile);
  add_number<double>(app, "--lowest", arguments.range.lowest,
                     "The first resolution (default 0.25)");
  add_number<double>(app, "--highest", arguments.range.highest, "The last resolution (default 4)");
  add_number<int>(app, "--steps", arguments.range.steps, "How many resolutions (default 9)");
  add_input_flags(app, arguments, arguments.read.min_degree);
  add_objective_flags(app, arguments, false);
  add_detect_flags(app, arguments.job.search);
}

void add_predict(CLI::App& parent, Arguments& arguments) {
  CLI::App& app =
      add_command(parent, "predict", "Test how well friends predict the interests of new users",
                  arguments, predict);
  add_text(app, "--user", "TYPE", arguments.plan.roles.user,
           "The type that has friends and chooses items")
      ->required();
  add_text(app, "--item", "TYPE", arguments.plan.roles.item, "The type that is chosen")->required();
  add_text(app, "--category", "TYPE", arguments.plan.roles.category,
           "The type that describes items")
      ->required();
  add_text(app, "--train", "FIRST:LAST", arguments.plan.train, "The training period")->required();
  add_text(app, "--test", "FIRST:LAST", arguments.plan.test, "The test period")->required();
  add_number<std::size_t>(app, "--windows", arguments.plan.windows,
                          "Repeat this often, each time one snapshot later (default 1)");
  add_input_flags(app, arguments, arguments.plan.min_degree);
  add_objective_flags(app, arguments, true);
  add_detect_flags(app, arguments.job.search);
}

void add_simulate(CLI::App& parent, Arguments& arguments) {
  CLI::App& app = add_command(parent, "simulate", "Draw a network from the paper's block model",
                              arguments, simulate);
  dhnet::Setting& setting = arguments.setting;
  CLI::Option* model = add_path(app, "--model", "FILE", arguments.model,
                                "Your own model as JSON, instead of a setting");
  add_number<int>(app, "--setting", setting.number,
                  "1: constant, 2: changing, 3: changing and correlated (default 1)")
      ->excludes(model);
  add_choice(app, "--scenario", setting.scenario,
             "Dense (default) or sparse; S adds weak structure within type 1")
      ->excludes(model);
  add_number<double>(app, "--r3", setting.r3, "The strength of the communities between the types")
      ->excludes(model);
  add_number<double>(app, "--alpha", setting.alpha, "How often a pair keeps its last state")
      ->excludes(model);
  add_number<double>(app, "--change", arguments.change,
                     "How often a node joins another community between snapshots");
  add_number<int>(app, "--snapshots", setting.snapshots, "How many snapshots");
  add_number<std::uint64_t>(app, "--seed", arguments.job.search.seed,
                            "The same seed gives the same network (default 1)");
  add_path(app, "-o,--output", "FILE", arguments.output,
           "Write the edge table; - is standard output")
      ->required();
  add_path(app, "--truth", "FILE", arguments.truth, "Write the planted labels");
  app.add_flag("--json", arguments.json, "Print one JSON object instead of the summary");
  add_guard_flag(app, arguments);
}

/// As a shell would take it.
std::string command_line(std::span<char*> words) {
  std::string line = "dhnet";
  for (const std::string_view word : words) {
    const bool plain = std::all_of(word.begin(), word.end(), [](char c) {
      return std::isalnum(c, std::locale::classic()) ||
             std::string_view("-_./=:,").find(c) != std::string_view::npos;
    });
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    line += concat(' ', plain && !word.empty() ? std::string(word) : quoted + '\'');
  }
  return line;
}

/// Names the command that a wrong word was likely meant to be.
void require_command(const CLI::App& app, const std::string& word) {
  std::string names;
  std::string likely;
  for (const CLI::App* command : app.get_subcommands({})) {
    const std::string& name = command->get_name();
    if (name == word) return;
    names += (names.empty() ? "" : ", ") + name;
    const auto known = [&](char c) { return common::fold_case(word).find(c) != std::string::npos; };
    if (word.size() <= name.size() + 2 &&
        std::count_if(name.begin(), name.end(), known) + 1 >= std::ssize(name))
      likely = name;
  }
  if (std::filesystem::exists(word)) likely = "detect " + word;
  common::fail("there is no command ", quote(word),
               likely.empty() ? "; " : "; did you mean 'dhnet " + likely + "'? ",
               likely.empty() ? 't' : 'T', "he commands are ", names);
}

int run(int argc, char** argv) {
  Arguments arguments;
  arguments.command_line = command_line({argv + 1, argv + argc});
  CLI::App app(
      "Finds communities in networks that have several kinds of node and change over time.",
      "dhnet");
  app.set_version_flag("--version", concat("dhnet ", dhnet::version));
  app.require_subcommand(0, 1);
  for (const auto add :
       {add_detect, add_assign, add_track, add_score, add_profile, add_predict, add_simulate})
    add(app, arguments);
  if (argc > 1 && argv[1][0] != '-') require_command(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_input;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_bad_input;
  }
  return 0;
}

}  // namespace

int run_command(std::span<char*> words) {
  int status = exit_bad_input;
  try {
    ranks::start(words);
    handle_signals();
    if (ranks::rank > 0) {
      std::cout.rdbuf(nullptr);
      std::cerr.rdbuf(nullptr);
    }
    status = run(static_cast<int>(words.size()), words.data());
  } catch (const std::bad_alloc&) {
    std::cerr << "dhnet: error: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "dhnet: error: " << error.what() << '\n';
  }
  ranks::finish();
  if (status == 0 && interrupted) die_of(last_signal);
  return status;
}

}  // namespace cli
