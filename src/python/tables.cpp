// Tables in memory, from the bytes of their columns. No header of NumPy's is used, so any version of it will do.
#include <cstring>

#include "bindings.hpp"
#include "input/data/column_names.hpp"

namespace nstar::python {
namespace {

using core::MemoryColumn;

/// A Column of nstar/_columns.py.
using PackedColumn = std::tuple<std::string, std::string, py::bytes, py::bytes, std::string, bool, bool>;

template <class Value>
std::vector<Value> unpacked(std::string_view bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}

/// Each ends in a zero byte.
Texts unpacked_texts(std::string_view bytes) {
  Texts texts;
  for (std::size_t end = 0; (end = bytes.find('\0')) != std::string_view::npos; bytes.remove_prefix(end + 1)) {
    texts.emplace_back(bytes.substr(0, end));
  }
  return texts;
}

decltype(MemoryColumn::cells) cells_of_kind(const std::string& kind, std::string_view cells, std::string_view offsets) {
  if (kind == "texts") return MemoryColumn::Texts{unpacked_texts(cells)};
  if (kind == "integers") return MemoryColumn::Integers{unpacked<std::int64_t>(cells)};
  if (kind == "moments") return MemoryColumn::Moments{unpacked<std::int64_t>(cells), unpacked<std::int16_t>(offsets)};
  core::expects(kind == "numbers" || kind == "seconds", "a known kind of column");
  return MemoryColumn::Numbers{unpacked<double>(cells), kind == "seconds"};
}

Table table_of(const std::vector<PackedColumn>& columns, const std::string& time_column) {
  auto table = std::make_shared<core::MemoryTable>();
  for (const auto& [name, kind, cells, offsets, zone, assumes_unit, were_short_floats] : columns) {
    table->columns.push_back({name, cells_of_kind(kind, cells, offsets), zone, assumes_unit, were_short_floats});
  }
  table->time_column = time_column;
  return {table};
}

}  // namespace

core::MemoryTables in_memory(const Tables& tables) {
  core::MemoryTables held;
  for (const auto& [name, table] : tables) held.emplace(name, table.rows);
  return held;
}

void bind_tables(py::module_& module) {
  py::class_<Table>(module, "Table").def(py::init(&table_of));
  module.def("names_a_rate_or_total", [](const std::string& name) {
    namespace input = core::input;
    return input::rate_period_in(name) || input::is_named_like_rate(name) || input::is_named_like_total(name);
  });
}

}  // namespace nstar::python
