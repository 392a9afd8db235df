// Profiles from files of counts, and of single arrivals.
#include <random>

#include <fmt/format.h>

#include "logs.hpp"
#include "model/load.hpp"

namespace nstar::core::testing {
namespace {

std::string profiling(const std::string& keys) {
  return "time_unit: min\narrivals: {type: profile, file: log, time_column: t, " + keys + "}\nservice: {mean: 0.01}\n";
}

Profile profile_of(const std::string& keys, const std::string& bytes) {
  return std::get<Profile>(scenario_with_file(profiling(keys), bytes).system.arrivals);
}

/// One arrival a minute, in the middle of each, on a day of January 2024. The 1st is a Monday.
std::string each_minute(int day, int from_minute, int to_minute) {
  std::string rows;
  for (int minute = from_minute; minute < to_minute; ++minute) {
    rows += fmt::format("2024-01-{:02} {:02}:{:02}:30\n", day, minute / 60, minute % 60);
  }
  return rows;
}

// The second day closes early.
const std::string two_days =
    "t,n\n2024-01-01 09:00,10\n2024-01-01 09:15,20\n2024-01-01 09:30,0\n2024-01-01 09:45,0\n2024-01-01 10:00,30\n"
    "2024-01-02 09:00,30\n2024-01-02 09:15,30\n";

}  // namespace

TEST_CASE("counts add up over a coarser interval, and time with no row is closed") {
  const Profile profile = profile_of("column: n, interval: 30", two_days);
  REQUIRE(profile.rates.size() == 49);
  CHECK(std::vector(profile.rates.begin(), profile.rates.begin() + 4) == std::vector<double>{1, 0, 2, 0});
  CHECK(std::vector(profile.open_times.begin(), profile.open_times.begin() + 4) == std::vector<double>{30, 30, 15, 0});
  CHECK(expected_arrivals(profile) == 120);
  CHECK(profile.clock_start == 9 * 3600);
  CHECK(profile.intervals_per_day == 48);

  const Profile summed = profile_of("column: n, interval: 1 h", "t,n\n9:30,5\n9:00,10\n9:00,20\n9:30,25\n");
  CHECK(summed.rates == std::vector{1.0});
  CHECK(summed.open_times.empty());
  CHECK_FALSE(profile_of("column: n, interval: 0.2", "t,n\n0.1,1\n0.2,1\n0.3,1\n").clock_start);
}

TEST_CASE("folding averages each interval over the days that cover it") {
  const Profile day = profile_of("column: n, interval: 30, fold: day", two_days);
  CHECK(day.rates == std::vector<double>{1.5, 0, 2});
  CHECK(day.open_times == std::vector<double>{30, 30, 15});
  const Profile endless = profile_of("column: n, interval: 30, fold: day, repeat: true", two_days);
  CHECK(endless.rates.size() == 48);
  CHECK(expected_arrivals(endless) == 75);

  // Two Tuesdays and a Wednesday, and then a Monday, which comes first in the week.
  const Profile week = profile_of("column: n, interval: 1 d, fold: week",
                                  "t,n\n2024-01-02,1440\n2024-01-03,720\n2024-01-08,0\n2024-01-09,2880\n");
  CHECK(week.rates == std::vector<double>{0, 1.5, 0.5});

  const std::string clocks_change =
      "t,n\n2024-03-30T09:00+01:00,60\n2024-03-30T10:00+01:00,0\n2024-03-31T09:00+02:00,180\n";
  CHECK(profile_of("column: n, interval: 1 h, fold: day", clocks_change).rates == std::vector<double>{2, 0});
}

TEST_CASE("single arrivals are counted, and the time before and after the log dilutes no rate") {
  const Profile whole = profile_of("interval: 30", "t\n" + each_minute(1, 540, 570) + each_minute(1, 600, 630));
  CHECK(whole.rates == std::vector<double>{1, 0, 1});
  CHECK(whole.clock_start == 9 * 3600);

  const Profile part = profile_of("interval: 1 h", "t\n" + each_minute(1, 570, 645));
  CHECK(part.rates == std::vector<double>{1, 1});
  CHECK(part.open_times == std::vector<double>{60, 15});
  CHECK(part.clock_start == 9.5 * 3600);

  // From Thursday 10:00 to Tuesday 10:00, open from 9:00 to 11:00 on weekdays.
  const std::string log =
      "t\n" + each_minute(4, 600, 660) + each_minute(5, 540, 660) + each_minute(8, 540, 660) + each_minute(9, 540, 600);
  const Profile folded = profile_of("interval: 1 h, fold: day", log);
  CHECK(folded.rates == std::vector<double>{1, 1});
  CHECK_FALSE(folded.measured_volume_cv);
}

TEST_CASE("a period stands for its start") {
  const std::string file = "t,n\n08:00-08:15,60\n08:15 - 08:30,120\n08:30\u201308:45,180\n08:45-09:00,60\n";
  CHECK(profile_of("column: n, interval: 30", file).rates == std::vector<double>{6, 8});
}

TEST_CASE("the spread of days beyond Poisson's is measured") {
  const auto measured = [](double cv) {
    std::mt19937_64 random(1);
    std::string file = "t,n\n";
    for (int day = 0; day < 400; ++day) {
      std::poisson_distribution<int> count(100 * (1 + (day % 2 == 0 ? cv : -cv)));
      for (int hour = 9; hour < 12; ++hour) file += fmt::format("{},{}\n", 60 * (24 * day + hour), count(random));
    }
    return profile_of("column: n, interval: 1 h, fold: day", file).measured_volume_cv;
  };
  CHECK_FALSE(measured(0));
  // The standard error is the cv of a Poisson count of 300 over the root of 400 days: 0.003.
  CHECK(measured(0.2).value() == Approx(0.2).margin(0.012));
}

TEST_CASE("a profile that a file cannot give is refused") {
  check_file_refusals(profiling("column: n, interval: 20"), {{two_days, "1:1", "15 min apart"}});
  check_file_refusals(profiling("column: n, interval: 60"),
                      {{"t,n\n9:00,1\n9:30,1\n10:00,1\n10:07,1\n", "5:1", "evenly spaced"},
                       {"t,n\n9:00,1\n9:30,-1\n", "3:2", "negative"}});
  check_file_refusals(profiling("column: n, interval: 1 h"), {{"t,n\n8,60\n9,120\n10,180\n", "1:1", "one interval"}});
  check_file_refusals(profiling("column: n, interval: 1 h, fold: day"),
                      {{"day,t,n\nMon,08:00,60\nTue,08:00,60\n", "2:1", "date_column"},
                       {"queue,t,n\na,08:00,60\nb,08:00,60\n", "1:1", "no dates"}});
  check_file_refusals(profiling("interval: 1 h"), {{"t,Calls\n8:00,60\n9:00,9\n10:00,7\n", "1:1", "look like counts"}});
  const auto message = [](const std::string& keys) { return message_of([&] { profile_of(keys, two_days); }); };
  CHECK(mentions(message("interval: 1 ms"), "above the limit"));
  CHECK(mentions(message("column: n, interval: 105, fold: day, repeat: true"), "does not divide a day"));
}

}  // namespace nstar::core::testing
