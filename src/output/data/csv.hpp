// The cells of CSV. write_csv lays each result out in them.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "output/data/cell.hpp"
#include "output/write.hpp"

namespace nstar::core {

/// A cell of text, quoted where needed. One that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

/// The shortest digits that read back as the same number; "unlimited" for infinity.
std::string csv_number(double value);

/// Writes each line to the stream, which must outlive it.
Lines csv_lines(std::ostream& out);

/// The one that a result gives unless another is named.
void write_usual_table(const Lines& out, const AnyResult& result);

}  // namespace nstar::core
