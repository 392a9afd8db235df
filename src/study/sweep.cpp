#include "study/sweep.hpp"

#include <algorithm>
#include <cmath>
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

void require_sweepable(Scenario scenario, const std::vector<Axis>& axes) {
  for (const Axis& axis : axes) {
    for (const std::string& path : axis.paths) std::erase(scenario.left_out, path);
  }
  require_complete(scenario);
}

std::string where(const Row& row) {
  std::vector<std::string> parts;
  parts.reserve(row.settings.size());
  for (const Setting& setting : row.settings) parts.push_back(fmt::format("{}={:g}", setting.path, setting.value));
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// A valid row on its way through an experiment.
struct GridPoint {
  Row* row = nullptr;
  System system;
  CandidateId id = 0;
};

/// Unlike run_until_precise, it lets a row go once it is precise: one near overload may need a million times the
/// customers of the rest.
bool run_each_until_precise(Experiment& experiment, std::span<const GridPoint> points, const PrecisionGoal& goal) {
  constexpr double largest_step = 8;
  std::vector<const GridPoint*> active;
  for (const GridPoint& point : points) active.push_back(&point);
  bool met = true;
  for (Count customers = goal.run.customers.value_or(1); !active.empty();) {
    std::vector<CandidateId> ids;
    ids.reserve(active.size());
    for (const GridPoint* point : active) ids.push_back(point->id);
    experiment.run(ids, customers);
    std::erase_if(active, [&](const GridPoint* point) {
      const double growth = experiment.fault(point->id) ? 0 : shortfall(experiment, point->id, goal);
      if (growth <= 1) return true;
      if (goal.run.customers || experiment.finished(point->id)) {
        met = false;
        return true;
      }
      const double next = static_cast<double>(experiment.reached(point->id)) * std::clamp(growth, 1.1, largest_step);
      customers = std::max(customers, static_cast<Count>(std::ceil(next)));
      return false;
    });
  }
  return met;
}

class Sweeper {
 public:
  Sweeper(const Scenario& scenario, const StudyOptions& options)
      : scenario_(scenario),
        options_(options),
        metrics_(row_metrics(scenario, options)),
        oracle_(make_oracle(scenario, options)) {}

  void run(std::span<Row> rows) {
    std::vector<GridPoint> points;
    for (Row& row : rows) {
      if (auto varied = valid_system(row)) points.push_back({&row, std::move(*varied)});
    }
    if (points.empty() || oracle_->interrupted()) return;
    const auto experiment = oracle_->start(request());
    for (GridPoint& point : points) point.id = experiment->add(point.system);
    precise_ &= run_each_until_precise(*experiment, points, precision_goal(scenario_, options_));
    for (const GridPoint& point : points) read_out(*experiment, point);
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
    } catch (const ScenarioError& error) {
      mark(row, error.fault());
      return {};
    }
  }

  void mark(Row& row, const Fault& fault) {
    row.status = fault.kind == Fault::Kind::unstable ? Status::unstable : Status::invalid;
    FaultTally& tally = faults_[row.status];
    if (tally.rows++ == 0) tally.first = fmt::format("at {}, {}", where(row), fault.message);
  }

  [[nodiscard]] Request request() const {
    // These two are for add_warnings.
    std::set<Metric> metrics{{MetricKind::loss_probability}, {MetricKind::abandon_probability}};
    metrics.insert(metrics_.begin(), metrics_.end());
    Request request;
    request.metrics.assign(metrics.begin(), metrics.end());
    return request;
  }

  void read_out(const Experiment& experiment, const GridPoint& point) {
    Row& row = *point.row;
    if (const auto fault = experiment.fault(point.id)) {
      mark(row, *fault);
      return;
    }
    const double confidence = scenario_.run.confidence;
    row.metrics = estimates(experiment, point.id, point.system, metrics_, confidence);
    if (row.metrics.empty()) return;
    row.status = status(experiment, point.id, scenario_.constraints, confidence);

    ResultBase own;
    own.scenario.constraints = scenario_.constraints;
    add_warnings(own, experiment, point.id);
    for (const std::string& warning : own.warnings) {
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
