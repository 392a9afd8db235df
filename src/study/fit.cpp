#include "study/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "fit/tidy.hpp"
#include "input/numbers.hpp"
#include "model/describe.hpp"
#include "model/load.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// The first arrival has no gap before it.
std::span<const double> logged_gaps(const ArrivalLog& log) { return std::span(*log.gaps).subspan(1); }

std::string logged_time(double time, TimeUnit unit) {
  return fmt::format("{}{}{}", fitting::round_to_digits(time, 3), unit == TimeUnit::none ? "" : " ", name(unit));
}

/// Enough for a load of 0.8, or by the square-root rule if that takes fewer. Customers then wait now and then, which
/// the self-check needs.
Count servers_for(double offered) {
  const double servers = std::ceil(offered + std::min(offered / 4, std::sqrt(offered)));
  return servers > limits::servers ? unlimited : std::max<Count>(1, std::llround(servers));
}

/// Each row's own time. If some have none, all are drawn from the others, as those customers did arrive.
Service logged_service(const ArrivalLog& log) {
  const DataSource& source = log.service_source;
  if (log.service->size() < log.gaps->size()) {
    std::vector<double> sorted = *log.service;
    std::ranges::sort(sorted);
    return Empirical{std::make_shared<const std::vector<double>>(std::move(sorted)), 1, source};
  }
  ServiceTrace service{log.service, 1, {}, {.start = source.start, .end = source.end, .summary = source.summary}};
  if (source.end.empty()) service.columns = {{source.column, log.service_factor}};
  return service;
}

void fill_scenario(FitResult& result) {
  constexpr double placeholder_load = 0.7;
  const ArrivalLog& log = result.log;
  Scenario& scenario = result.scenario;
  const std::vector<std::string>& files = log.source.files;
  const std::string file = std::filesystem::path(files.at(0)).filename().string();
  scenario.name = "Fitted to " + (file == "-" ? "a log" : printable(file)) + (files.size() > 1 ? " and more" : "");
  scenario.time_unit = log.unit;
  // Sized for the mean rate, a queue would be swamped at the peak.
  const double busy_gap = result.rate_change ? 1 / result.rate_change->highest : result.gaps.summary.mean;
  System& system = scenario.system;
  system.arrivals = result.gaps.fits.front().model;
  system.service = result.service ? std::get<Renewal>(result.service->fits.front().model).gap
                                  : Exponential{fitting::round_to_digits(placeholder_load * busy_gap, 2)};
  system.servers = servers_for(mean_service(system) / busy_gap);
  result.load = load(system);
  result.replay = system;
  result.replay.arrivals = Trace{log.gaps, 1, log.source};
  if (log.service) result.replay.service = logged_service(log);
}

/// A replay with random service times runs 32 times to average over them. A long log averages over as many in one pass,
/// so it is given one fixed set of draws, and runs once.
System quick_replay(const FitResult& result) {
  constexpr std::size_t long_log = 200'000;
  System replay = result.replay;
  const std::size_t rows = result.log.gaps->size();
  if (!result.service && rows > long_log) {
    replay.service =
        ServiceTrace{fitting::exponential_draws(mean_service(replay), rows, result.scenario.run.seed), 1, {}};
  }
  return replay;
}

SelfCheck::Verdict judge_waits(double fitted, double replay, const System& system) {
  // A wait below 1% of both a service and a gap matters to nobody, however far apart the two figures are.
  const double negligible = 0.01 * std::min(mean_service(system), 1 / arrival_rate(system.arrivals));
  if (std::max(fitted, replay) <= negligible) return SelfCheck::Verdict::negligible;
  return std::abs(fitted - replay) > SelfCheck::tolerance * replay ? SelfCheck::Verdict::differs
                                                                   : SelfCheck::Verdict::agrees;
}

void run_self_check(FitResult& result, const StudyOptions& options) {
  constexpr Count most_servers = 10'000;  // more take too long to settle
  const System& fitted = result.scenario.system;
  if (fitted.servers > most_servers) {
    warn(result, fmt::format("the fit was not checked against the log, since it needs more than {} servers; replay the "
                             "log as a trace to be sure",
                             most_servers));
    return;
  }
  const Metric wait{MetricKind::mean_wait};
  RunSettings run = result.scenario.run;
  run.precision = 0.03;           // far inside SelfCheck::tolerance, so that noise seldom decides the verdict
  run.max_customers = 4'000'000;  // a queue that is slow to settle gets a wider interval, and not a longer run
  Request request;
  request.metrics = {wait};
  const auto oracle = make_simulation_oracle(run, options.resources);
  const auto experiment = oracle->start(request);
  result.precision_met = true;
  const auto mean_wait = [&](const System& system) -> std::optional<Estimate> {
    const CandidateId id = experiment->add(system);
    result.precision_met &= run_until_precise(*experiment, std::array{id}, {{wait}, {}, run});
    const auto measured = experiment->measure(id, wait, {});
    return measured ? std::optional(interval(*measured, run.confidence, wait)) : std::nullopt;
  };
  const auto replay_wait = mean_wait(quick_replay(result));
  const auto fitted_wait = mean_wait(fitted);
  result.customers = oracle->customers();
  result.interrupted = oracle->interrupted();
  if (replay_wait && fitted_wait && !result.interrupted) {
    result.check = {*fitted_wait, *replay_wait, judge_waits(fitted_wait->value, replay_wait->value, fitted)};
    return;
  }
  result.precision_met = false;
  warn(result, result.interrupted ? "interrupted: this is the best fit so far, and it was not checked against the log"
                                  : "the fit could not be checked against the log, since a mean wait is infinite or "
                                    "did not settle; replay the log as a trace instead");
}

void warn_of_difference(FitResult& result) {
  if (!result.check || result.check->verdict != SelfCheck::Verdict::differs) return;
  warn(result, fmt::format("the fitted model and the log differ by more than {:g}% in mean wait: {} against {} in the "
                           "same queue; replay the log instead, with arrivals of type trace",
                           100 * SelfCheck::tolerance, logged_time(result.check->fitted_wait.value, result.log.unit),
                           logged_time(result.check->replay_wait.value, result.log.unit)));
}

/// Rows at a steady beat with a number beside each are more likely counts than arrivals.
std::optional<double> beat_of_counts(const ArrivalLog& log) {
  constexpr std::size_t fewest_gaps = 10;  // fewer could be even by chance
  constexpr std::size_t enough_gaps = 100'000;
  constexpr double share_on_beat = 0.8;  // a table of counts may skip some intervals, such as the nights
  constexpr double jitter = 0.05;
  const auto sample = logged_gaps(log).first(std::min(logged_gaps(log).size(), enough_gaps));
  std::vector<double> gaps(sample.begin(), sample.end());
  if (log.has_series) std::erase(gaps, 0);
  if (log.service || log.count_columns.empty() || gaps.size() < fewest_gaps) return {};
  std::ranges::sort(gaps);
  const double beat = gaps[gaps.size() / 2];
  const auto on_beat = std::ranges::count_if(gaps, [&](double gap) { return std::abs(gap - beat) <= jitter * beat; });
  if (beat == 0 || static_cast<double>(on_beat) < share_on_beat * static_cast<double>(gaps.size())) return {};
  const bool is_exact = gaps[gaps.size() / 4] == beat;
  return fitting::round_to_digits(beat, is_exact ? 9 : 2);
}

void warn_of_counts(FitResult& result) {
  if (!result.beat) return;
  const ArrivalLog& log = result.log;
  warn(result, fmt::format("the rows come every {}, and each was taken as one arrival; if {} counts the arrivals in "
                           "each interval, use arrivals of type profile with this file instead",
                           logged_time(*result.beat, log.unit), in_quotes(log.count_columns.front())));
}

void warn_of_arrivals(FitResult& result) {
  constexpr std::size_t few_gaps = 100;
  constexpr double many_ties = 0.1;
  const fitting::Summary& gaps = result.gaps.summary;
  const TimeUnit unit = result.log.unit;
  if (const auto& change = result.rate_change) {
    warn(result,
         fmt::format("the arrival rate changes over time, from {} to {} per {} between {}, and the fitted model "
                     "has one long-run rate; use a trace or a profile, or fit the busiest period alone",
                     fitting::round_to_digits(change->lowest, 3), fitting::round_to_digits(change->highest, 3),
                     unit == TimeUnit::none ? "unit of time" : name(unit),
                     change->daily ? "hours of the day" : "eighths of the log"));
  }
  if (gaps.size < few_gaps) {
    warn(result, fmt::format("{} arrivals are too few to tell the families apart, or to trust the check; fit a longer "
                             "log if there is one",
                             gaps.size + 1));
  }
  if (gaps.zero_share >= many_ties && gaps.tick > 0) {
    warn(result, fmt::format("{:.0f}% of arrivals have the same time as the one before; the fit spreads them over the "
                             "clock's step of {}, while a trace replays them together and so overstates waits if they "
                             "did not come together",
                             100 * gaps.zero_share, logged_time(gaps.tick, unit)));
  }
  if (fitting::fits_poorly(result.gaps)) {
    warn(result, fmt::format("no model fits the gaps well (distance {:.2f}); a trace keeps them as they are",
                             result.gaps.fits.front().distance));
  }
}

void warn_of_service(FitResult& result) {
  if (!result.service) {
    warn(result,
         "service is a placeholder, and so are servers and the load; name the log's service times with "
         "--service-column, or put in your own");
    return;
  }
  if (fitting::fits_poorly(*result.service)) {
    warn(
        result,
        fmt::format(
            "no family fits the service times well (distance {:.2f}); service of type empirical keeps them as they are",
            result.service->fits.front().distance));
  }
  if (const double service = result.service->summary.mean; service > time_span(result) / 10) {
    warn(result, fmt::format("the mean service time, {}, is long for a log that lasts {}; if {} is in another unit "
                             "than that, give it with --unit or --service-unit",
                             logged_time(service, result.log.unit), logged_time(time_span(result), result.log.unit),
                             in_quotes(result.log.service_source.column + result.log.service_source.end)));
  }
}

}  // namespace

FitResult fit(const ArrivalLog& log, std::uint64_t seed, const StudyOptions& options) {
  FitResult result{{}, log, fitting::rank_gaps(logged_gaps(log), options.resources.stop_requested)};
  result.scenario.run.seed = seed;
  if (log.service) result.service = fitting::rank_durations(*log.service);
  std::optional<double> day;
  if (log.unit != TimeUnit::none) day = input::milliseconds_in(TimeUnit::d) / input::milliseconds_in(log.unit);
  result.rate_change = fitting::find_rate_change(logged_gaps(log), day);
  result.beat = beat_of_counts(log);
  fill_scenario(result);
  warn_of_counts(result);
  run_self_check(result, options);
  warn_of_difference(result);
  warn_of_arrivals(result);
  warn_of_service(result);
  return result;
}

double time_span(const FitResult& result) {
  return result.gaps.summary.mean * static_cast<double>(result.gaps.summary.size);
}

}  // namespace nstar::core
