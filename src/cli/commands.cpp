#include "cli/commands.hpp"

#include <array>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/error.hpp"

namespace nstar::core {
namespace {

/// For a study that needs only the scenario and the options.
template <auto study>
ExitStatus run_study(Session& session) {
  return session.print(study(session.load(), session.options()));
}

ExitStatus run_check(Session& session) { return session.print(nstar::check(session.load())); }

ExitStatus run_compare(Session& session) {
  const auto study = session.arguments().has("--optimize") ? compare_optimized : compare_scenarios;
  return session.print(study(session.load_all(), session.options()));
}

ExitStatus run_sweep(Session& session) {
  if (!session.arguments().has("--vary")) {
    throw InputError("nstar: sweep needs something to vary; add an option such as --vary policy.N=1..10");
  }
  return session.print(nstar::sweep(session.load(), session.arguments().all("--vary"), session.options()));
}

ExitStatus run_fit(Session& session) {
  const Arguments& arguments = session.arguments();
  std::vector<std::string> settings;
  for (const auto& [option, values] : arguments.options) {
    if (has_word({"--format", "--output", "--report", "--threads", "--time-limit", "--quiet"}, option)) continue;
    for (const std::string& value : values) settings.push_back(option.substr(2) + '=' + value);
  }
  const std::vector<std::string> logs(arguments.words.begin() + 1, arguments.words.end());
  return session.print(fit_on(session.host(), logs, settings, session.options()),
                       /*is_often_unread=*/true);
}

constexpr std::string_view study_flags =
    "--set --format --table --output --report --require-feasible --time-limit --method --metrics --seed --threads";

constexpr std::array declared_commands{
    Command{"optimize", "FILE", "Which setting is cheapest within the constraints, and what does it save?", study_flags,
            "nstar optimize queue.yaml\n"
            "nstar optimize queue.yaml --set constraints.mean_wait.max=1.5 --time-limit 90s\n"
            "nstar optimize workers.yaml --format manifest > tuned.yaml",
            run_study<nstar::optimize>},
    Command{"evaluate", "FILE", "How does this system perform?", study_flags,
            "nstar evaluate queue.yaml --set policy.N=7 --format json\n"
            "nstar evaluate queue.yaml --metrics wait_p99.9\n"
            "nstar evaluate queue.yaml --require-feasible --format csv --table wait",
            run_study<nstar::evaluate>},
    Command{
        "compare", "FILE [FILE...]", "How do the variants, or the other files, differ from the first?",
        "--optimize --set --format --table --output --report --require-feasible --time-limit --method --metrics --seed "
        "--threads",
        "nstar compare queue.yaml --set 'variants={Busier: {arrivals.rate: +20%}}'\n"
        "nstar compare today.yaml proposal.yaml --report what-if.html\n"
        "nstar compare queue.yaml --optimize --set 'variants={Timer: {policy: {T: 5}}}'",
        run_compare},
    Command{"sweep", "FILE", "How do the metrics move over a grid?",
            "--vary --set --format --table --output --report --require-feasible --time-limit --method --metrics --seed "
            "--threads",
            "nstar sweep queue.yaml --vary policy.N=1..10 --vary servers=4,5 --format csv\n"
            "nstar sweep queue.yaml --vary arrivals.cv=0.5..2:0.5 --metrics wait_p95\n"
            "nstar sweep queue.yaml --vary service.type=gamma,weibull --format csv --table wait_cumulative",
            run_sweep},
    Command{"plan", "FILE", "How few servers meet the constraints in each interval, and on which shifts?", study_flags,
            "nstar plan call-centre.yaml --output plan.xlsx --output plan.html\n"
            "nstar plan call-centre.yaml --set plan.shrinkage=35% --method steady",
            run_study<nstar::plan>},
    Command{"transient", "FILE", "What is the distribution at given times?", study_flags,
            "nstar transient queue.yaml --set 'transient={times: [1, 5, 10], initial: 6}'",
            run_study<nstar::transient>},
    Command{
        "fit", "LOG [LOG...]", "Which scenario describes this log?",
        "--column --service-column --start-column --end-column --unit --service-unit --where --from --to --date-column "
        "--time-format --timezone --missing --sheet --rows --format --output --report --time-limit --seed --threads",
        "nstar fit requests.csv > queue.yaml\n"
        "nstar fit requests.csv --column start --service-column duration --unit ms --report fit.html\n"
        "nstar fit access.log* --service-column=-1 --from 2025-03-01 --timezone Europe/Paris",
        run_fit},
    Command{"check", "FILE", "Is the scenario valid and stable?", "--set --format --output --seed --threads",
            "nstar check queue.yaml", run_check},
    Command{"serve", "[FILE]", "What if? Serves a local page with sliders, and prints its address.", "--port --threads",
            "nstar serve queue.yaml\n"
            "nstar serve --port 8080",
            run_serve},
    Command{"example", "[NAME]", "Lists the bundled scenarios, or prints one.", "",
            "nstar example n-policy > queue.yaml\n"
            "nstar example",
            run_example},
};

constexpr std::array declared_options{
    OptionInfo{"--set", "PATH=VALUE", "Change a field of the scenario; may be repeated"},
    OptionInfo{"--vary", "PATH=VALUES",
               "An axis of a sweep: 1..10, 0.1..0.9:0.2, 4,5,8 or gamma,weibull; may be repeated"},
    OptionInfo{"--optimize", "", "Tune the scenario and each variant first, and compare the tuned ones"},
    OptionInfo{"--format", "FORMAT", "text (the default), json, csv, or manifest for a real autoscaler"},
    OptionInfo{"--table", "NAME", "Which table CSV holds: metrics, roster, periods, holdout, wait and so on"},
    OptionInfo{"--output", "FILE", "Also write the result as .txt, .json, .csv, .xlsx or .html; may be repeated"},
    OptionInfo{"--report", "FILE.html", "Also write a report with charts, as one self-contained page"},
    OptionInfo{"--require-feasible", "", "Exit with 3 unless every result is feasible"},
    OptionInfo{"--time-limit", "TIME", "Stop then, and print the best answer so far: 90, 90s or 2min"},
    OptionInfo{"--method", "METHOD", "simulate (the default), exact where a solver applies, or for plan, steady"},
    OptionInfo{"--metrics", "a,b|all", "The metrics to report in rows and run until precise; also distributions"},
    OptionInfo{"--seed", "N", "The seed of the random numbers (default: run.seed, or 1)"},
    OptionInfo{"--threads", "N", "How many threads to use (default: all); the result is the same"},
    OptionInfo{"--port", "N", "The port of 127.0.0.1 on which to serve the page (default: a free one)"},
    OptionInfo{"--column", "NAME", "The log's column of arrival times (default: the only one that can be)"},
    OptionInfo{"--service-column", "NAME", "The log's column of service times"},
    OptionInfo{"--unit", "UNIT", "The unit of the log's numbers: ms, s, min, h or d"},
    OptionInfo{"--service-unit", "UNIT", "The unit of the service times alone; also ns or us"},
    OptionInfo{"--start-column", "NAME", "The log's column in which service starts (default: the arrival)"},
    OptionInfo{"--end-column", "NAME", "The log's column in which service ends"},
    OptionInfo{"--where", "COLUMN=VALUE", "Keep only the rows with this value; may be repeated"},
    OptionInfo{"--from", "TIME", "Leave out the rows before this date or time"},
    OptionInfo{"--to", "TIME", "Leave out the rows after this date or time"},
    OptionInfo{"--date-column", "NAME", "The log's column that gives times of day their dates"},
    OptionInfo{"--time-format", "PATTERN", "The form of the log's times, as a strptime pattern"},
    OptionInfo{"--timezone", "ZONE", "The zone of times that give none, such as Europe/Paris"},
    OptionInfo{"--missing", "refuse|skip", "What to do with a row that has no arrival time"},
    OptionInfo{"--sheet", "NAME", "The sheet of a workbook, by name or number"},
    OptionInfo{"--rows", "PATH", "The path to the list of rows in JSON"},
    OptionInfo{"--quiet", "", "Show no progress"},
    OptionInfo{"--help", "", "Show this help, or that of a command"},
    OptionInfo{"--version", "", "Show the version"},
};

}  // namespace

bool Command::takes(std::string_view option) const {
  const bool for_all = option == "--quiet" || option == "--help" || option == "--version";
  return for_all || has_word(split_words(options, ' '), option);
}

std::vector<OptionInfo> Command::options_taken() const {
  std::vector<OptionInfo> taken(declared_options.begin(), declared_options.end());
  std::erase_if(taken, [&](const OptionInfo& option) { return !takes(option.name); });
  return taken;
}

std::span<const Command> command_table() { return declared_commands; }
std::span<const OptionInfo> option_table() { return declared_options; }

const Command& find_command(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Command& command : declared_commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  if (name.ends_with(".yaml") || name.ends_with(".yml") || name.ends_with(".json")) {
    throw InputError(fmt::format("nstar: a command must come before the file, as in `nstar optimize {}`", name));
  }
  throw InputError(fmt::format("nstar: there is no command '{}'; {}", name, suggestion(name, names)));
}

void check_usage(const Command& command, const Arguments& arguments) {
  for (const OptionInfo& option : declared_options) {
    if (!arguments.has(option.name) || command.takes(option.name)) continue;
    throw InputError(fmt::format("nstar: {0} does not take {1}; see `nstar {0} --help`", command.name, option.name));
  }
  const std::size_t operands = arguments.words.size() - 1;
  if (operands == 0 && !command.operands.starts_with('[')) {
    throw InputError(fmt::format("nstar: {0} needs a file: `nstar {0} {1}`{2}", command.name, command.operands,
                                 command.operands.starts_with("LOG") ? "" : "; `nstar example` lists some scenarios"));
  }
  if (operands > 1 && !command.operands.ends_with("...]")) {
    throw InputError(fmt::format("nstar: '{}' is one word too many; the usage is `nstar {} {} [OPTIONS]`",
                                 arguments.words[2], command.name, command.operands));
  }
}

}  // namespace nstar::core
