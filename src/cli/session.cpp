#include "cli/session.hpp"

#include <unistd.h>

#include <algorithm>
#include <exception>
#include <iostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/job.hpp"
#include "cli/signals.hpp"
#include "cluster/cluster.hpp"
#include "fields/keys.hpp"
#include "input/arguments.hpp"
#include "study/time_limit.hpp"

namespace nstar::core {
namespace {

/// The place of the option's value among the keywords. The first is the default.
std::size_t choice(const Arguments& arguments, std::string_view option, const Words& keywords) {
  const auto value = arguments.last(option);
  const auto found = value ? std::ranges::find(keywords, normal_key(*value)) : keywords.begin();
  if (found == keywords.end()) {
    throw InputError(fmt::format("nstar: {} cannot be '{}'; use one of {}", option, *value, fmt::join(keywords, ", ")));
  }
  return static_cast<std::size_t>(found - keywords.begin());
}

std::optional<Format> format_of(const Arguments& arguments) {
  const Words formats = split_words(format_names, ' ');
  const std::size_t chosen = choice(arguments, "--format", formats);
  if (formats[chosen] != "manifest") return static_cast<Format>(chosen);
  check_has_manifest(arguments.words.front());
  return {};
}

bool is_first_rank(const Cluster* cluster) { return cluster == nullptr || cluster->rank() == 0; }

void warn_of(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) std::cerr << "nstar: warning: " << printable(warning) << '\n';
}

/// An operand may be a pattern. If it matches nothing, the command itself will say so.
std::vector<std::string> files_named(const std::string& operand) {
  try {
    return expand_pattern(read_local_file, operand);
  } catch (const std::runtime_error&) {
    return {};
  }
}

/// In seconds.
double time_limit_for(std::string_view argument, const Cluster* cluster) {
  // The first rank must be the one that stops the job, as only it can say why. The others' limit is for work that
  // they do not share, such as solving.
  const double grace = is_first_rank(cluster) ? 0 : 1;
  return grace + parse_time_limit(argument);
}

}  // namespace

Session::Session(Arguments arguments, std::ostream& out, Cluster* cluster)
    : arguments_(std::move(arguments)),
      out_(out),
      // While files are read, Ctrl-C ends the program. Once a study has begun, it only stops the study.
      host_{.read_file = file_reader_for(cluster),
            .cluster = cluster,
            .before_study = defer_interrupts,
            .keeps_logs = std::ranges::any_of(arguments_.all("--vary"), varies_text),
            .on_files_read = [this](const std::vector<std::string>& inputs) { refuse_to_replace(inputs); }},
      format_(format_of(arguments_)),
      progress_(!arguments_.has("--quiet") && is_first_rank(cluster)) {
  const Words methods = split_words(method_names, ' ');
  options_.method = methods[choice(arguments_, "--method", methods)];
  options_.metrics = arguments_.all("--metrics");
  const auto table = arguments_.last("--table");
  if (table && is_distribution_table(*table) && has_word({"compare", "sweep"}, arguments_.words.front()))
    options_.metrics.emplace_back("distributions");
  if (const auto threads = arguments_.last("--threads")) options_.threads = parse_threads(*threads);
  options_.stop_requested = interrupt_requested;
  if (const auto limit = arguments_.last("--time-limit")) {
    options_ = with_time_limit(options_, time_limit_for(*limit, cluster));
  }
  for (const std::string& path : arguments_.all("--output")) files_.emplace_back("--output", path);
  if (const auto report = arguments_.last("--report")) files_.emplace_back("--report", *report);
  if (writes(OutputFile::Kind::workbook)) check_has_workbooks();
  if (writes(OutputFile::Kind::report) && arguments_.words.front() == "check")
    throw InputError("nstar: check has no report; write .txt, .json, .csv or .xlsx");
  if (table && format_ != Format::csv && !writes(OutputFile::Kind::csv)) {
    throw InputError("nstar: --table chooses what CSV holds; add --format csv, or an --output that ends in .csv");
  }
  options_.progress = progress_.as_option();
  if (files_.empty() || !is_first_rank(cluster)) return;
  std::ranges::for_each(files_, &OutputFile::try_out);
  for (const std::string& operand : std::span(arguments_.words).subspan(1)) refuse_to_replace(files_named(operand));
}

void Session::refuse_to_replace(const std::vector<std::string>& inputs) const {
  for (const OutputFile& file : files_) {
    for (const std::string& input : inputs) file.refuse_to_replace(input);
  }
}

bool Session::writes(OutputFile::Kind kind) const { return std::ranges::count(files_, kind, &OutputFile::kind) > 0; }

std::string Session::bytes_for(OutputFile::Kind kind, const Result& result, const std::string& html) const {
  const auto table = arguments_.last("--table");
  switch (kind) {
    case OutputFile::Kind::text:
      return result.text();
    case OutputFile::Kind::json:
      return result.json();
    case OutputFile::Kind::csv:
      return table ? result.table(*table) : result.csv();
    case OutputFile::Kind::workbook:
      return result.workbook();
    case OutputFile::Kind::report:
      break;
  }
  return html;
}

std::exception_ptr Session::save(const Result& result) const {
  std::exception_ptr failure;
  const auto attempt = [&](const auto& step) {
    try {
      step();
    } catch (const std::exception&) {
      if (!failure) failure = std::current_exception();
    }
  };
  std::string html;
  // Every rank makes the report, since that may run more simulations, which they share.
  if (writes(OutputFile::Kind::report)) attempt([&] { html = result.html(command_line(arguments_), options_); });
  for (const OutputFile& file : files_) {
    if (!is_first_rank(host_.cluster) || (file.kind() == OutputFile::Kind::report && html.empty())) continue;
    attempt([&] { file.save(bytes_for(file.kind(), result, html)); });
  }
  return failure;
}

std::vector<nstar::Scenario> Session::load_all() const {
  std::vector<std::string> overrides = arguments_.all("--set");
  if (const auto seed = arguments_.last("--seed")) overrides.push_back(fmt::format("run.seed={}", parse_seed(*seed)));
  const std::string& command = arguments_.words.front();
  std::vector<nstar::Scenario> files = mapped(std::span(arguments_.words).subspan(1),
                                              [&](const std::string& path) { return load_on(host_, path, overrides); });
  for (const nstar::Scenario& scenario : files) refuse_to_replace(files_read(scenario));
  if (const auto table = arguments_.last("--table")) check_has_table(command, files, *table);
  if (!format_) check_has_manifest(files.front());
  if (arguments_.has("--require-feasible")) check_has_limit(command, files);
  return files;
}

bool Session::write(const Result& result) {
  const auto table = format_ == Format::csv ? arguments_.last("--table") : std::nullopt;
  if (format_ && !table) {
    write_result(out_, result, *format_);
    return true;
  }
  try {
    if (table) {
      write_named_table(out_, result, *table);
    } else {
      const PrintedManifest manifest = manifest_of(result);
      out_ << manifest.bytes << std::flush;
      warn_of(manifest.warnings);
    }
    return true;
  } catch (const nstar::InputError& error) {
    std::cerr << error.what() << '\n';
    return false;
  }
}

ExitStatus Session::print(const Result& result, bool is_often_unread) {
  const std::exception_ptr failure = save(result);
  progress_.clear();
  const bool is_written = write(result);
  // A write to std::cerr would flush standard output too, and a failure there would go unnoticed.
  out_.flush();
  if (failure) std::rethrow_exception(failure);
  // CSV and manifests have no place for warnings.
  if (!format_ || format_ == Format::csv ||
      (is_often_unread && format_ == Format::text && isatty(STDOUT_FILENO) == 0)) {
    warn_of(result.warnings());
  }
  const TimeLimit* limit = TimeLimit::within(options_.stop_requested);
  // The ranks' clocks differ, so only the first can tell how the run ended.
  if (limit != nullptr && !is_first_rank(host_.cluster)) return ExitStatus::done;
  if (limit != nullptr && limit->has_struck() && !result.interrupted() && writes(OutputFile::Kind::report)) {
    std::cerr << "nstar: warning: " << limit->reason()
              << " while the report's charts were run, so some are rough or missing\n";
  }
  const ExitStatus status = exit_status_of(result, arguments_.has("--require-feasible"), std::cerr);
  return status == ExitStatus::done && !is_written ? ExitStatus::bad_input : status;
}

}  // namespace nstar::core
