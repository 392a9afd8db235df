#include "input/data/time_column.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/data/cell_durations.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/data/column_names.hpp"
#include "input/data/time_format.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

using Columns = std::vector<const DataColumn*>;

template <class Test>
Columns columns_where(const Columns& columns, const Test& test) {
  Columns found;
  std::ranges::copy_if(columns, std::back_inserter(found), [&](const DataColumn* column) { return test(*column); });
  return found;
}

Columns columns_but(const DataTable& table, const Words& others) {
  Columns columns;
  for (const DataColumn& column : table.columns()) columns.push_back(&column);
  for (const std::string_view other : others) {
    if (!other.empty()) std::erase(columns, &table.column(other));
  }
  return columns;
}

const DataColumn& only_one(const DataTable& table, const Columns& found, const TimeRequest& request) {
  if (found.size() == 1) return *found.front();
  const Columns arrivals = columns_where(found, [](const DataColumn& one) { return is_named_like_arrival(one.name); });
  const auto is_plain_time = [](const DataColumn* one) {
    return has_word({"timestamp", "time", "datetime", "ts"}, column_key(one->name));
  };
  if (arrivals.size() == 1 && std::ranges::none_of(found, is_plain_time)) return *arrivals.front();
  table.refuse_request(fmt::format("{} and {} could both be the arrival times; choose with {} from {}",
                                   in_quotes(found[0]->name), in_quotes(found[1]->name),
                                   request.key(request.column_key), table.column_names()));
}

/// Those whose first cell fits the pattern, alone or after a date from another column. None if the pattern is for
/// dates alone, which may be those of a date column.
Columns columns_in_format(const Columns& columns, const TimeRequest& request) {
  TimeFormat format(request.source.time_format, request.key("time_format"));
  if (!format.has_time()) return {};
  const Columns alone =
      columns_where(columns, [&](const DataColumn& one) { return format.parse(one.sample).has_value(); });
  const Columns found = !alone.empty() ? alone : columns_where(columns, [&](const DataColumn& one) {
    return std::ranges::any_of(columns, [&](const DataColumn* date) {
      const bool gives_dates =
          is_named_like_date(date->name) || column_key(date->name) == column_key(request.source.date_column);
      return gives_dates && date != &one && format.parse_joined(date->sample, one.sample);
    });
  });
  const Columns named = columns_where(
      found, [](const DataColumn& one) { return is_named_like_moment(one.name) && !is_named_like_date(one.name); });
  return named.empty() ? found : named;
}

/// By its name or its look it holds times, but in no form that is known.
bool is_unread_time(const DataColumn& column) {
  if (likeness_of(column) != Likeness::none || parse_any_decimal(column.sample) || is_duration_cell(column.sample))
    return false;
  if (std::ranges::count_if(column.sample, is_digit) < 4) return false;
  const std::size_t colon = column.sample.find(':');
  const bool has_clock = colon != std::string::npos && colon > 0 && colon + 3 < column.sample.size() &&
                         column.sample[colon + 3] == ':' && is_digit(column.sample[colon - 1]) &&
                         std::ranges::count(column.sample, ':') <= 3;
  return has_clock || is_named_like_moment(column.name) || is_named_like_date(column.name);
}

/// 0:07:49 under "Talk".
bool is_clock_duration(const DataColumn& column) {
  return likeness_of(column) == Likeness::time_of_day && is_named_like_duration(column.name) &&
         !is_named_like_arrival(column.name);
}

/// Ends, updates and durations look like arrival times. They do not outrank another column that could be those.
Columns without_other_events(const Columns& columns) {
  Likeness best = Likeness::none;
  for (const DataColumn* one : columns) {
    const Likeness likeness = likeness_of(*one);
    const bool could_be_times =
        likeness <= Likeness::named_number || (likeness == Likeness::hinted_number && is_named_like_arrival(one->name));
    if (could_be_times && !is_clock_duration(*one) && !is_named_like_other_event(one->name))
      best = std::min(best, likeness);
  }
  return columns_where(columns, [&](const DataColumn& one) {
    return best == Likeness::none ||
           !(is_clock_duration(one) || (is_named_like_other_event(one.name) && likeness_of(one) < best));
  });
}

/// Dates hold for many rows on end and then change, which ids, and the times of other events, do not.
bool comes_in_runs(const DataColumn& column) {
  PackedTexts::Cursor cursor(column.cells);
  std::string before;
  std::size_t runs = 0;
  for (std::size_t row = 0; row < column.cells.size(); ++row) {
    const std::string_view cell = cursor.next();
    runs += cell != before ? 1 : 0;
    before = cell;
  }
  return runs > 1 && 3 * runs <= column.cells.size();
}

/// By its first cell: a date, a midnight, 250616, 20250616, or a word for a month or a day of the week.
bool may_be_date(const DataColumn& column) {
  if (const auto stamp = parse_stamp(column.sample)) return stamp->has_date && stamp->time == 0;
  if (column.sample.size() > 24 || is_named_like_label(column.name)) return false;
  if (std::ranges::all_of(column.sample, is_digit)) return column.sample.size() == 6 || column.sample.size() == 8;
  const bool has_month = name_has(column.sample,
                                  "jan feb mar apr may jun jul aug sep oct nov dec january february march april june "
                                  "july august september october november december");
  return (has_month && std::ranges::any_of(column.sample, is_digit)) || weekday_in_name(column.sample);
}

}  // namespace

std::string TimeRequest::key(std::string_view name) const {
  if (!is_fit) return std::string(name);
  std::string option = fmt::format("--{}{}", name, name == "start" || name == "end" ? "-column" : "");
  std::ranges::replace(option, '_', '-');
  return option;
}

std::string_view epoch_unit(double least, double most) {
  for (const std::string_view unit : {"s", "ms", "us", "ns"}) {
    const double seconds = nanoseconds_in(unit) / 1e9;
    if (least * seconds >= 9.46e8 && most * seconds < 4.1e9) return unit;
  }
  return "";
}

Likeness likeness_of(const DataColumn& column) {
  if (const auto stamp = parse_stamp(column.sample)) {
    if (!stamp->has_time) return Likeness::date;
    return stamp->has_date && !stamp->has_dummy_date() ? Likeness::date_and_time : Likeness::time_of_day;
  }
  const auto number = parse_any_decimal(column.sample);
  if (!number || column.name.empty()) return Likeness::none;
  const std::string key = column_key(column.name);
  const auto holds = [&](std::string_view word) { return key.find(word) != std::string::npos; };
  const bool is_named = holds("stamp") || holds("epoch") || key.starts_with("arriv") ||
                        has_word(split_words("t ts time tms tsms times timems timesec timeseconds", ' '), key);
  const bool is_day_number = may_be_spreadsheet_day(number->value()) && number->exponent < -3;
  if (is_day_number && (is_named || is_named_like_moment(column.name) || is_named_like_date(column.name)))
    return Likeness::named_epoch;
  const bool is_epoch = !epoch_unit(number->value(), number->value()).empty();
  if (is_named) return is_epoch ? Likeness::named_epoch : Likeness::named_number;
  const bool is_hinted = is_named_like_moment(column.name);
  if (is_epoch && (is_hinted || std::ranges::any_of(Words{"time", "date", "created", "start", "received"}, holds))) {
    return Likeness::named_epoch;
  }
  if (is_named_like_label(column.name)) return Likeness::none;
  return is_epoch ? Likeness::epoch : is_hinted ? Likeness::hinted_number : Likeness::number;
}

bool may_hold_times(const DataColumn& column, bool column_is_named) {
  return likeness_of(column) < (column_is_named ? Likeness::number : Likeness::none) ||
         is_named_like_date(column.name) || may_be_date(column) || is_named_like_moment(column.name);
}

const DataColumn& find_time_column(const DataTable& table, const TimeRequest& request) {
  if (!request.column.empty()) return table.column(request.column);
  if (!table.time_column.empty()) return table.column(table.time_column);
  Words others = request.other_columns;
  if (!same_key(request.source.date_column, "none")) others.push_back(request.source.date_column);
  const Columns columns = without_other_events(columns_but(table, others));
  if (!request.source.time_format.empty()) {
    const Columns found = columns_in_format(columns_but(table, request.other_columns), request);
    if (!found.empty()) return only_one(table, found, request);
  }

  Likeness best = Likeness::none;
  for (const DataColumn* column : columns) best = std::min(best, likeness_of(*column));
  // A bare number must not stand in for a column of real times that could not be read.
  const Columns unread = columns_where(columns, is_unread_time);
  if (best >= Likeness::date && !unread.empty()) return *unread.front();
  if (best == Likeness::none) {
    table.refuse_request(
        fmt::format("no column starts with a date or a number that could be a time; choose the times with {} from {}",
                    request.key(request.column_key), table.column_names()));
  }
  Columns found = columns_where(columns, [&](const DataColumn& one) { return likeness_of(one) == best; });
  if (found.size() == 1 && is_clock_duration(*found[0]) && find_date_column(table, *found[0], request) == nullptr) {
    table.refuse_request(fmt::format("{} is named like a duration; choose the arrival times with {} from {}",
                                     in_quotes(found[0]->name), request.key(request.column_key), table.column_names()));
  }
  // The time of day may be in another column. Spreadsheets then write the date as its midnight.
  const bool is_midnight = best == Likeness::date_and_time && may_be_date(*found[0]) &&
                           (is_named_like_date(found[0]->name) || comes_in_runs(*found[0]));
  if (found.size() == 1 && (best == Likeness::date || is_midnight)) {
    const Columns clocks = columns_where(columns, [](const DataColumn& one) {
      const Likeness likeness = likeness_of(one);
      return likeness == Likeness::time_of_day
                 ? !is_clock_duration(one)
                 : likeness == Likeness::hinted_number || likeness == Likeness::named_number;
    });
    const Columns hours = columns_where(columns, [](const DataColumn& one) {
      return has_word({"hour", "hr", "hh", "hourofday", "minute"}, column_key(one.name));
    });
    if (clocks.empty() && !hours.empty()) {
      table.refuse_request(fmt::format(
          "{} has only dates, and {} may hold the time of day; choose with {}, and give its {}",
          in_quotes(found[0]->name), in_quotes(hours[0]->name), request.key(request.column_key), request.key("unit")));
    }
    if (!clocks.empty()) found = clocks;
  }
  return only_one(table, found, request);
}

const DataColumn* find_twin_date_column(const DataTable& table, const DataColumn& times) {
  std::string key = column_key(times.name);
  const std::size_t word = key.find("time");
  if (word == std::string::npos || key == "time") return nullptr;
  key.replace(word, 4, "date");
  const auto found =
      std::ranges::find(table.columns(), key, [](const DataColumn& one) { return column_key(one.name); });
  return found != table.columns().end() && found->kept ? &*found : nullptr;
}

const DataColumn* find_date_column(const DataTable& table, const DataColumn& times, const TimeRequest& request) {
  const std::string& given = request.source.date_column;
  const DataColumn* twin = find_twin_date_column(table, times);
  if (twin != nullptr && (given.empty() || request.column_key == "end")) return twin;
  if (!given.empty()) return same_key(given, "none") ? nullptr : &table.column(given);
  Columns columns = columns_where(columns_but(table, {}), [&](const DataColumn& one) {
    return &one != &times && !one.sample.empty() && !is_named_like_other_event(one.name);
  });
  Columns dates = columns_where(columns, [](const DataColumn& one) { return likeness_of(one) == Likeness::date; });
  if (dates.empty()) {
    dates = columns_where(columns, [](const DataColumn& one) { return is_named_like_date(one.name); });
    // A weekday or a day's number beside a date adds nothing to it.
    const Columns fuller =
        columns_where(dates, [](const DataColumn& one) { return !name_has(one.name, "day weekday"); });
    if (!fuller.empty()) dates = fuller;
  }
  if (dates.empty())
    dates = columns_where(columns, [](const DataColumn& one) { return may_be_date(one) && comes_in_runs(one); });
  if (dates.size() > 1) {
    table.refuse_request(fmt::format("{} has times of day, whose dates could be in {} or in {}; choose with {}",
                                     in_quotes(times.name), in_quotes(dates[0]->name), in_quotes(dates[1]->name),
                                     request.key("date_column")));
  }
  return dates.empty() ? nullptr : dates.front();
}

}  // namespace nstar::core::input
