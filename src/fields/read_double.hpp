// Text to a double, the same in every locale and with every standard library.
#pragma once

#include <charconv>
#include <string_view>

namespace nstar::core {

/// Does what std::from_chars does, which Apple's library lacks for doubles. So `value` is left alone if the text starts
/// with no number, or with one too large or too small to hold. The format is `general` or `fixed`.
std::from_chars_result read_double(std::string_view text, double& value,
                                   std::chars_format format = std::chars_format::general);

}  // namespace nstar::core
