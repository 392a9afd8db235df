// A result's tables, each of which can be written by its name. docs/reference/results.md describes their columns.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "fields/keys.hpp"
#include "output/data/cell.hpp"
#include "output/write.hpp"

namespace nstar::core {

struct NamedTable {
  std::string_view name;
  std::function<void(const Lines&)> write;
};

/// Those that the result has. It must outlive them.
std::vector<NamedTable> tables_of(const AnyResult& result);

/// Those that a command's result may have, as far as that is known before the run. The command's own scenario comes
/// first, and then any others that it runs.
Words tables_to_expect(std::string_view command, std::span<const Scenario* const> scenarios);

/// Those that are read from `Distributions`, but for `by_state`.
Words distribution_table_names();

/// Those that any result may have.
Words all_table_names();

}  // namespace nstar::core
