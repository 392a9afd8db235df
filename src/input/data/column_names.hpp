// What a column's name suggests that it holds. A name only ever picks among readings, or makes the reader ask.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace nstar::core::input {

/// Whether the name has one of the words, which spaces separate. "createdAt" and "created_at" both have "created".
bool name_has(std::string_view name, std::string_view words);

/// Date, call_date, Day.
bool is_named_like_date(std::string_view name);

/// The time of something else than the row's arrival: closed_at, last_login, DOB.
bool is_named_like_other_event(std::string_view name);

/// A length of time: response_time, Talk.
bool is_named_like_duration(std::string_view name);

/// A moment: timestamp, submission_time.
bool is_named_like_moment(std::string_view name);

/// The moment of an arrival, among others in its row: created_at, Submit.
bool is_named_like_arrival(std::string_view name);

/// A number that only tells rows apart: id, Row, JobID.
bool is_named_like_label(std::string_view name);

/// A number of arrivals: calls, RequestCount, req/s.
bool is_named_like_volume(std::string_view name);

/// A rate, per a time that the name may not give: arrival_rate, throughput.
bool is_named_like_rate(std::string_view name);

/// A running total, beyond doubt: cumulative_calls.
bool is_named_like_total(std::string_view name);

/// The day of the week that the name starts with, from 0 for Monday.
std::optional<int> weekday_in_name(std::string_view name);

/// The unit that ends a name such as latency_ms or "Wait (s)"; else empty.
std::string_view unit_in_name(std::string_view name);

/// The milliseconds that a rate is per, in a name or after a number: req/s, calls_per_hour, "per 5 min", rps.
std::optional<double> rate_period_in(std::string_view name);

/// The same for a name that only ends in a unit, such as calls_hr.
std::optional<double> period_hinted_by(std::string_view name);

}  // namespace nstar::core::input
