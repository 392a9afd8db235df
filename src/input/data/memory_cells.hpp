// The cells of a column in memory, as a file would have them. One set of rules then reads and checks both.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "input/data/cell_numbers.hpp"
#include "input/memory_table.hpp"

namespace nstar::core::input {

class MemoryCells {
 public:
  explicit MemoryCells(const MemoryColumn& column) : column_(&column) {}

  /// Empty for no value. Valid until the next call.
  std::string_view text(std::size_t row);

 private:
  std::string_view written(const MemoryColumn::Numbers& numbers, std::size_t row);
  std::string_view written(const MemoryColumn::Moments& moments, std::size_t row);
  std::string_view written(const MemoryColumn::Integers& integers, std::size_t row);
  static std::string_view written(const MemoryColumn::Texts& texts, std::size_t row);

  const MemoryColumn* column_;
  std::array<char, 48> text_{};
};

/// What parse_decimal gives for the number in the cell's text. Nothing unless the cell is a finite number.
std::optional<Decimal> decimal_in(const MemoryColumn& column, std::size_t row);

}  // namespace nstar::core::input
