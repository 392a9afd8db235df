#include "output/summary/data.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

std::string files_text(const std::vector<std::string>& files) {
  const auto short_name = [](const std::string& file) {
    return file == "-" ? "standard input" : std::filesystem::path(file).filename().string();
  };
  if (files.size() == 1) return short_name(files.front());
  if (files.size() == 2) return fmt::format("{} and {}", short_name(files.front()), short_name(files.back()));
  return fmt::format("{} files, {} to {}", files.size(), short_name(files.front()), short_name(files.back()));
}

std::string part_text(const DataRead& part) {
  const DataSummary& read = *part.summary;
  std::string text =
      fmt::format("{} from {} of {}", part.part, format_plural(read.rows, "row"), in_quotes(read.column));
  if (!read.content.empty()) text += " as " + read.content;
  if (read.skipped > 0) text += fmt::format(" ({} more skipped)", format_count(read.skipped));
  if (!read.first.empty()) text += fmt::format(", {} to {}", read.first, read.last);
  if (read.first.empty() && read.span_seconds) text += fmt::format(", over {} s", format_number(*read.span_seconds, 4));
  if (read.mean_seconds) text += fmt::format(", mean {} s", format_number(*read.mean_seconds, 4));
  return text;
}

}  // namespace

std::vector<DataRead> data_read(const AnyResult& result) {
  // The rows of such a sweep may each have read other data, and none that of the scenario.
  const auto may_choose_data = [](const Setting& setting) {
    return setting.is_text() && !setting.path.starts_with("policy.") && setting.path.find('.') != std::string::npos;
  };
  const auto* swept = std::get_if<SweepResult>(&result);
  if (swept != nullptr && !swept->rows.empty() && std::ranges::any_of(swept->rows.front().settings, may_choose_data))
    return {};
  const auto* fitted = std::get_if<FitResult>(&result);
  return data_read(fitted != nullptr ? fitted->replay : common_part(result).scenario.system);
}

std::string data_sentence(const std::vector<DataRead>& parts) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::vector<std::string>& files = parts[i].summary->files;
    if (i > 0) text += "; ";
    if (i == 0 || files != parts[i - 1].summary->files) text += (i == 0 ? "Read " : "and ") + files_text(files) + ": ";
    text += part_text(parts[i]);
  }
  return text.empty() ? text : text + '.';
}

}  // namespace nstar::core
