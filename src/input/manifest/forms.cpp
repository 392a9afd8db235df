#include "input/manifest/forms.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "fields/read_double.hpp"
#include "input/durations.hpp"

namespace nstar::core::kube {
namespace {

constexpr double largest_int32 = 2'147'483'647;

[[noreturn]] void refuse_form(const Part& part, std::string_view wanted) {
  part.fail(fmt::format("is {}; write {}", in_quotes(part.text()), wanted));
}

/// The number at the start of the text, and what follows it.
std::pair<double, std::string> number_and_suffix(const Part& part, std::string_view wanted) {
  const std::string text = part.text();
  double value = 0;
  const auto [end, error] = read_double(text, value);
  if (error != std::errc() || !std::isfinite(value)) refuse_form(part, wanted);
  if (value < 0) refuse_form(part, "a value that is not negative");
  return {value, std::string(end, text.data() + text.size())};
}

double plain_number(const Part& part, bool is_whole, std::string_view wanted) {
  const auto [value, suffix] = number_and_suffix(part, wanted);
  if (!suffix.empty() || (is_whole && value != std::floor(value))) refuse_form(part, wanted);
  const std::string text = part.text();
  const bool is_quoted = part.value->end - part.value->begin != text.size();
  if (!is_quoted && text.size() > 1 && text[0] == '0' && text[1] != '.') {
    refuse_form(part, "it without the leading 0, which makes Kubernetes read it as octal");
  }
  return value;
}

double kubernetes_quantity(const Part& part) {
  constexpr std::string_view wanted = "a quantity such as 30 or 2500m";
  constexpr auto factors = std::to_array<std::pair<std::string_view, double>>({{"", 1},
                                                                               {"m", 1e-3},
                                                                               {"u", 1e-6},
                                                                               {"k", 1e3},
                                                                               {"M", 1e6},
                                                                               {"G", 1e9},
                                                                               {"Ki", 0x1p10},
                                                                               {"Mi", 0x1p20},
                                                                               {"Gi", 0x1p30}});
  const auto [value, suffix] = number_and_suffix(part, wanted);
  for (const auto& [name, factor] : factors) {
    if (name == suffix) return factor == 1 ? value : clean_decimal(value * factor);
  }
  refuse_form(part, wanted);
}

double go_seconds(const Part& part) {
  const std::string text = part.text();
  if (text == "0") return 0;
  const auto milliseconds = input::parse_compound_duration(text);
  if (!milliseconds || text.find_first_not_of("0123456789.hmsun") != nowhere)
    refuse_form(part, "a time such as 90s or 5m");
  return *milliseconds / 1000;
}

}  // namespace

std::string read_form(const Part& part, Form form) {
  switch (form) {
    case Form::whole:
    case Form::most_replicas:
    case Form::limit: {
      const double count = plain_number(part, true, "a whole number");
      const bool is_unlimited =
          form == Form::limit ? count == 0 : form == Form::most_replicas && count == largest_int32;
      return is_unlimited ? "unlimited" : fmt::format("{}", count);
    }
    case Form::number:
      return fmt::format("{}", plain_number(part, false, "a number"));
    case Form::whole_seconds:
      return fmt::format("{} s", plain_number(part, true, "a whole number of seconds, with no unit"));
    case Form::duration:
      return fmt::format("{} s", go_seconds(part));
    case Form::percentage:
      return fmt::format("{}%", plain_number(part, false, "a number, such as 70 for 70%"));
    case Form::quantity:
      return fmt::format("{}", kubernetes_quantity(part));
    case Form::choice:
      break;
  }
  return part.text();
}

std::optional<std::string> write_form(double value, Form form) {
  if (value == infinity && form == Form::limit) return "0";
  if (value == infinity && form == Form::most_replicas) value = largest_int32;
  if (value > largest_int32) return {};
  const bool is_whole = value == std::floor(value);
  const double thousandths = clean_decimal(value * 1000);
  if (form == Form::duration) return fmt::format("{}s", value);
  if (form == Form::percentage) return fmt::format("{}", clean_decimal(value * 100));
  if (form == Form::quantity && !is_whole && thousandths == std::floor(thousandths))
    return fmt::format("{}m", thousandths);
  if (is_whole || form == Form::number || form == Form::quantity) return fmt::format("{}", value);
  return {};
}

}  // namespace nstar::core::kube
