#include "input/data/memory_cells.hpp"

#include <charconv>
#include <cmath>

#include <date/date.h>
#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"

namespace nstar::core::input {

std::string_view MemoryCells::text(std::size_t row) {
  return std::visit([&](const auto& cells) { return written(cells, row); }, column_->cells);
}

std::string_view MemoryCells::written(const MemoryColumn::Numbers& numbers, std::size_t row) {
  if (std::isnan(numbers.values[row])) return {};
  return {text_.data(), fmt::format_to(text_.data(), "{}{}", numbers.values[row], numbers.are_seconds ? " s" : "")};
}

std::string_view MemoryCells::written(const MemoryColumn::Integers& integers, std::size_t row) {
  return {text_.data(), fmt::format_to(text_.data(), "{}", integers.values[row])};
}

std::string_view MemoryCells::written(const MemoryColumn::Texts& texts, std::size_t row) {
  return trimmed(texts.values[row]);
}

std::string_view MemoryCells::written(const MemoryColumn::Moments& moments, std::size_t row) {
  const std::int64_t moment = moments.values[row];
  if (moment == MemoryColumn::Moments::missing) return {};
  const std::int64_t rest = moment % nanoseconds_a_day;
  const std::int64_t of_day = rest < 0 ? rest + nanoseconds_a_day : rest;
  const date::year_month_day day{date::sys_days(date::days(moment / nanoseconds_a_day - (rest < 0 ? 1 : 0)))};
  const std::int64_t seconds = of_day / nanoseconds_a_second;
  char* end = fmt::format_to(text_.data(), "{}-{:02}-{:02} {:02}:{:02}:{:02}", int{day.year()}, unsigned{day.month()},
                             unsigned{day.day()}, seconds / 3600, seconds / 60 % 60, seconds % 60);
  if (const std::int64_t fraction = of_day % nanoseconds_a_second; fraction != 0) {
    end = fmt::format_to(end, ".{:09}", fraction);
    while (end[-1] == '0') --end;
  }
  if (!moments.offsets.empty()) {
    const int minutes = moments.offsets[row];
    end = fmt::format_to(end, "{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60, std::abs(minutes) % 60);
  }
  return {text_.data(), end};
}

std::optional<Decimal> decimal_in(const MemoryColumn& column, std::size_t row) {
  if (const auto* integers = std::get_if<MemoryColumn::Integers>(&column.cells)) return Decimal{integers->values[row]};
  const auto* numbers = std::get_if<MemoryColumn::Numbers>(&column.cells);
  if (numbers == nullptr || !std::isfinite(numbers->values[row])) return {};
  const double value = numbers->values[row];
  if (std::abs(value) < 1e15 && value == std::floor(value)) return Decimal{static_cast<std::int64_t>(value)};
  // The shortest digits that give the number back: 1741000000.123, and not the 1741000000.1229999 that it is in binary.
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
  return parse_decimal({text.data(), end}, '.');
}

}  // namespace nstar::core::input
