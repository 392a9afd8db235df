#include "input/data/formats/readers.hpp"

namespace nstar::core::input {

void read_memory_rows(const std::shared_ptr<const MemoryTable>& source, TableBuilder& table) {
  const std::vector<MemoryColumn>& columns = source->columns;
  const std::size_t rows = columns.empty() ? 0 : columns.front().size();
  Heading heading{.line = 0, .decimal_mark = '.'};
  for (const MemoryColumn& column : columns) {
    const auto* moments = std::get_if<MemoryColumn::Moments>(&column.cells);
    const bool lacks_offsets = moments != nullptr && !moments->offsets.empty() && moments->offsets.size() != rows;
    expects(column.size() == rows && !lacks_offsets, "columns of one length");
    heading.names.push_back(column.name);
  }
  table.start_rows(std::move(heading));
  if (rows == 0) return;
  if (table.table().files().size() == 1) {
    table.take_columns(source);
  } else {
    std::vector<MemoryCells> cells(columns.begin(), columns.end());
    for (std::size_t row = 0; row < rows; ++row) {
      table.add_row(static_cast<int>(row) + 1);
      for (std::size_t i = 0; i < cells.size(); ++i) table.add_cell(i, cells[i].text(row));
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) table.set_zone(i, columns[i].zone);
}

}  // namespace nstar::core::input
