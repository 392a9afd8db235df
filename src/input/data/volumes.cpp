#include "input/data/volumes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/column_names.hpp"
#include "input/data/time_column.hpp"
#include "input/durations.hpp"

namespace nstar::core::input {
namespace {

/// As dashboards export them: "12.5 req/s", "1.2K", "3 rpm".
std::optional<Volume> parse_volume(std::string_view cell, char mark) {
  if (const auto number = parse_decimal(cell, mark)) return Volume{.value = number->value()};
  const std::size_t end = std::min(cell.find_first_not_of("0123456789.,' +-"), cell.size());
  auto number = parse_decimal(trimmed(cell.substr(0, end)), mark);
  std::string_view unit = cell.substr(end);
  if (!number) return {};
  if (const std::string_view word = unit.substr(0, unit.find(' '));
      word == "K" || word == "k" || word == "M" || word == "Mil") {
    number->exponent += word.front() == 'M' ? 6 : 3;
    unit = trimmed(unit.substr(word.size()));
  }
  // Bytes, times and percentages are no arrivals, per second or not.
  const std::string_view thing = unit.substr(0, unit.find_first_of("/ "));
  const Words countable = split_words(
      "req reqs request requests call calls op ops c rd wr io msg msgs message messages event events job jobs per rps "
      "qps tps cps rpm qpm cpm",
      ' ');
  const auto per = thing == "ops" && thing == unit ? 1e3 : rate_period_in(unit);
  if ((!thing.empty() && !has_word(countable, thing)) || (!per && thing != unit)) return {};
  return Volume{.value = number->value(), .per = 1e3 * per.value_or(0)};
}

double median_step(const std::vector<double>& times, double least) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] - times[i - 1] > least) steps.push_back(times[i] - times[i - 1]);
  }
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
  std::ranges::nth_element(steps, middle);
  return *middle;
}

struct Trend {
  std::size_t rises = 0;
  std::size_t falls = 0;
  /// The falls to under half, as after a restart.
  std::size_t resets = 0;

  /// One of several summed counters may restart, and the sum then falls by a part.
  [[nodiscard]] bool is_like_total() const { return rises >= 2 && 6 * falls <= rises; }
};

Trend trend_of(const std::vector<Volume>& volumes) {
  std::map<std::size_t, double> latest;
  Trend trend;
  for (const Volume& volume : volumes) {
    const double before = std::exchange(latest.try_emplace(volume.series, volume.value).first->second, volume.value);
    if (volume.value != before) ++(volume.value > before ? trend.rises : trend.falls);
    if (volume.value < before / 2) ++trend.resets;
  }
  return trend;
}

/// The microseconds that a name says its numbers are per. In PromQL, rate() is per second and increase() per its range.
std::optional<double> per_by_name(std::string_view name) {
  const auto holds = [&](std::string_view text) { return name.find(text) != std::string_view::npos; };
  std::optional<double> milliseconds = rate_period_in(name.substr(0, name.find('{')));
  if (holds("rate(") || holds("increase(")) {
    const std::string_view range = name.substr(name.find('[') + 1, name.find(']') - name.find('[') - 1);
    const std::string around = fmt::format("{}{}", name.substr(0, name.find('{')), name.substr(name.rfind(']') + 1));
    const bool is_scaled = around.find_first_of("*/") != std::string::npos;
    milliseconds = is_scaled ? std::nullopt : holds("rate(") ? 1e3 : parse_compound_duration(range);
  }
  return milliseconds.value_or(0) > 0 ? std::optional(1e3 * *milliseconds) : std::nullopt;
}

/// A kind that the name or the cells leave no doubt of. Where they only hint at one, the user must say.
std::string evident_kind(const std::vector<Volume>& volumes, const DataTable& table, const std::string& name,
                         bool names_rate, double step) {
  if (names_rate || std::ranges::any_of(volumes, [](const Volume& volume) { return volume.per > 0; })) return "rate";
  const Trend trend = trend_of(volumes);
  const bool is_prometheus = table.series && table.series->value_column == "value";
  const bool is_named_total = is_named_like_total(name) || (is_prometheus && name.ends_with("_total"));
  if (is_named_total && trend.is_like_total() && trend.falls == trend.resets) return "total";
  std::string_view doubt;
  if (is_prometheus) doubt = "is the answer to a query, which may give a rate, a count or a running total";
  if (is_named_like_rate(name) || period_hinted_by(name).value_or(step / 1e3) != step / 1e3)
    doubt = "is named like a rate";
  if (is_named_total ||
      (trend.is_like_total() && name_has(name, "total totals counter running accumulated sofar far ytd mtd"))) {
    doubt = trend.is_like_total() ? "keeps rising, and is named like a running total"
                                  : "is named like a running total, but does not keep rising";
  }
  if (doubt.empty()) return "count";
  table.refuse_request(fmt::format(
      "{} {}; say what it holds with kind: count, total or rate (and per, if not per second)", in_quotes(name), doubt));
}

/// Rows with one time add up. That is wrong for two different metrics, and for a sum beside its parts.
void refuse_unlike_series(const Selection& rows) {
  const DataTable& table = rows.table();
  for (const DataColumn& column : table.columns()) {
    const bool names_metric = table.series && (column.name == "Label" || column.name == "__name__");
    if (!column.kept || (!names_metric && column.name != "Name")) continue;
    std::set<std::string, std::less<>> names;
    rows.for_each(column, [&](std::size_t, std::string_view cell) {
      if (names.size() < 2 || cell == "Aggregated") names.emplace(cell);
    });
    if (names.size() < 2 || (!names_metric && !names.contains("Aggregated"))) continue;
    table.refuse_request(fmt::format("{} and {} under {} would be added up; choose one with where",
                                     in_quotes(*names.begin()), in_quotes(*names.rbegin()), in_quotes(column.name)));
  }
}

/// Exports that overlap share some of their times. Those of several servers share all.
void refuse_overlap(const std::vector<Volume>& volumes, const Selection& rows, const DataColumn& column) {
  if (rows.table().files().size() < 2 || rows.table().series) return;
  std::size_t repeats = 0;
  std::size_t times = 1;
  const Volume* repeat = nullptr;
  for (std::size_t i = 1; i < volumes.size(); ++i) {
    const bool is_repeat = volumes[i].time == volumes[i - 1].time;
    if (is_repeat && volumes[i].value == volumes[i - 1].value && volumes[i].value > 0) repeat = &volumes[i];
    ++(is_repeat ? repeats : times);
  }
  if (repeat == nullptr || 10 * repeats >= 9 * times) return;
  rows.table().fail(
      rows.row(repeat->index), column,
      "is in an earlier row too, for the same time, and would count twice; remove the rows in which the files overlap");
}

/// Each rise is for the time since the row before, and is shared evenly if rows are missing there.
std::vector<Volume> rises_of(const std::vector<Volume>& totals, const Selection& rows, const DataColumn& column,
                             double step) {
  std::map<std::size_t, Volume> latest;
  std::vector<Volume> rises;
  for (const Volume& total : totals) {
    const auto [entry, is_first] = latest.try_emplace(total.series, total);
    if (is_first) continue;
    const Volume before = std::exchange(entry->second, total);
    const double steps = std::round((total.time - before.time) / step);
    if (steps == 0) {
      rows.table().fail(rows.row(total.index), column,
                        "is a second running total for its time; choose one series with where");
    }
    if (static_cast<double>(rises.size()) + steps > static_cast<double>(totals.size() + 10 * limits::candidates)) {
      rows.table().fail(rows.row(total.index), column, "comes very long after the row before; check its time");
    }
    const double rise = total.value >= before.value ? total.value - before.value : total.value;
    for (Count k = 0; k < static_cast<Count>(steps); ++k)
      rises.push_back({before.time + static_cast<double>(k) * step, total.index, rise / steps});
  }
  if (rises.empty())
    rows.table().refuse_request(
        fmt::format("{} is a running total, so it needs at least two rows", in_quotes(column.name)));
  std::ranges::stable_sort(rises, {}, &Volume::time);
  return rises;
}

}  // namespace

bool is_volume_cell(std::string_view cell) { return parse_volume(cell, '.') || parse_volume(cell, ','); }

std::string length_text(double length) {
  return length >= 60e6 ? fmt::format("{:.10g} min", length / 60e6) : fmt::format("{:.10g} s", length / 1e6);
}

std::vector<Volume> read_volumes(const Selection& rows, const DataColumn& column, const std::vector<double>& times,
                                 bool skips) {
  const DataTable& table = rows.table();
  std::vector<std::size_t> series(rows.size());
  if (table.series && !table.series->series_column.empty()) {
    std::map<std::string, std::size_t, std::less<>> numbers;
    auto number = series.begin();
    rows.for_each(table.column(table.series->series_column), [&](std::size_t, std::string_view cell) {
      *number++ = numbers.try_emplace(std::string(cell), numbers.size()).first->second;
    });
  }
  const char mark = decimal_mark_of(table, column, true);
  std::vector<Volume> volumes;
  std::size_t next = 0;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    const std::size_t index = next++;
    if (skips && is_missing(cell)) return;
    const auto volume = parse_volume(cell, mark);
    if (!volume) fail_number(table, row, column, cell);
    check_amount(table, row, column, volume->value);
    volumes.push_back({times[index], index, volume->value, volume->per, series[index]});
  });
  return volumes;
}

void remove_jitter(std::vector<Volume>& volumes, double interval) {
  std::map<std::size_t, std::vector<double>> times;
  for (const Volume& volume : volumes) times[volume.series].push_back(volume.time);
  const double usual = median_step(times.begin()->second, 0);
  const auto is_early = [&](const Volume& a, const Volume& b) { return b.time > a.time && b.time - a.time < usual; };
  if (usual == 0 || (std::fmod(interval, usual) == 0 && std::ranges::adjacent_find(volumes, is_early) == volumes.end()))
    return;
  // Several steps may divide the interval and lie near the usual one. A sampler is set to a round one.
  const double step = interval / std::max(1.0, std::round(interval / usual));
  const double round_step = std::round(usual / 1e6) * 1e6;
  for (const double beat : {round_step, step}) {
    if (beat == 0 || std::fmod(interval, beat) != 0 || std::abs(usual - beat) > beat / 10) continue;
    for (const double origin : {0.0, volumes.front().time}) {
      const auto nearest = [&](double time) { return origin + std::round((time - origin) / beat) * beat; };
      const auto is_far = [&](const Volume& volume) { return std::abs(volume.time - nearest(volume.time)) > beat / 4; };
      const auto collide = [&](const auto& one) {
        return std::ranges::adjacent_find(one.second, [&](double a, double b) {
                 return a != b && nearest(a) == nearest(b);
               }) != one.second.end();
      };
      if (std::ranges::any_of(volumes, is_far) || std::ranges::any_of(times, collide)) continue;
      for (Volume& volume : volumes) volume.time = nearest(volume.time);
      return;
    }
  }
}

std::string count_arrivals(std::vector<Volume>& volumes, const Selection& rows, const DataColumn& column,
                           const VolumeRequest& request) {
  const DataTable& table = rows.table();
  refuse_unlike_series(rows);
  refuse_overlap(volumes, rows, column);
  const bool is_metric = table.series && column.name == table.series->value_column;
  const std::string name = is_metric && !table.series->name.empty() ? table.series->name : column.name;
  const auto named_per = is_metric && table.series->unit == "Count/Second" ? 1e6 : per_by_name(name);
  const std::string kind = !request.kind.empty() ? request.kind
                           : request.per         ? "rate"
                                         : evident_kind(volumes, table, name, named_per.has_value(), request.step);
  const auto own = std::ranges::find_if(volumes, [](const Volume& volume) { return volume.per > 0; });
  if (own != volumes.end() && (kind != "rate" || request.per.value_or(own->per) != own->per)) {
    table.fail(rows.row(own->index), column,
               fmt::format("is a rate per {}; remove kind and per, or make them agree", length_text(own->per)));
  }
  if (kind == "count") return "counts";
  if (kind == "total") {
    volumes = rises_of(volumes, rows, column, request.step);
    return "a running total";
  }
  const double per = request.per.value_or(own != volumes.end() ? own->per : named_per.value_or(1e6));
  for (Volume& volume : volumes) volume.value *= request.step / (volume.per > 0 ? volume.per : per);
  return "rates per " + length_text(per);
}

void refuse_rows_of_counts(const DataTable& table, const DataColumn& time_column, const std::vector<double>& times,
                           std::optional<double> interval) {
  if (table.series)
    table.refuse_request("the rows are a monitoring system's samples, and not single arrivals; use type: profile");
  const double beat = times.size() < 3 ? 0 : median_step(times, -1);
  std::size_t on_beat = 0;
  for (std::size_t i = 1; i < times.size(); ++i)
    on_beat += std::abs(times[i] - times[i - 1] - beat) <= beat / 20 ? 1 : 0;
  if (beat == 0 || 5 * on_beat < 4 * (times.size() - 1)) return;

  std::vector<const DataColumn*> numbers;
  for (const DataColumn& column : table.columns()) {
    const bool is_number = is_volume_cell(column.sample);
    if (&column != &time_column && is_number && !is_named_like_label(column.name) && !is_named_like_date(column.name))
      numbers.push_back(&column);
  }
  const auto is_day = [](const DataColumn* column) {
    return weekday_in_name(column->name) || parse_stamp(column->name) || name_has(column->name, "day");
  };
  const auto named =
      std::ranges::find_if(numbers, [](const DataColumn* column) { return is_named_like_volume(column->name); });
  // A generated log may come at a steady beat with any number beside each arrival. A profile of it would be flat.
  const bool is_slow = beat >= 60e6;
  const bool has_days = std::ranges::count_if(numbers, is_day) > 0;
  const bool is_named = named != numbers.end() && (interval || is_slow);
  if (!has_days && !is_named && !(interval && !numbers.empty() && (is_slow || beat >= *interval))) return;
  const std::string cure = has_days || (!is_named && numbers.size() > 1)
                               ? "columns: all, if each column is a day, or else the one column"
                               : "column: " + in_quotes((is_named ? *named : numbers.front())->name);
  table.refuse_request(fmt::format("the rows come every {}, so they look like counts; {}give {}", length_text(beat),
                                   interval ? "" : "use type: profile, and ", cure));
}

}  // namespace nstar::core::input
