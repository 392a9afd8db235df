// The cells of CSV. write_csv lays each result out in them.
#pragma once

#include <string>
#include <string_view>

namespace nstar::core {

/// A cell of text, quoted where needed. One that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

/// The shortest digits that read back as the same number; "unlimited" for infinity.
std::string csv_number(double value);

}  // namespace nstar::core
