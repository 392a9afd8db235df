#include "fields/keys.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/read_double.hpp"

namespace nstar::core {
namespace {

constexpr std::size_t longest_quote = 60;

char normal_letter(char letter) {
  if (letter == '-' || letter == ' ') return '_';
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + static_cast<std::size_t>(a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

/// From 0 for the same word to 1 for nothing in common. A word that holds the other is near it.
double unlikeness(const std::string& a, const std::string& b) {
  const double edits = static_cast<double>(edit_distance(a, b)) / static_cast<double>(std::max(a.size(), b.size()));
  const bool nested = std::min(a.size(), b.size()) >= 3 && (a.find(b) != a.npos || b.find(a) != b.npos);
  return nested ? edits / 2 : edits;
}

}  // namespace

std::string normal_key(std::string_view text) {
  std::string key(text);
  std::transform(key.begin(), key.end(), key.begin(), normal_letter);
  return key;
}

bool same_key(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return normal_letter(x) == normal_letter(y); });
}

bool has_word(const Words& words, std::string_view word) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view known) { return same_key(known, word); });
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

Words split_words(std::string_view text, char separator) {
  Words words;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    words.push_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return words;
}

std::string listed(const Words& words, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction);
    text += words[i];
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  return fmt::format("\"{}{}\"", text.substr(0, longest_quote), text.size() > longest_quote ? "..." : "");
}

std::string suggestion(std::string_view text, const Words& known) {
  const std::string typed = normal_key(text.substr(0, longest_quote));
  std::string_view nearest;
  double least = 0.51;
  for (const std::string_view word : known) {
    if (const double score = unlikeness(typed, normal_key(word)); score < least) {
      least = score;
      nearest = word;
    }
  }
  return nearest.empty() ? "use " + listed(known, "or") : fmt::format("did you mean \"{}\"?", nearest);
}

double clean_decimal(double value, int digits) {
  if (!std::isfinite(value)) return value;
  const std::string text = fmt::format("{:.{}g}", value, digits);
  read_double(text, value);
  return value;
}

}  // namespace nstar::core
