#include "input/data/shared_clock.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "model/classes.hpp"

namespace nstar::core::input {
namespace {

const Trace* log_of(const CustomerClass& kind) { return std::get_if<Trace>(&kind.arrivals); }

double span_of(const Trace& log) { return std::accumulate(log.gaps->begin(), log.gaps->end(), 0.0); }

/// How long after time 0 of the one that of the other comes.
double delay_between(const Trace& one, const Trace& other) {
  if (!one.clock || !other.clock) return other.origin - one.origin;
  const auto moment = [](const WallClock& clock) {
    return clock.start - Count{60'000'000} * clock.minutes_ahead.value_or(0);
  };
  return static_cast<double>(moment(*other.clock) - moment(*one.clock)) * one.clock->day /
         WallClock::microseconds_a_day;
}

void require_same_clock(const CustomerClass& first, const CustomerClass& kind) {
  const Trace& one = *log_of(first);
  const Trace& other = *log_of(kind);
  const auto knows = [](const Trace& log) { return log.clock ? std::optional(log.clock->knows) : std::nullopt; };
  const auto has_zone = [](const Trace& log) { return log.clock && log.clock->minutes_ahead; };
  const std::string_view cure =
      knows(one) != knows(other)         ? "their times are not of one kind; give both dates, or both bare numbers"
      : has_zone(one) != has_zone(other) ? "only one says which zone it is in; give the other a timezone"
      : std::abs(one.scale / other.scale - 1) > 1e-9
          ? "their factors differ; give both the same, or scale all with load"
          : "";
  if (cure.empty()) return;
  refuse(class_path(kind.name, "arrivals"), fmt::format("the logs of the classes {} and {} share one clock, but {}",
                                                        in_quotes(first.name), in_quotes(kind.name), cure));
}

std::string_view zone_of(const Trace& log) {
  return log.clock ? std::string_view(log.clock->zone) : std::string_view();
}

/// Hours go by the zone of the first class's log, whichever has the first row. Offsets alone name no zone.
void take_clock_of(const Trace& first, Trace& merged) {
  if (!merged.clock || !merged.clock->minutes_ahead) return;
  WallClock& clock = *merged.clock;
  const int ahead = first.clock.value().minutes_ahead.value();
  clock.has_several_offsets =
      clock.has_several_offsets || first.clock->has_several_offsets || ahead != clock.minutes_ahead;
  clock.start += Count{60'000'000} * (ahead - *clock.minutes_ahead);
  clock.minutes_ahead = ahead;
  clock.zone = first.clock->zone;
}

struct TimedRow {
  double ticks = 0;
  MergedRows::Row row;
};

/// A power of ten that counts the span to 14 digits. In such ticks, rows at one instant are equal despite the rounding
/// in the sums of their gaps.
double ticks_in_unit(const std::vector<CustomerClass>& classes, const Trace& start) {
  double end = 0;
  for (const CustomerClass& kind : classes) {
    if (const Trace* log = log_of(kind))
      end = std::max({end, std::abs(log->origin), std::abs(delay_between(start, *log)) + span_of(*log)});
  }
  return end > 0 ? std::pow(10.0, 14 - std::ceil(std::log10(end))) : 1;
}

std::vector<TimedRow> rows_in_order(const std::vector<CustomerClass>& classes, const Trace& start, double ticks) {
  std::vector<TimedRow> rows;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    const Trace* log = log_of(classes[k]);
    if (log == nullptr) continue;
    const std::ptrdiff_t before = std::ssize(rows);
    long double time = delay_between(start, *log);
    for (std::size_t row = 0; row < log->gaps->size(); ++row)
      rows.push_back({std::round(static_cast<double>(time += (*log->gaps)[row]) * ticks), {k, row}});
    std::ranges::inplace_merge(rows, rows.begin() + before, {}, &TimedRow::ticks);
  }
  return rows;
}

/// Takes out the rows that lie outside the periods, and counts the others anew.
Periods periods_of_rows(Periods periods, std::vector<TimedRow>& rows, double ticks, std::string_view lead) {
  const auto first_from = [&](double time) {
    return std::ranges::lower_bound(rows, std::round(time * ticks), {}, &TimedRow::ticks);
  };
  const std::size_t all = rows.size();
  rows.erase(first_from(periods.edges.back()), rows.end());
  rows.erase(rows.begin(), first_from(0));
  for (std::size_t k = 0; k < periods.edges.size(); ++k)
    periods.first_rows[k] = static_cast<std::size_t>(first_from(periods.edges[k]) - rows.begin());
  if (rows.size() < all) {
    periods.warnings.push_back(
        fmt::format("the periods are those of the log of {}, which leaves out {} of the other "
                    "classes' rows",
                    in_quotes(lead), all - rows.size()));
  }
  return periods;
}

}  // namespace

std::optional<std::size_t> leading_log(const std::vector<CustomerClass>& classes) {
  const auto first = std::ranges::find_if(classes, log_of);
  const auto may_lead = [&](const CustomerClass& kind) {
    return log_of(kind) != nullptr && zone_of(*log_of(kind)) == zone_of(*log_of(*first));
  };
  double longest = 0;
  for (const CustomerClass& kind : classes) {
    if (log_of(kind) == nullptr) continue;
    require_same_clock(*first, kind);
    if (may_lead(kind)) longest = std::max(longest, span_of(*log_of(kind)));
  }
  constexpr double nearly = 0.9;
  std::optional<std::size_t> lead;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    const Trace* log = log_of(classes[k]);
    if (may_lead(classes[k]) && span_of(*log) >= nearly * longest &&
        (!lead || delay_between(*log_of(classes[*lead]), *log) < 0))
      lead = k;
  }
  return lead;
}

Trace merged_log(const std::vector<CustomerClass>& classes, std::size_t lead) {
  // Without periods, time 0 is the first row of all.
  Trace merged = *log_of(classes[lead]);
  for (const CustomerClass& kind : classes) {
    if (!merged.periods && log_of(kind) != nullptr && delay_between(merged, *log_of(kind)) < 0) merged = *log_of(kind);
  }
  take_clock_of(*log_of(*std::ranges::find_if(classes, log_of)), merged);
  const double ticks = ticks_in_unit(classes, merged);
  std::vector<TimedRow> rows = rows_in_order(classes, merged, ticks);
  if (merged.periods)
    merged.periods = std::make_shared<const Periods>(periods_of_rows(*merged.periods, rows, ticks, classes[lead].name));

  std::vector<double> gaps;
  gaps.reserve(rows.size());
  MergedRows sources{{}, std::vector<double>(classes.size())};
  sources.rows.reserve(rows.size());
  double latest = 0;
  for (const TimedRow& row : rows) {
    gaps.push_back((row.ticks - latest) / ticks);
    latest = row.ticks;
    sources.rows.push_back(row.row);
    ++sources.shares[row.row.customer_class];
  }
  for (std::size_t k = 0; k < classes.size(); ++k) {
    if (log_of(classes[k]) == nullptr || sources.shares[k] > 0) continue;
    refuse(class_path(classes[k].name, "arrivals"),
           fmt::format("no row of the class {} lies within the periods of the log of {}; give logs of the same days",
                       in_quotes(classes[k].name), in_quotes(classes[lead].name)));
  }
  if (latest == 0)
    refuse("classes", "all rows of the classes' logs have the same time; arrivals need at least two different times");
  for (double& share : sources.shares) share /= static_cast<double>(rows.size());
  merged.gaps = std::make_shared<const std::vector<double>>(std::move(gaps));
  merged.merged = std::make_shared<const MergedRows>(std::move(sources));
  return merged;
}

}  // namespace nstar::core::input
