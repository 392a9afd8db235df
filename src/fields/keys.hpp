// Matching what a user typed against known words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nstar::core {

using Words = std::vector<std::string_view>;

/// In lower case, with `_` for `-` and for a space.
std::string normal_key(std::string_view text);

/// Whether the two have one normal_key.
bool same_key(std::string_view a, std::string_view b);

bool has_word(const Words& words, std::string_view word);

std::string_view trimmed(std::string_view text);

/// The trimmed pieces between separators, empty ones included.
Words split_words(std::string_view text, char separator);

/// "a, b or c".
std::string listed(const Words& words, std::string_view conjunction);

/// In quotation marks, and cut short if long.
std::string in_quotes(std::string_view text);

/// `did you mean "x"?` if a known word is near the text, else the choices.
std::string suggestion(std::string_view text, const Words& known);

/// Rounded to so many significant digits. With 15, 0.1 + 0.2 is 0.3.
double clean_decimal(double value, int digits = 15);

}  // namespace nstar::core
