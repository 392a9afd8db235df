// Rows that a program holds in memory, and that a scenario names in place of a file.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace nstar::core {

struct MemoryColumn {
  /// NaN is no value.
  struct Numbers {
    std::vector<double> values;
    /// Whether they are lengths of time in seconds, whatever unit the scenario gives to bare numbers.
    bool are_seconds = false;
  };
  struct Moments {
    static constexpr std::int64_t missing = std::numeric_limits<std::int64_t>::min();
    /// Nanoseconds since 1970, each on its own clock.
    std::vector<std::int64_t> values;
    /// The minutes by which each clock is ahead of UTC; empty if that is unknown.
    std::vector<std::int16_t> offsets = {};
  };
  struct Integers {
    std::vector<std::int64_t> values;
  };
  struct Texts {
    std::vector<std::string> values;
  };

  std::string name;
  std::variant<Numbers, Moments, Integers, Texts> cells;
  /// The IANA zone on whose clock its moments count, unless the scenario names another.
  std::string zone = {};
  /// Whether its numbers are service times that were given no unit, and are only taken to be in the scenario's.
  bool assumes_unit = false;
  /// Whether its numbers were floats of under 64 bits, which round a time such as 1741000000 to minutes.
  bool were_short_floats = false;

  [[nodiscard]] std::size_t size() const {
    return std::visit([](const auto& each) { return each.values.size(); }, cells);
  }
};

struct MemoryTable {
  /// All of one length.
  std::vector<MemoryColumn> columns;
  /// The one that holds the rows' times, if the program has said so.
  std::string time_column = {};
};

/// By the name that stands for a file's.
using MemoryTables = std::map<std::string, std::shared_ptr<const MemoryTable>>;

}  // namespace nstar::core
