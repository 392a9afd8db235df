// Tables in memory, from the bytes of their columns. No header of NumPy's is used, so any version of it will do.
#include <cstring>

#include "bindings.hpp"

namespace nstar::python {
namespace {

using core::MemoryColumn;

/// The name, kind, cells and offsets of a Column in nstar/_columns.py.
using PackedColumn = std::tuple<std::string, std::string, py::bytes, py::bytes>;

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

MemoryColumn column_of(const PackedColumn& packed) {
  const auto& [name, kind, cells, offsets] = packed;
  if (kind == "texts") return {name, MemoryColumn::Texts{unpacked_texts(cells)}};
  if (kind == "integers") return {name, MemoryColumn::Integers{unpacked<std::int64_t>(cells)}};
  if (kind == "moments") {
    return {name, MemoryColumn::Moments{unpacked<std::int64_t>(cells), unpacked<std::int16_t>(offsets)}};
  }
  core::expects(kind == "numbers" || kind == "seconds", "a known kind of column");
  return {name, MemoryColumn::Numbers{unpacked<double>(cells), kind == "seconds"}};
}

Table table_of(const std::vector<PackedColumn>& columns, const std::string& time_column) {
  auto table = std::make_shared<core::MemoryTable>();
  for (const PackedColumn& column : columns) table->columns.push_back(column_of(column));
  table->time_column = time_column;
  return {table};
}

}  // namespace

core::MemoryTables in_memory(const Tables& tables) {
  core::MemoryTables held;
  for (const auto& [name, table] : tables) held.emplace(name, table.rows);
  return held;
}

void bind_tables(py::module_& module) { py::class_<Table>(module, "Table").def(py::init(&table_of)); }

}  // namespace nstar::python
