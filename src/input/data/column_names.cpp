#include "input/data/column_names.hpp"

#include <algorithm>
#include <vector>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/durations.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// In lower case. A word ends at punctuation, at a capital after a small letter, and between letters and digits.
/// A slash is the word "per".
std::vector<std::string> words_of(std::string_view name) {
  const auto is_small = [](char letter) { return (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0; };
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  std::vector<std::string> words;
  char before = ' ';
  for (const char letter : name) {
    if (letter == '/') words.emplace_back("per");
    const bool goes_on =
        is_digit(letter) ? is_digit(before) : is_capital(before) || (is_small(before) && is_small(letter));
    before = letter;
    if (!is_small(letter) && !is_capital(letter) && !is_digit(letter)) continue;
    if (!goes_on) words.emplace_back();
    words.back() += normal_key({&letter, 1});
  }
  return words;
}

}  // namespace

bool name_has(std::string_view name, std::string_view words) {
  const Words wanted = split_words(words, ' ');
  return std::ranges::any_of(words_of(name), [&](const std::string& word) { return has_word(wanted, word); });
}

bool is_named_like_date(std::string_view name) {
  if (name_has(name, "per") || is_named_like_other_event(name)) return false;
  const auto holds_date = [](const std::string& word) {
    const bool is_other_word = word.starts_with("updat") || word.starts_with("validat") ||
                               word.starts_with("candidat") || word.starts_with("mandat");
    return (word.ends_with("date") || word.starts_with("date")) && word != "datetime" && !is_other_word;
  };
  const bool is_day = name_has(name, "day weekday jour dia") && !name_has(name, "time hour minute second");
  return is_day || name_has(name, "datum fecha ds dt ymd yyyymmdd yymmdd") ||
         std::ranges::any_of(words_of(name), holds_date);
}

bool is_named_like_other_event(std::string_view name) {
  return name_has(name,
                  "end ended finish finished done closed close complete completed completion resolved discharge "
                  "discharged departure departed "
                  "exit updated modified last login birth dob due expiry expires expiration export exported");
}

bool is_named_like_duration(std::string_view name) {
  return name_has(name,
                  "service response wait waiting queue talk hold handle handling wrap ring run running processing "
                  "process exec execution elapsed duration latency cpu gpu wall idle connect upstream total mean "
                  "avg average max limit taken spent aht att asa acw");
}

bool is_named_like_arrival(std::string_view name) {
  return name_has(name,
                  "arrival arrivals arrived arrive submit submitted submission created creation received enqueued");
}

bool is_named_like_moment(std::string_view name) {
  if (is_named_like_arrival(name) || name_has(name, "timestamp stamp epoch ts datetime when")) return true;
  return name_has(name, "time at start started clock zeit uhrzeit heure hora") && !is_named_like_duration(name);
}

bool is_named_like_label(std::string_view name) {
  return name == "#" || name_has(name, "id ids uid uuid jobid row index idx no nr seq sequence line ticket unnamed");
}

bool is_named_like_rate(std::string_view name) { return name_has(name, "rate irate increase throughput"); }

bool is_named_like_total(std::string_view name) { return name_has(name, "cumulative cum cumul"); }

bool is_named_like_volume(std::string_view name) {
  if (is_named_like_label(name) ||
      name_has(name, "error errors failed failure failures abandoned user users token tokens bytes")) {
    return false;
  }
  return name_has(
      name, "count counts calls offered volume requests reqs req arrivals contacts hits rps qps tps rpm forecast");
}

std::optional<int> weekday_in_name(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  for (std::size_t day = 0; day < weekday_names.size() && !words.empty(); ++day) {
    if (words[0].size() >= 3 && weekday_names[day].starts_with(words[0])) return static_cast<int>(day);
  }
  return {};
}

std::string_view unit_in_name(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  if (words.empty()) return "";
  const std::string& last = words.back();
  if (has_word({"ms", "millis", "milliseconds", "seconds", "secs", "minutes", "mins", "hours"}, words.front()))
    return find_data_unit(words.front());
  if (words.size() == 1) return has_word({"hour", "hr", "minute"}, last) ? find_data_unit(last) : "";
  // "Time of day" is not in days, nor "wait_5min" in minutes.
  const bool is_unit = last.size() > 1 ? !has_word({"day", "hour", "minute"}, last) : last == "s" || last == "h";
  return is_unit && !is_digit(words[words.size() - 2].front()) ? find_data_unit(last) : "";
}

std::optional<double> rate_period_in(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  // The slashes of a path, as in "GET /s/search", say nothing of time.
  const bool is_path = std::ranges::count(name, '/') > 1 || name.starts_with('/') || name.find(" /") < name.find(" / ");
  for (std::size_t i = 0; i < words.size() && !is_path; ++i) {
    const std::size_t after = words.size() - 1 - i;
    if (has_word({"rps", "qps", "tps"}, words[i]) || (after == 0 && words[i] == "cps"))
      return parse_compound_duration("1s");
    if (has_word({"rpm", "qpm", "tpm"}, words[i]) || (after == 0 && words[i] == "cpm"))
      return parse_compound_duration("1m");
    if (after == 0 && words[i] == "cph") return parse_compound_duration("1h");
    const std::size_t per = words[i].rfind("per");
    if (per == std::string::npos) continue;
    std::string period = words[i].substr(per + 3);
    if (period.empty() && per == 0 && after > 0) period = words[i + 1];
    if (after > 1 && per == 0 && (period == "half" || (!period.empty() && is_digit(period.front()))))
      period = (period == "half" ? "0.5" : period) + words[i + 2];
    // One letter is a unit only at the end: "A/S calls" is no rate.
    if (period.empty() || (period.size() == 1 && (after > 1 || per > 0))) continue;
    if (const auto length = parse_compound_duration(is_digit(period.front()) ? period : "1" + period);
        length.value_or(0) > 0)
      return length;
  }
  return {};
}

std::optional<double> period_hinted_by(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  if (words.size() < 2 || words.back().size() < 2 || is_digit(words[words.size() - 2].front())) return {};
  return parse_compound_duration("1" + words.back());
}

}  // namespace nstar::core::input
