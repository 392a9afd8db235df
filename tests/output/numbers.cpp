#include "output/numbers.hpp"

#include <cmath>
#include <random>
#include <sstream>

#include "output/data/csv.hpp"
#include "output/text/terminal.hpp"
#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("a wide interval that lies mostly above its value shows its ends, rounded outwards") {
  CHECK(format_estimate({0.0000291, 0.0000128, 0.1013}) == "0.000029 (0.000012 to 0.11)");
  CHECK(format_estimate({1, 0.96, 135}) == "1 (0.96 to 140)");
  CHECK(format_estimate({100, 99.9, 101}) == "100.0 ± 1.0");
}

TEST_CASE("an estimate shows only the digits that its interval supports") {
  const auto shown = [](double value, double half) { return format_estimate({value, value - half, value + half}); };
  CHECK(shown(129.4834, 0.37) == "129.5 ± 0.4");
  CHECK(shown(129.4834, 0.3) == "129.5 ± 0.3");
  CHECK(shown(1.77192, 0.00123) == "1.7719 ± 0.0013");
  CHECK(shown(123456, 640) == "123500 ± 700");
  CHECK(shown(-0.001, 0.5) == "0.0 ± 0.5");
  CHECK(shown(2.5e-12, 4e-14) == "2.50e-12 ± 4e-14");
  CHECK(shown(2.5, 0) == "2.5");
  CHECK(format_estimate({0, 0, 3.6e-6}) == "< 0.000004");
}

TEST_CASE("the half-width shown is never less than the true one, nor half as much again") {
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> exponent(-15, 20);
  std::uniform_real_distribution<double> digits(0, 7);
  for (int i = 0; i < 2000; ++i) {
    const double value = std::pow(10, exponent(engine));
    const double half = value * std::pow(10, -digits(engine));
    const std::string text = format_estimate({value, value - half, value + half});
    CAPTURE(value, half, text);
    const double shown_half = std::stod(text.substr(text.rfind(' ')));
    REQUIRE(shown_half >= half * (1 - 1e-5));
    REQUIRE(shown_half < 1.5 * half);
    REQUIRE(std::abs(std::stod(text) - value) <= half / 5);
  }
}

TEST_CASE("quantities carry their units") {
  CHECK(format_quantity(0.8, Dimension::share, TimeUnit::s) == "80%");
  CHECK(format_quantity(20, Dimension::time, TimeUnit::s) == "20 s");
  CHECK(format_quantity(20, Dimension::time, TimeUnit::none) == "20");
  CHECK(format_quantity(1e6, Dimension::cost_per_time, TimeUnit::h) == "1000000 per h");
  CHECK(format_count(999'700) == "1 million");
  CHECK(format_settings({{"policy.p", 0.25}, {"servers", infinity}}) == "policy.p = 0.25, servers = unlimited");
}

TEST_CASE("money has its sign before the number, and a code or a word after it") {
  const auto monthly = [](const std::string& currency) {
    Units units(TimeUnit::h);
    units.currency = currency;
    units.cost_time = "month";
    units.cost_scale = 730;
    return units;
  };
  constexpr Dimension cost = Dimension::cost_per_time;
  CHECK(format_quantity(4, cost, monthly("$")) == "$2,920 per month");
  CHECK(format_quantity(-4, cost, monthly("€")) == "-€2,920 per month");
  CHECK(format_quantity(0.01, cost, monthly("US$")) == "US$7.30 per month");
  CHECK(format_quantity({4, 3.9, 4.1}, cost, monthly("EUR")) == "2,920 ± 80 EUR per month");
  CHECK(format_quantity(4, cost, monthly("zł")) == "2,920 zł per month");
  CHECK(format_quantity(4, cost, monthly("")) == "2,920 per month");
  CHECK(format_rounded(5.3178, cost, monthly("$")) == "$3,880 per month");
  CHECK(format_rounded(0.05, cost, monthly("$")) == "$36.50 per month");
  CHECK(format_rounded(1e-5, cost, monthly("$")) == "$0.0073 per month");
  CHECK(format_rounded(0, cost, monthly("$")) == "$0 per month");
}

TEST_CASE("a duration takes a larger unit only where that is exact and plain") {
  CHECK(format_duration(600, TimeUnit::s) == "10 min");
  CHECK(format_duration(450, TimeUnit::s) == "7.5 min");
  CHECK(format_duration(7200, TimeUnit::s) == "2 h");
  CHECK(format_duration(90, TimeUnit::s) == "90 s");
  CHECK(format_duration(578, TimeUnit::s) == "578 s");
  CHECK(format_duration(0.25, TimeUnit::h) == "15 min");
  CHECK(format_duration(0, TimeUnit::s) == "0 s");
  CHECK(format_duration(600, TimeUnit::none) == "600");
  CHECK(format_duration(infinity, TimeUnit::s) == "unlimited");
}

TEST_CASE("a paragraph keeps a time with its unit") {
  const std::string filler(96, 'x');
  std::ostringstream out;
  write_paragraph(out, filler + " 45 min.");
  CHECK(out.str() == filler + "\n45 min.\n");
}

TEST_CASE("a table lines numbers up and drops an empty column") {
  std::ostringstream out;
  write_table(out, {{{"Name"}, {"Unused"}, {"Wait", Table::Align::number, "min"}},
                    {{"é", "", "12.5 ± 0.4"}, {"b\n", "", "0.125 ± 0.004"}}});
  CHECK(out.str() ==
        "  Name   Wait\n"
        "         min\n"
        "  é      12.5   ± 0.4\n"
        "  b\\x0a   0.125 ± 0.004\n");
}

TEST_CASE("text in CSV is quoted, and never a formula") {
  CHECK(csv_text("policy.N") == "policy.N");
  CHECK(csv_text("a, \"b\"") == "\"a, \"\"b\"\"\"");
  for (const std::string formula : {"=1+1", "+1", "-1", "@A1", " =1"}) CHECK(csv_text(formula) == "'" + formula);
  CHECK(csv_text("\t=1") == "\\x09=1");
  CHECK(csv_text("a;=1") == "\"a;=1\"");
}

}  // namespace nstar::core
