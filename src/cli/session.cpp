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

/// The keywords are in the order of the enum's values, the default first.
template <class Enum>
Enum chosen(const Arguments& arguments, std::string_view option, std::initializer_list<std::string_view> keywords) {
  const auto value = arguments.last(option);
  if (!value) return Enum{};
  const auto* found = std::find(keywords.begin(), keywords.end(), normal_key(*value));
  if (found == keywords.end()) {
    throw InputError(fmt::format("nstar: {} cannot be '{}'; use one of {}", option, *value,
                                 fmt::join(keywords.begin(), keywords.end(), ", ")));
  }
  return static_cast<Enum>(found - keywords.begin());
}

int thread_count(const Arguments& arguments) {
  const auto value = arguments.last("--threads");
  return value ? parse_threads(*value) : 0;
}

bool is_first_rank(const Cluster* cluster) { return cluster == nullptr || cluster->rank() == 0; }

}  // namespace

Session::Session(Arguments arguments, std::ostream& out, Cluster* cluster)
    : arguments_(std::move(arguments)),
      out_(out),
      cluster_(cluster),
      format_(chosen<Format>(arguments_, "--format", {"text", "json", "csv"})),
      method_(chosen<Method>(arguments_, "--method", {"simulate", "exact"})),
      threads_(thread_count(arguments_)),
      progress_(!arguments_.has("--quiet") && is_first_rank(cluster)) {
  const auto report = arguments_.last("--report");
  if (report && is_first_rank(cluster)) report_file_.emplace(*report);
}

FileReader Session::file_reader() const { return file_reader_for(cluster_); }

const Scenario& Session::load(std::size_t file) {
  LoadOptions options;
  options.read_file = file_reader();
  options.overrides = arguments_.all("--set");
  if (const auto seed = arguments_.last("--seed")) {
    options.overrides.push_back(fmt::format("run.seed={}", parse_seed(*seed)));
  }
  return loaded_.emplace_back(load_scenario(arguments_.words.at(file + 1), options)).scenario;
}

StudyOptions Session::study_options(const Scenario& scenario) {
  StudyOptions options;
  options.method = method_;
  options.all_metrics = parse_metric_lists(scenario, arguments_.all("--metrics"), options.metrics);
  options.resources = {threads_, interrupt_requested, [this](Count customers) { progress_.show(customers); }, cluster_};
  defer_interrupts();
  return options;
}

void Session::repeat_redirected_warnings() {
  repeats_warnings_ = format_ == Format::text && isatty(STDOUT_FILENO) == 0;
}

std::string Session::locate(const Fault& fault, std::size_t file) const {
  return file >= loaded_.size() ? "nstar: " + fault.message : loaded_[file].locate(fault);
}

void Session::deliver(const std::function<void()>& print_result, const std::function<Report()>& report) {
  std::exception_ptr failure;
  try {
    if (report_file_ && !report) throw InputError("nstar: this command has no report; leave --report out");
    if (report_file_) report_file_->save(report().html({NSTAR_VERSION, command_line(arguments_)}));
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  print_result();
  // A write to std::cerr would flush it too, and lose the failure.
  out_.flush();
  if (failure) std::rethrow_exception(failure);
}

ExitStatus Session::conclude(const ResultBase& result) const {
  // CSV has no place for warnings.
  if (format_ == Format::csv || repeats_warnings_) {
    for (const std::string& warning : result.warnings) std::cerr << "nstar: warning: " << printable(warning) << '\n';
  }
  return result.interrupted ? ExitStatus::interrupted : ExitStatus::done;
}

}  // namespace nstar::core
