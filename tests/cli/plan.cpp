#include <filesystem>
#include <fstream>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::string agents_for_80_20 =
    "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\n"
    "plan: {shrinkage: 30%}\nrun: {max_customers: 1e6}\n";

/// Counts for an hour of a Tuesday and of a Wednesday, in a file that lives as long as this.
class CountsFile {
 public:
  CountsFile() {
    std::ofstream(path_) << "time,calls\n2024-01-02 09:00,40\n2024-01-02 09:30,100\n"
                            "2024-01-03 09:00,40\n2024-01-03 09:30,100\n";
  }
  CountsFile(const CountsFile&) = delete;
  CountsFile& operator=(const CountsFile&) = delete;
  ~CountsFile() { std::remove(path_.c_str()); }

  [[nodiscard]] std::string scenario(const std::string& fold) const {
    return agents_for_80_20 + "arrivals: {type: profile, file: '" + path_ +
           "', time_column: time, column: calls, interval: 30 min, fold: " + fold + "}\n";
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / ("nstar-counts-" + std::to_string(getpid()) + ".csv");
};

}  // namespace

TEST_CASE("a steady plan names the servers, the rota, the binding limit and the headroom") {
  const std::string scenario = agents_for_80_20 + "arrivals: {rate: 200/h}\nvariants: {'=Up': {arrivals.rate: +15%}}";
  CHECK_THAT(run({"plan", "-"}, scenario).out, has("14 servers meet") && has("schedule 20") &&
                                                   has("13 servers would miss: service level") && has("grow by 8.7%") &&
                                                   has("+1 (+7.1%)"));
  CHECK_THAT(run({"plan", "-", "--format", "csv"}, scenario).out,
             has("name,start,arrival_rate,servers,scheduled,servers_steady,status,") && has("\n'=Up,0,"));
  const auto result = nlohmann::json::parse(run({"plan", "-", "--format", "json"}, scenario).out);
  CHECK(result["binding"] == nlohmann::json::array({"service_level"}));
  CHECK(result["neighbours"][0]["settings"]["servers"] == 13);
  CHECK(result["variants"][0]["intervals"][0]["scheduled"] == 22);
}

TEST_CASE("a plan from a file shows its clock times, and is the same on any number of threads") {
  const CountsFile file;
  const Outcome text = run({"plan", "-", "--threads", "1"}, file.scenario("day"));
  CHECK(text.status == 0);
  CHECK_THAT(text.out, has("server-hours") && has("servers from 09:30") && has("\n  09:00 "));
  CHECK(run({"plan", "-", "--threads", "3"}, file.scenario("day")).out == text.out);
  CHECK_THAT(run({"plan", "-", "--format", "csv"}, file.scenario("week")).out,
             has("start,clock,arrival_rate,servers,") && has("\n0,Tue 09:00,") && has("\n88200,Wed 09:30,"));
}

TEST_CASE("evaluate's CSV has the whole run and then each interval") {
  const CountsFile file;
  const Outcome outcome = run({"evaluate", "-", "--set", "servers=[8, 5]", "--format", "csv"}, file.scenario("day"));
  CHECK_THAT(outcome.out,
             has("\n,,,,infeasible,") && has(",8,feasible,") && has("\n1800,09:30,") && has(",5,infeasible,"));
}

TEST_CASE("plan exits with 3 when no number of servers would do") {
  const Outcome outcome = run({"plan", "-", "--set", "constraints.mean_sojourn.max=100"},
                              agents_for_80_20 + "arrivals: {type: profile, interval: 600, counts: [20, 40]}");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.out, has("It misses: mean time in system at most 100 s."));
}

}  // namespace nstar::core::test
