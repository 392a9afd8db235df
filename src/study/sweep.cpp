#include "study/sweep.hpp"

#include <algorithm>
#include <set>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/fields.hpp"
#include "model/validity.hpp"
#include "study/common.hpp"
#include "study/curves.hpp"
#include "study/distributions.hpp"

namespace nstar::core {
namespace {

/// Enough to fill the lanes many times over, and few enough that their tallies take little memory.
constexpr std::size_t rows_per_experiment = 256;
/// The joint distribution of the busy servers may take megabytes for each row.
constexpr std::size_t rows_with_distances = 8;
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
  const auto text = [](const Setting& setting) {
    return setting.path + '=' + (setting.is_text() ? setting.text : fmt::format("{:g}", setting.value));
  };
  return fmt::format("{}", fmt::join(mapped(row.settings, text), ", "));
}

class Sweeper {
 public:
  Sweeper(const Scenario& scenario, const ScenarioAt& scenario_at, const StudyOptions& options)
      : scenario_(scenario),
        scenario_at_(scenario_at),
        options_(options),
        metrics_(row_metrics(scenario, options)),
        oracle_(make_oracle(scenario, options)) {}

  /// `distributions` is empty, or has a place for each row.
  void run(std::span<Row> rows, std::span<Distributions> distributions) {
    std::vector<std::pair<Row*, System>> valid;
    for (Row& row : rows) {
      if (auto varied = valid_system(row)) valid.emplace_back(&row, std::move(*varied));
    }
    if (valid.empty() || oracle_->interrupted()) return;
    const auto has_chain = [](const auto& one) { return applies(one.second, MetricKind::gaussian_distance); };
    const bool finds_distances = names_gaussian_distance(metrics_) && std::ranges::any_of(valid, has_chain);
    const auto experiment = oracle_->start({metric_union({metrics_, metrics_for_warnings()}), finds_distances});
    const std::vector<CandidateId> ids = mapped(valid, [&](const auto& one) { return experiment->add(one.second); });
    PrecisionGoal goal = precision_goal(scenario_, options_);
    goal.keeps_pairs = false;  // A row near overload may need a million times the customers of the rest.
    goal.gaussian_distance = finds_distances;
    precise_ &= run_until_precise(*experiment, ids, goal);
    for (const CandidateId id : ids) {
      const auto& [row, system] = valid[id];
      read_out(*row, system, *experiment, id);
      if (row->metrics.empty()) continue;
      if (finds_distances) add_gaussian_distance(row->metrics, metrics_, experiment->distributions(id, {}));
      if (distributions.empty()) continue;
      distributions[row - rows.data()] =
          run_for_distributions(*oracle_, system, experiment->reached(id), scenario_.run);
    }
  }

  [[nodiscard]] ResultBase finish() const {
    // Where texts vary, the warnings about data are those of the rows, as the file's own data may be in none.
    Scenario without_data;
    without_data.run = scenario_.run;
    ResultBase result = result_base(seen_texts_.empty() ? scenario_ : without_data, options_, *oracle_, precise_);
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
      Scenario varied = scenario_at_(row.settings);
      require_no_fault(find_invalid(varied.system));
      warn_of_data(row, varied);
      return std::move(varied.system);
    } catch (const ScenarioError& error) {  // a value that its field cannot hold, or a broken rule between fields
      mark(row, error.fault());
      return {};
    }
  }

  void warn_of_data(const Row& row, const Scenario& varied) {
    const std::vector<std::string> texts = mapped(row.settings, &Setting::text);
    if (std::ranges::none_of(row.settings, &Setting::is_text) || !seen_texts_.insert(texts).second) return;
    if (!oracle_->interrupted()) warn_of_row(row, result_base(varied, options_, *oracle_, true).warnings);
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
    warn_of_row(row, warnings_about(experiment, id, scenario_.constraints));
  }

  void warn_of_row(const Row& row, const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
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
  const ScenarioAt& scenario_at_;
  const StudyOptions& options_;
  std::vector<Metric> metrics_;
  std::unique_ptr<Oracle> oracle_;
  bool precise_ = true;
  std::map<Status, FaultTally> faults_;
  std::set<std::vector<std::string>> seen_texts_;
  std::set<std::string> seen_warnings_;
  std::vector<std::string> row_warnings_;
  bool more_warnings_ = false;
};

}  // namespace

SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const StudyOptions& options) {
  // Each row copies the scenario, and needs no variants.
  Scenario base = scenario;
  base.variants.clear();
  base.robust.clear();
  const ScenarioAt scenario_at = [&](const Settings& settings) { return with(base, settings); };
  return sweep(scenario, axes, scenario_at, options);
}

SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const ScenarioAt& scenario_at,
                  const StudyOptions& options) {
  require_sweepable(scenario, axes);
  std::vector<Row> rows = grid_rows(axes);
  StudyOptions own_options = options;
  own_options.beside_retrials = std::ranges::any_of(
      rows.front().settings, [](const Setting& setting) { return setting.path.starts_with("retrial."); });
  Sweeper sweeper(scenario, scenario_at, own_options);
  std::vector<Distributions> distributions(options.distributions ? rows.size() : 0);
  const std::size_t batch = names_gaussian_distance(options.metrics) ? rows_with_distances : rows_per_experiment;
  for (std::size_t first = 0; first < rows.size(); first += batch) {
    const std::size_t count = std::min(batch, rows.size() - first);
    sweeper.run(std::span(rows).subspan(first, count),
                options.distributions ? std::span(distributions).subspan(first, count) : std::span<Distributions>());
  }
  SweepResult result{sweeper.finish(), std::move(rows)};
  result.scenario = scenario;
  result.cheapest = cheapest_of_curves(result.rows, axes);
  if (!result.cheapest.empty()) result.along = axes_by_rank(axes).front()->paths;
  result.distributions = std::move(distributions);
  warn_of_missing_metrics(result, options, result.rows);
  return result;
}

}  // namespace nstar::core
