#include "oracle/cpu_quota.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

#include "fields/basics.hpp"
#include "fields/keys.hpp"

namespace nstar::core {
namespace {

std::vector<std::string> lines_in(const std::filesystem::path& file) {
  std::vector<std::string> lines;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

/// 0 if the file's first line has no number at that place, as for "max".
Count number_in(const std::filesystem::path& file, std::size_t place = 0) {
  const std::vector<std::string> lines = lines_in(file);
  const Words words = lines.empty() ? Words{} : split_words(lines.front(), ' ');
  Count number = 0;
  if (place < words.size()) std::from_chars(words[place].data(), words[place].data() + words[place].size(), number);
  return number;
}

double quota_of_group(const std::filesystem::path& group, bool is_version_2) {
  const Count quota = number_in(group / (is_version_2 ? "cpu.max" : "cpu.cfs_quota_us"));
  const Count period = is_version_2 ? number_in(group / "cpu.max", 1) : number_in(group / "cpu.cfs_period_us");
  return quota > 0 && period > 0 ? static_cast<double>(quota) / static_cast<double>(period) : infinity;
}

/// The table of mounts writes a space as \040, and a backslash as \134.
std::filesystem::path mount_path(std::string_view field) {
  std::string path;
  for (std::size_t i = 0; i < field.size(); ++i) {
    unsigned char code = field[i];
    if (code == '\\' && i + 3 < field.size()) {
      std::from_chars(field.data() + i + 1, field.data() + i + 4, code, 8);
      i += 3;
    }
    path += static_cast<char>(code);
  }
  return path;
}

/// Each line is "ID:CONTROLLERS:PATH", and version 2 names no controllers.
std::optional<std::filesystem::path> own_group(const std::filesystem::path& root, bool is_version_2) {
  for (const std::string& line : lines_in(root / "proc/self/cgroup")) {
    const Words fields = split_words(line, ':');
    if (fields.size() < 3) continue;
    if (is_version_2 ? fields[1].empty() : has_word(split_words(fields[1], ','), "cpu")) {
      return line.substr(line.find(':', line.find(':') + 1) + 1);
    }
  }
  return {};
}

/// The line is "ID PARENT DEVICE TOP MOUNT_POINT OPTIONS... - TYPE SOURCE CONTROLLERS". A container's mount has its own
/// group as the top, and hides those above.
double quota_in_mount(const std::filesystem::path& root, std::string_view line) {
  const Words fields = split_words(line, ' ');
  const auto dash = std::ranges::find(fields, "-");
  if (dash - fields.begin() < 5 || fields.end() - dash < 4) return infinity;
  const bool is_version_2 = dash[1] == "cgroup2";
  if (!is_version_2 && !(dash[1] == "cgroup" && has_word(split_words(dash[3], ','), "cpu"))) return infinity;
  const auto own = own_group(root, is_version_2);
  if (!own) return infinity;
  const std::filesystem::path below_top = own->lexically_relative(mount_path(fields[3]));
  if (below_top.empty() || *below_top.begin() == "..") return infinity;

  std::filesystem::path group = root / mount_path(fields[4]).relative_path();
  double least = quota_of_group(group, is_version_2);
  for (const std::filesystem::path& step : below_top)
    least = std::min(least, quota_of_group(group /= step, is_version_2));
  return least;
}

}  // namespace

std::optional<int> cores_in_quota(const std::filesystem::path& root) {
  double least = infinity;
  for (const std::string& line : lines_in(root / "proc/self/mountinfo")) {
    least = std::min(least, quota_in_mount(root, line));
  }
  if (least > std::numeric_limits<int>::max()) return {};
  return static_cast<int>(std::ceil(least));
}

}  // namespace nstar::core
