#include "input/data/zones.hpp"

#include <date/tz.h>
#include <fmt/format.h>

#include "fields/errors.hpp"
#include "fields/keys.hpp"

namespace nstar::core::input {
namespace {

int minutes_ahead(const date::sys_info& info) { return static_cast<int>(info.offset.count() / 60); }

date::local_info clock_info(const date::time_zone& zone, std::int64_t local) {
  return zone.get_info(date::local_seconds(std::chrono::seconds(local)));
}

/// Zone files may be built "slim", with a rule in place of the recent changes. The library does not read that rule.
bool lists_summer_time() {
  const date::sys_days in_summer(date::year(2030) / 7 / 1);
  return minutes_ahead(date::locate_zone("America/New_York")->get_info(in_summer)) == -4 * 60;
}

}  // namespace

Zone::Zone(std::string_view name, std::string_view key) {
  Words known;
  try {
    for (const date::time_zone& zone : date::get_tzdb().zones) {
      if (same_key(zone.name(), name)) zone_ = &zone;
      known.emplace_back(zone.name());
    }
    if (!lists_summer_time()) known.clear();
  } catch (const std::runtime_error&) {
    known.clear();
  }
  if (known.empty()) {
    refuse(
        "",
        fmt::format(
            "{} needs the system's full list of time zones; install the package tzdata, or give each time its offset",
            key));
  }
  if (zone_ != nullptr) return;
  const std::string advice = suggestion(name, known);
  refuse("", fmt::format("{} is {}, which is no time zone; {}", key, in_quotes(name),
                         advice.starts_with("did you")
                             ? advice
                             : "give an IANA name, such as Europe/Paris, America/New_York or UTC"));
}

int Zone::offset_at(std::int64_t utc) const {
  return minutes_ahead(zone_->get_info(date::sys_seconds(std::chrono::seconds(utc))));
}

std::optional<Zone::Readings> Zone::offsets_on_clock(std::int64_t local) const {
  const date::local_info info = clock_info(*zone_, local);
  if (info.result == date::local_info::nonexistent) return {};
  const bool comes_twice = info.result == date::local_info::ambiguous;
  return Readings{minutes_ahead(info.first), minutes_ahead(comes_twice ? info.second : info.first)};
}

std::optional<int> Zone::offset_named(std::string_view short_name, std::int64_t local) const {
  const date::local_info info = clock_info(*zone_, local);
  if (info.first.abbrev == short_name) return minutes_ahead(info.first);
  if (info.result == date::local_info::ambiguous && info.second.abbrev == short_name) return minutes_ahead(info.second);
  return {};
}

}  // namespace nstar::core::input
