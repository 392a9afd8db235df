#include "serve/limits_view.hpp"

#include "output/summary/limits.hpp"

namespace nstar::core::serve {
namespace {

std::string verdict_word(Status status) {
  return status == Status::feasible ? "met" : status == Status::undecided ? "undecided" : "missed";
}

/// The report's words for the limit. Some go by the estimate alone, and those are left out if the verdict differs.
std::string remark_beside(const std::string& verdict, const std::string& words) {
  const bool gives_verdict = words.starts_with("met") || words.starts_with("missed");
  return words == verdict || (gives_verdict && !words.starts_with(verdict)) ? "" : words;
}

}  // namespace

nlohmann::json limits_view(const EvaluateResult& result, const std::optional<std::vector<Status>>& statuses) {
  nlohmann::json limits = nlohmann::json::array();
  Scenario alone = result.scenario;
  Row row = result.row;
  for (std::size_t i = 0; i < result.scenario.constraints.size(); ++i) {
    alone.constraints = {result.scenario.constraints[i]};
    // `plan` would take such a limit for one on each interval, so the label must say what is judged here.
    std::optional<Constraint::Over>& span = alone.constraints.front().over;
    if (!span && !result.intervals.empty()) span = Constraint::Over::run;
    row.status = statuses ? statuses->at(i) : Status::undecided;
    const std::vector<std::string> cells =
        constraint_list(row, alone, result.periods, result.intervals, result.days).rows.at(0);
    const std::string verdict = verdict_word(row.status);
    limits.push_back({{"label", cells.at(0)},
                      {"value", cells.at(1)},
                      {"verdict", verdict},
                      {"remark", statuses ? remark_beside(verdict, cells.at(2)) : "a rough figure"}});
  }
  return limits;
}

}  // namespace nstar::core::serve
