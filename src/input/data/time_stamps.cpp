// Times that are written as dates and clocks.
#include <algorithm>

#include <fmt/format.h>

#include "input/data/column_names.hpp"
#include "input/data/time_format.hpp"
#include "input/data/time_readers.hpp"
#include "model/zones.hpp"

namespace nstar::core::input {
namespace {

constexpr std::int64_t nanoseconds_a_minute = 60 * nanoseconds_a_second;

/// Reads a column's cells in the known forms or by the user's pattern, which may take the date from another column.
class StampReader {
 public:
  StampReader(const Selection& rows, const DataColumn& column, const TimeRequest& request)
      : table_(rows.table()), column_(column), request_(request) {
    if (request.source.time_format.empty()) return;
    TimeFormat& format = format_.emplace(request.source.time_format, request.key("time_format"));
    if (format.parse(rows.first_cell(column)) || !format.has_date()) return;
    const DataColumn* dates = find_date_column(table_, column, request);
    if (dates != nullptr && format.has_time()) dates_.emplace(dates->cells);
    if (dates != nullptr && !format.has_time()) format_.reset();  // it is for the dates alone
  }

  [[nodiscard]] bool joins_dates() const { return dates_.has_value(); }

  /// The rows must ascend.
  Stamp read(std::size_t row, std::string_view cell, bool is_first) {
    std::string_view date;
    for (; dates_ && rows_passed_ <= row; ++rows_passed_) date = dates_->next();
    auto stamp = !format_ ? parse_stamp(cell) : dates_ ? format_->parse_joined(date, cell) : format_->parse(cell);
    if (stamp && is_first) drops_dates_ = stamp->has_dummy_date() && stamp->time > 0;
    if (stamp && drops_dates_ && stamp->has_dummy_date()) stamp->has_date = false;
    if (stamp) return std::move(*stamp);
    if (is_missing(cell)) fail_missing(table_, row, column_, request_.key("missing"));
    const std::string key = request_.key("time_format");
    if (format_) {
      table_.fail(
          row, column_,
          fmt::format("does not fit {} {}{}; correct the one or the other", key, in_quotes(request_.source.time_format),
                      dates_ ? ", alone or after its date " + in_quotes(date) : ""));
    }
    table_.fail(row, column_,
                is_first
                    ? fmt::format("is neither a number nor a time in a known form, with its year; give the form with "
                                  "{}, as in \"%d.%m.%y %H:%M:%S\"",
                                  key)
                    : "is not a time; write it as 2024-01-31 09:30:00, with Z or +01:00 for a zone, or remove the row");
  }

 private:
  const DataTable& table_;
  const DataColumn& column_;
  const TimeRequest& request_;
  std::optional<TimeFormat> format_;
  std::optional<PackedTexts::Cursor> dates_;
  std::size_t rows_passed_ = 0;
  bool drops_dates_ = false;
};

bool has_full_zone_name(const Stamp& stamp) { return stamp.zone.find('/') != std::string::npos; }

void check_like_first(const DataTable& table, std::size_t row, const DataColumn& column, const Stamp& stamp,
                      const Stamp& first) {
  const bool zones_differ =
      stamp.offset.has_value() != first.offset.has_value() || has_full_zone_name(stamp) != has_full_zone_name(first);
  if (stamp.has_date != first.has_date || zones_differ) {
    table.fail(row, column,
               fmt::format("differs from the first row in having or lacking a {}; give one to all rows or to none",
                           stamp.has_date != first.has_date ? "date" : "time zone"));
  }
  if (has_full_zone_name(stamp) && stamp.zone != first.zone) {
    table.fail(row, column, "names another zone than the first row; give each time its offset, such as +01:00");
  }
}

/// The clock shows the times of one hour twice. Only the order of the rows can tell the two apart: each such row takes
/// the earlier reading, unless that would put it well before the row that came before it.
void settle_repeated_hour(const std::vector<std::pair<std::size_t, int>>& second_offsets, LoggedTimes& times) {
  const std::vector<std::int64_t>& ticks = times.ticks;
  const auto utc = [&](std::size_t i) { return ticks[i] - times.offsets[i] * nanoseconds_a_minute; };
  // Hourly rows repeat one time exactly. Rows in order of their ends are out of order by a few minutes.
  std::size_t ties = 0;
  for (std::size_t i = 1; i < ticks.size(); ++i) ties += ticks[i] == ticks[i - 1] ? 1 : 0;
  const bool is_hourly = 2 * ties <= second_offsets.size() && std::ranges::all_of(ticks, [](std::int64_t tick) {
                           return tick % (60 * nanoseconds_a_minute) == 0;
                         });
  const std::int64_t slack = is_hourly ? -1 : 5 * nanoseconds_a_minute;
  const bool ascends = ticks.front() <= ticks.back();
  for (std::size_t k = 0; k < second_offsets.size(); ++k) {
    const auto [i, offset] = second_offsets[ascends ? k : second_offsets.size() - 1 - k];
    const std::size_t before = ascends ? i - 1 : i + 1;
    if (before < ticks.size() && utc(i) < utc(before) - slack) times.offsets[i] = static_cast<std::int16_t>(offset);
  }
}

/// Adds each row's tick and offset, and returns the first row's stamp.
Stamp read_cells(const Selection& rows, const TimeRequest& request, StampReader& stamps, LoggedTimes& times) {
  const DataTable& table = rows.table();
  const DataColumn& column = *times.column;
  DayReader dates(table, column, request);
  std::optional<Zone> zone;
  if (!request.source.timezone.empty()) zone.emplace(request.source.timezone, request.key("timezone"));
  std::optional<Stamp> first;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    Stamp stamp = stamps.read(row, cell, !first);
    if (!stamp.has_date && !stamp.has_seconds && !request.allows_no_seconds) {
      table.fail(
          row, column,
          fmt::format(
              "is ambiguous: hours and minutes, or minutes and seconds; write all of hh:mm:ss, or set {} to %H:%M",
              request.key("time_format")));
    }
    times.ticks.push_back((stamp.has_date ? dates.days(row, stamp) * nanoseconds_a_day : 0) + stamp.time);
    if (!stamp.zone.empty() && !has_full_zone_name(stamp)) {
      stamp.offset = zone && stamp.has_date ? zone->offset_named(stamp.zone, times.ticks.back() / nanoseconds_a_second)
                                            : std::nullopt;
      if (!stamp.offset) {
        table.fail(row, column,
                   fmt::format("has a short name for its zone, and several zones may share one; set {} to a zone "
                               "that is on {} on that date, by its IANA name, such as Europe/Paris",
                               request.key("timezone"), stamp.zone));
      }
    }
    if (!first) first = stamp;
    check_like_first(table, row, column, stamp, *first);
    if (stamp.offset) times.offsets.push_back(static_cast<std::int16_t>(*stamp.offset));
  });
  return first.value();
}

/// The same for moments in memory, which need no reading. If any needs a closer look, it leaves them all to read_cells.
std::optional<Stamp> take_moments(const Selection& rows, const TimeRequest& request, LoggedTimes& times) {
  const auto* moments = times.column->cells.in_memory_as<MemoryColumn::Moments>();
  if (moments == nullptr || !request.source.time_format.empty()) return {};
  std::optional<Stamp> first = parse_stamp(rows.first_cell(*times.column));
  if (!first || first->has_dummy_date()) return {};
  rows.for_each_row([&](std::size_t row) {
    times.ticks.push_back(moments->values[row]);
    if (!moments->offsets.empty()) times.offsets.push_back(moments->offsets[row]);
  });
  // If the earliest and the latest are dates that can be read, all are. A missing one is the earliest.
  const auto is_readable = [](std::int64_t tick) {
    const MemoryColumn alone{"", MemoryColumn::Moments{{tick}}};
    const auto stamp = parse_stamp(MemoryCells(alone).text(0));
    return stamp && stamp->days(false);
  };
  const auto [earliest, latest] = std::ranges::minmax(times.ticks);
  if (is_readable(earliest) && is_readable(latest)) return first;
  times.ticks.clear();
  times.offsets.clear();
  return {};
}

}  // namespace

void place_in_zone(const Selection& rows, std::string_view name, const TimeRequest& request, LoggedTimes& times) {
  const std::string key = request.key("timezone");
  const Zone zone(name, key);
  if (!times.has_dates || !times.has_year) {
    rows.table().refuse_request(
        fmt::format("{} needs dates with their years, and {} has none; remove it", key, in_quotes(times.column->name)));
  }
  times.zone = name;
  times.count_nanoseconds();
  const bool is_on_clock = times.offsets.empty();
  times.offsets.resize(times.ticks.size());
  std::vector<std::pair<std::size_t, int>> second_offsets;
  for (std::size_t i = 0; i < times.ticks.size(); ++i) {
    std::int64_t& tick = times.ticks[i];
    if (!is_on_clock) {
      const std::int64_t utc = tick - times.offsets[i] * nanoseconds_a_minute;
      times.offsets[i] = static_cast<std::int16_t>(zone.offset_at(utc / nanoseconds_a_second));
      tick = utc + times.offsets[i] * nanoseconds_a_minute;
      continue;
    }
    const auto readings = zone.offsets_on_clock(tick / nanoseconds_a_second);
    if (!readings) {
      rows.table().fail(
          rows.row(i), *times.column,
          fmt::format("is in the hour that the clocks skip in {}; check {}, or remove the row", name, key));
    }
    times.offsets[i] = static_cast<std::int16_t>(readings->first);
    if (readings->second != readings->first) second_offsets.emplace_back(i, readings->second);
  }
  if (!second_offsets.empty()) settle_repeated_hour(second_offsets, times);
}

LoggedTimes read_stamps(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const DataTable& table = rows.table();
  LoggedTimes times{.column = &column, .decimals = 9, .unit = "s", .has_clock = true};
  times.ticks.reserve(rows.size());
  StampReader stamps(rows, column, request);
  const std::optional<Stamp> from_memory = take_moments(rows, request, times);
  const Stamp first = from_memory ? *from_memory : read_cells(rows, request, stamps, times);
  for (const DataColumn& other : table.columns()) {
    if (!has_word({"am", "pm"}, other.sample) || !name_has(other.name, "am pm ampm meridiem")) continue;
    table.refuse_request(fmt::format("the times under {} go with the AM or PM under {}; join the two in one cell",
                                     in_quotes(column.name), in_quotes(other.name)));
  }
  times.has_dates = first.has_date;
  times.has_year = first.has_year || !first.has_date;
  times.has_own_dates = first.has_date && !stamps.joins_dates();
  if (const DataColumn* days = first.has_date ? nullptr : find_date_column(table, column, request)) {
    add_days(read_days(rows, *days, request), times);
  } else if (const std::string& named = request.source.date_column;
             times.has_own_dates && !named.empty() && !same_key(named, "none") && request.column_key != "end") {
    table.refuse_request(
        fmt::format("{} has dates of its own; remove {}", in_quotes(column.name), request.key("date_column")));
  }

  // Programs write a missing date as the start of 1970, or of 1900.
  const auto [earliest, latest] = std::ranges::minmax_element(times.ticks);
  constexpr std::int64_t twenty_years = 7'300 * nanoseconds_a_day;
  if (times.has_year && *latest > twenty_years && *earliest < nanoseconds_a_day) {
    table.fail(rows.row(static_cast<std::size_t>(earliest - times.ticks.begin())), column, stray_time);
  }
  if (has_full_zone_name(first)) place_in_zone(rows, first.zone, request, times);
  return times;
}

}  // namespace nstar::core::input
