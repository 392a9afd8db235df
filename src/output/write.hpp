// A result in the format that the user chose.
#pragma once

#include <iosfwd>

namespace nstar::core {

enum class Format { text, json, csv };

/// Each command's header in this folder declares the three writers for its result.
template <class Result>
void write(std::ostream& out, const Result& result, Format format) {
  if (format == Format::json) {
    write_json(out, result);
  } else if (format == Format::csv) {
    write_csv(out, result);
  } else {
    write_text(out, result);
  }
}

}  // namespace nstar::core
