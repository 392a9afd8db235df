#include "oracle/solved_profile.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace nstar::core {

SolvedProfile::SolvedProfile(System system, exact::CarryOver carry_over, std::span<const Metric> requested,
                             exact::SpellMemory& memory, exact::Effort effort)
    : system_(std::move(system)),
      open_(open_places(std::get<Profile>(system_.arrivals))),
      days_(days_of(std::get<Profile>(system_.arrivals))) {
  double usual_wait = 0;
  for (const Metric& metric : requested) {
    if (is_service_level(metric.kind)) usual_wait = std::max({usual_wait, metric.parameter, metric.quick_abandon});
  }
  solver_ = carry_over == exact::CarryOver::kept ? exact::solve_carried_over(system_, usual_wait, memory, effort)
                                                 : exact::solve_each_alone(system_, effort);
}

std::optional<double> SolvedProfile::measure(const Metric& metric, Slice slice) const {
  const std::size_t count = std::get<Profile>(system_.arrivals).rates.size();
  std::span<const std::size_t> intervals = open_;
  if (slice && *slice < count) {
    intervals = {&*slice, 1};
  } else if (slice) {
    const IntervalRange day = days_.at(*slice - count);
    intervals = {std::ranges::lower_bound(open_, day.first), std::ranges::lower_bound(open_, day.end)};
  }
  const double value = exact::value_over(metric, intervals, *solver_, system_);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::vector<std::string> SolvedProfile::warnings() const {
  const auto busy = measure({MetricKind::mean_busy}, {});
  const auto served = measure({MetricKind::throughput}, {});
  if (!busy || !served || std::holds_alternative<ServiceByInterval>(system_.service)) return {};
  const auto warning = after_hours_warning(1 - *busy / (*served * mean_service(system_)));
  return warning ? std::vector{*warning} : std::vector<std::string>{};
}

std::optional<std::string> after_hours_warning(double share) {
  if (!(share > much_of_the_work)) return {};
  return fmt::format(
      "{:.0f}% of the work is done after the profile ends or while it is closed, where no cost or other "
      "average over time counts it; add intervals with no arrivals to take it in",
      100 * share);
}

}  // namespace nstar::core
