#include "fields/read_double.hpp"

#include <cmath>

#include <fast_float/fast_float.h>

namespace nstar::core {

std::from_chars_result read_double(std::string_view text, double& value, std::chars_format format) {
  using Format = fast_float::chars_format;
  double read = 0;
  const auto result = fast_float::from_chars(text.data(), text.data() + text.size(), read,
                                             format == std::chars_format::fixed ? Format::fixed : Format::general);
  if (result.ec != std::errc()) return {result.ptr, result.ec};

  // Debian 12's fast_float rounds a number that is out of range to 0 or infinity, and reports nothing.
  if (read == 0 || std::isinf(read)) {
    const std::string_view number(text.data(), static_cast<std::size_t>(result.ptr - text.data()));
    if (number.find_first_of("123456789") < number.find_first_of("eE")) {
      return {result.ptr, std::errc::result_out_of_range};
    }
  }
  value = read;
  return {result.ptr, std::errc()};
}

}  // namespace nstar::core
