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

bool is_first_rank(const Cluster* cluster) { return cluster == nullptr || cluster->rank() == 0; }

}  // namespace

Session::Session(Arguments arguments, std::ostream& out, Cluster* cluster)
    : arguments_(std::move(arguments)),
      out_(out),
      // While files are read, Ctrl-C ends the program. Once a study has begun, it only stops the study.
      host_{.read_file = file_reader_for(cluster),
            .cluster = cluster,
            .before_study = defer_interrupts,
            .keeps_logs = false},
      format_(static_cast<Format>(choice(arguments_, "--format", {"text", "json", "csv"}))),
      progress_(!arguments_.has("--quiet") && is_first_rank(cluster)) {
  const Words methods{"simulate", "exact"};
  options_.method = methods[choice(arguments_, "--method", methods)];
  options_.metrics = arguments_.all("--metrics");
  if (const auto threads = arguments_.last("--threads")) options_.threads = parse_threads(*threads);
  options_.stop_requested = interrupt_requested;
  options_.progress = [this](Count customers) { progress_.show(customers); };
  const auto report = arguments_.last("--report");
  if (report && is_first_rank(cluster)) report_file_.emplace(*report);
}

nstar::Scenario Session::load(std::size_t file) const {
  std::vector<std::string> overrides = arguments_.all("--set");
  if (const auto seed = arguments_.last("--seed")) overrides.push_back(fmt::format("run.seed={}", parse_seed(*seed)));
  return load_on(host_, arguments_.words.at(file + 1), overrides);
}

ExitStatus Session::print(const Result& result, bool is_often_unread) {
  std::exception_ptr report_failure;
  try {
    // Every rank makes the report, since that may run more simulations, which they share.
    const std::string html = arguments_.has("--report") ? result.html(command_line(arguments_), options_) : "";
    if (report_file_) report_file_->save(html);
  } catch (const std::exception&) {
    report_failure = std::current_exception();
  }
  progress_.clear();
  write_result(out_, result, format_);
  // A write to std::cerr would flush standard output too, and a failure there would go unnoticed.
  out_.flush();
  if (report_failure) std::rethrow_exception(report_failure);
  // CSV has no place for warnings.
  if (format_ == Format::csv || (is_often_unread && format_ == Format::text && isatty(STDOUT_FILENO) == 0)) {
    for (const std::string& warning : result.warnings()) std::cerr << "nstar: warning: " << printable(warning) << '\n';
  }
  if (result.interrupted()) return ExitStatus::interrupted;
  return result.has_answer() ? ExitStatus::done : ExitStatus::nothing_feasible;
}

}  // namespace nstar::core
