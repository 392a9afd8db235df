#include "study/sweep.hpp"

#include <algorithm>
#include <set>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/fields.hpp"
#include "model/validity.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// Enough to fill the lanes many times over, and few enough that their tallies take little memory.
constexpr std::size_t rows_per_experiment = 256;
/// Warnings with a row's own figures in them could be as many as the rows.
constexpr std::size_t most_row_warnings = 8;

std::vector<Row> grid_rows(const std::vector<Axis>& axes) {
  std::vector<Row> rows(1);
  for (const Axis& axis : axes) {
    std::vector<Row> crossed;
    crossed.reserve(rows.size() * axis.points.size());
    for (const Row& row : rows) {
      for (const Settings& point : axis.points) {
        Settings& settings = crossed.emplace_back(row).settings;
        settings.insert(settings.end(), point.begin(), point.end());
      }
    }
    rows = std::move(crossed);
  }
  return rows;
}

/// A field that the file leaves out must be varied.
void require_sweepable(Scenario scenario, const std::vector<Axis>& axes) {
  for (const Axis& axis : axes) {
    for (const std::string& path : axis.paths) std::erase(scenario.left_out, path);
  }
  require_complete(scenario);
  require_limits_over_run(scenario, "sweep");
}

std::string where(const Row& row) {
  const auto text = [](const Setting& setting) { return fmt::format("{}={:g}", setting.path, setting.value); };
  return fmt::format("{}", fmt::join(mapped(row.settings, text), ", "));
}

class Sweeper {
 public:
  Sweeper(const Scenario& scenario, const StudyOptions& options)
      : scenario_(scenario),
        options_(options),
        metrics_(row_metrics(scenario, options)),
        oracle_(make_oracle(scenario, options)) {}

  void run(std::span<Row> rows) {
    std::vector<std::pair<Row*, System>> valid;
    for (Row& row : rows) {
      if (auto varied = valid_system(row)) valid.emplace_back(&row, std::move(*varied));
    }
    if (valid.empty() || oracle_->interrupted()) return;
    const auto experiment = oracle_->start({metric_union({metrics_, metrics_for_warnings()})});
    const std::vector<CandidateId> ids = mapped(valid, [&](const auto& one) { return experiment->add(one.second); });
    PrecisionGoal goal = precision_goal(scenario_, options_);
    goal.keeps_pairs = false;  // A row near overload may need a million times the customers of the rest.
    precise_ &= run_until_precise(*experiment, ids, goal);
    for (const CandidateId id : ids) read_out(*valid[id].first, valid[id].second, *experiment, id);
  }

  [[nodiscard]] ResultBase finish() const {
    ResultBase result = result_base(scenario_, options_, *oracle_, precise_);
    for (const auto& [status, tally] : faults_) {
      warn(result, fmt::format("{} {} {}{} {}", tally.rows, tally.rows == 1 ? "row is" : "rows are", name(status),
                               tally.rows == 1 ? ":" : "; the first:", tally.first));
    }
    for (const std::string& warning : row_warnings_) warn(result, warning);
    if (more_warnings_) warn(result, "further rows have warnings too; evaluate a row to see its own");
    return result;
  }

 private:
  struct FaultTally {
    std::size_t rows = 0;
    std::string first;
  };

  std::optional<System> valid_system(Row& row) {
    try {
      System varied = with(scenario_, row.settings).system;
      require_no_fault(find_invalid(varied));
      return varied;
    } catch (const ScenarioError& error) {  // a value that its field cannot hold, or a broken rule between fields
      mark(row, error.fault());
      return {};
    }
  }

  void mark(Row& row, const Fault& fault) {
    row.status = status_of(fault);
    FaultTally& tally = faults_[row.status];
    if (tally.rows++ == 0) tally.first = fmt::format("at {}, {}", where(row), fault.message);
  }

  void read_out(Row& row, const System& system, const Experiment& experiment, CandidateId id) {
    if (const auto fault = experiment.fault(id)) return mark(row, *fault);
    row.metrics = estimates(experiment, id, system, metrics_, scenario_.run.confidence);
    if (row.metrics.empty()) return;
    row.status = status(experiment, id, scenario_.constraints, scenario_.run.confidence);
    for (const std::string& warning : warnings_about(experiment, id, scenario_.constraints)) {
      if (seen_warnings_.contains(warning)) continue;
      if (row_warnings_.size() == most_row_warnings) {
        more_warnings_ = true;
        return;
      }
      seen_warnings_.insert(warning);
      row_warnings_.push_back(fmt::format("first at {}: {}", where(row), warning));
    }
  }

  const Scenario& scenario_;
  const StudyOptions& options_;
  std::vector<Metric> metrics_;
  std::unique_ptr<Oracle> oracle_;
  bool precise_ = true;
  std::map<Status, FaultTally> faults_;
  std::set<std::string> seen_warnings_;
  std::vector<std::string> row_warnings_;
  bool more_warnings_ = false;
};

}  // namespace

SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const StudyOptions& options) {
  require_sweepable(scenario, axes);
  // Each row copies the scenario, and needs no variants.
  Scenario base = scenario;
  base.variants.clear();
  base.robust.clear();
  std::vector<Row> rows = grid_rows(axes);
  StudyOptions own_options = options;
  own_options.beside_retrials = std::ranges::any_of(
      rows.front().settings, [](const Setting& setting) { return setting.path.starts_with("retrial."); });
  Sweeper sweeper(base, own_options);
  for (std::size_t first = 0; first < rows.size(); first += rows_per_experiment) {
    sweeper.run(std::span(rows).subspan(first, std::min(rows_per_experiment, rows.size() - first)));
  }
  SweepResult result{sweeper.finish(), std::move(rows)};
  result.scenario = scenario;
  warn_of_missing_metrics(result, options, result.rows);
  return result;
}

}  // namespace nstar::core
