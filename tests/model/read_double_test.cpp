#include "fields/read_double.hpp"

#include <limits>

#include "support/catch.hpp"

namespace nstar::core::test {

TEST_CASE("a double is read as from_chars reads it, with any release of fast_float") {
  using Limits = std::numeric_limits<double>;
  constexpr double untouched = -7;
  struct Case {
    std::string_view text;
    double value;
    std::ptrdiff_t length;
    std::errc error = {};
    std::chars_format format = std::chars_format::general;
  };
  for (const Case& expected : {
           Case{"0.1", 0.1, 3},
           Case{"-2.5e3 s", -2500, 6},
           Case{"0.0e999", 0, 7},
           Case{"0 1", 0, 1},
           Case{"inf", Limits::infinity(), 3},
           Case{"5e-324", Limits::denorm_min(), 6},
           Case{"1.7976931348623157e308", Limits::max(), 22},
           Case{"1.79769313486232e308", untouched, 20, std::errc::result_out_of_range},
           Case{"-1e999", untouched, 6, std::errc::result_out_of_range},
           Case{"0.01e-999", untouched, 9, std::errc::result_out_of_range},
           Case{"", untouched, 0, std::errc::invalid_argument},
           Case{"+1", untouched, 0, std::errc::invalid_argument},
           Case{" 1", untouched, 0, std::errc::invalid_argument},
           Case{"9.5e1", 9.5, 3, {}, std::chars_format::fixed},
       }) {
    INFO(expected.text);
    double value = untouched;
    const auto [end, error] = read_double(expected.text, value, expected.format);
    CHECK(value == expected.value);
    CHECK(end - expected.text.data() == expected.length);
    CHECK(error == expected.error);
  }
}

}  // namespace nstar::core::test
