#include "model/zones.hpp"

#include <fstream>

#include <date/tz.h>
#include <fmt/format.h>

#include "fields/errors.hpp"
#include "fields/keys.hpp"

namespace nstar::core {
namespace {

int minutes_ahead(const date::sys_info& info) { return static_cast<int>(info.offset.count() / 60); }

/// Zone files may be built "slim", as conda-forge's are: they list no change that follows today's rule, and the library
/// takes the last listed offset to hold for ever.
bool lists_every_change() {
  const date::time_zone* zone = date::locate_zone("America/New_York");
  const auto offset_in = [&](int month) {
    return minutes_ahead(zone->get_info(date::sys_days(date::year(2030) / month / 1)));
  };
  return offset_in(1) != offset_in(7);
}

/// Every zone file, slim or not, ends in a line with that rule.
std::optional<ZoneRule> todays_rule(const std::string& zone) {
  std::ifstream file("/usr/share/zoneinfo/" + zone, std::ios::binary);
  std::string last;
  for (std::string line; std::getline(file, line);) last = line;
  return ZoneRule::parse(last);
}

date::sys_info info_at(const date::time_zone& zone, const std::optional<ZoneRule>& rule, std::int64_t utc) {
  date::sys_info info = zone.get_info(date::sys_seconds(std::chrono::seconds(utc)));
  const bool is_last_listed = info.end > date::sys_days(date::year(3000) / 1 / 1);
  if (!rule || !is_last_listed) return info;
  const ZoneRule::Season& season = rule->season_at(utc);
  info.offset = std::chrono::seconds(season.seconds_ahead);
  info.abbrev = season.name;
  return info;
}

/// The offsets at which the clock shows this time, earliest first. They are among those of a day before and after.
std::vector<date::sys_info> readings_of(const date::time_zone& zone, const std::optional<ZoneRule>& rule,
                                        std::int64_t local) {
  std::vector<date::sys_info> readings;
  for (const std::int64_t near : {local - 86'400, local + 86'400}) {
    const auto offset = info_at(zone, rule, near).offset;
    if (!readings.empty() && readings.front().offset == offset) break;
    if (date::sys_info info = info_at(zone, rule, local - offset.count()); info.offset == offset)
      readings.push_back(std::move(info));
  }
  return readings;
}

}  // namespace

Zone::Zone(std::string_view name, std::string_view key) {
  Words known;
  try {
    for (const date::time_zone& zone : date::get_tzdb().zones) {
      if (same_key(zone.name(), name)) zone_ = &zone;
      known.emplace_back(zone.name());
    }
    if (zone_ != nullptr && !lists_every_change()) {
      rule_ = todays_rule(zone_->name());
      if (!rule_) known.clear();
    }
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

int Zone::offset_at(std::int64_t utc) const { return minutes_ahead(info_at(*zone_, rule_, utc)); }

std::optional<Zone::Readings> Zone::offsets_on_clock(std::int64_t local) const {
  const std::vector<date::sys_info> readings = readings_of(*zone_, rule_, local);
  if (readings.empty()) return {};
  return Readings{minutes_ahead(readings.front()), minutes_ahead(readings.back())};
}

std::optional<int> Zone::offset_named(std::string_view short_name, std::int64_t local) const {
  for (const date::sys_info& reading : readings_of(*zone_, rule_, local)) {
    if (reading.abbrev == short_name) return minutes_ahead(reading);
  }
  return {};
}

}  // namespace nstar::core
