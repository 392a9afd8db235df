// A result's tables, by name.
#include "output/data/tables.hpp"

#include <fmt/format.h>

#include "api/state.hpp"
#include "output/data/csv.hpp"

namespace nstar {
namespace core {
namespace {

[[noreturn]] void refuse_table(const std::string& name, std::string_view owner, const Words& known) {
  throw nstar::InputError(
      printable(fmt::format("nstar: {} has no table {}; {}", owner, in_quotes(name),
                            known.empty() ? "it has no tables with names" : "its tables are " + listed(known, "and"))));
}

}  // namespace

bool is_distribution_table(const std::string& name) { return has_word(distribution_table_names(), normal_key(name)); }

void check_has_table(std::string_view command, const std::vector<nstar::Scenario>& scenarios, const std::string& name) {
  const Words known = tables_to_expect(command, scenarios_run(command, inner_scenarios(scenarios)));
  if (!has_word(known, normal_key(name))) refuse_table(name, fmt::format("{} of this scenario", command), known);
}

void write_named_table(std::ostream& out, const Result& result, const std::string& name) {
  write_cells(csv_lines(out), result, name);
}

void write_cells(const Lines& out, const Result& result, const std::optional<std::string>& name) {
  if (!name) return write_usual_table(out, Access::state(result)->result);
  const std::vector<NamedTable> tables = tables_of(Access::state(result)->result);
  const auto found = std::ranges::find(tables, std::string_view(normal_key(*name)), &NamedTable::name);
  if (found == tables.end()) refuse_table(*name, "this result", mapped(tables, &NamedTable::name));
  found->write(out);
}

}  // namespace core

std::vector<std::string> Result::tables() const {
  return mapped(core::tables_of(state_->result), [](const core::NamedTable& table) { return std::string(table.name); });
}

}  // namespace nstar
