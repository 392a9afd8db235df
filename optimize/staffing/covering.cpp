// CBC's branch and cut, on each part of the problem that shares no column with the rest: as a rule, on each day.
#include "optimize/staffing/covering.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CglZeroHalf.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

using Stop = std::function<bool()>;

class Stopper final : public CbcEventHandler {
 public:
  explicit Stopper(const Stop& should_stop) : should_stop_(&should_stop) {}
  using CbcEventHandler::event;
  CbcAction event(CbcEvent happened) override { return happened == node && (*should_stop_)() ? stop : noAction; }
  [[nodiscard]] CbcEventHandler* clone() const override { return new Stopper(*this); }

 private:
  const Stop* should_stop_;
};

struct Solved {
  /// Empty if no cover was found.
  std::vector<Count> taken;
  double bound = 0;
};

double cost_of(const Covering& problem, const std::vector<Count>& taken) {
  double cost = 0;
  for (std::size_t j = 0; j < taken.size(); ++j) cost += problem.columns[j].cost * static_cast<double>(taken[j]);
  return cost;
}

/// `known` is a cover to start from, or empty.
Solved solve(const Covering& problem, const std::vector<Count>& known, const Stop& should_stop) {
  // CBC's tolerances suit costs of this size, and it prunes much sooner where they are whole numbers.
  const double dearest = std::ranges::max(problem.columns, {}, &Covering::Column::cost).cost;
  const double scale = dearest > 0 ? std::pow(10.0, 4 - std::floor(std::log10(dearest))) : 1;
  CoinPackedMatrix matrix(true, 0, 0);
  matrix.setDimensions(static_cast<int>(problem.needs.size() + problem.caps.size()), 0);
  std::vector<double> costs;
  std::vector<double> most;
  for (const Covering::Column& column : problem.columns) {
    std::vector<int> rows(column.rows.begin(), column.rows.end());
    if (column.cap) rows.push_back(static_cast<int>(problem.needs.size() + *column.cap));
    matrix.appendCol(static_cast<int>(rows.size()), rows.data(), std::vector<double>(rows.size(), 1).data());
    costs.push_back(column.cost * scale);
    Count useful = 0;
    for (const std::size_t row : column.rows) useful = std::max(useful, problem.needs[row]);
    most.push_back(static_cast<double>(useful));
  }
  OsiClpSolverInterface relaxation;
  std::vector<double> low(problem.needs.begin(), problem.needs.end());
  std::vector<double> high(low.size(), relaxation.getInfinity());
  low.resize(low.size() + problem.caps.size(), 0);
  high.insert(high.end(), problem.caps.begin(), problem.caps.end());
  relaxation.messageHandler()->setLogLevel(0);
  relaxation.loadProblem(matrix, nullptr, most.data(), costs.data(), low.data(), high.data());
  for (int j = 0; j < relaxation.getNumCols(); ++j) relaxation.setInteger(j);
  ClpSolve settings;
  settings.setSpecialOption(2, 1);  // leaves Ctrl-C to the program
  relaxation.setSolveOptions(settings);

  CbcModel model(relaxation);
  model.setLogLevel(0);
  model.solver()->messageHandler()->setLogLevel(0);
  CglGomory gomory;
  CglMixedIntegerRounding2 rounded;
  CglZeroHalf zero_half;
  for (CglCutGenerator* cuts : std::initializer_list<CglCutGenerator*>{&gomory, &rounded, &zero_half})
    model.addCutGenerator(cuts, -99);  // at the root only
  CbcRounding rounding(model);
  CbcHeuristicDiveCoefficient diving(model);
  model.addHeuristic(&rounding);
  model.addHeuristic(&diving);
  const Stopper stopper(should_stop);
  model.passInEventHandler(&stopper);
  model.setMaximumNodes(tuning::roster_nodes(matrix.getNumElements()));
  model.initialSolve();
  if (model.solver()->isProvenPrimalInfeasible()) return {{}, infinity};
  if (!known.empty()) {
    const std::vector<double> start(known.begin(), known.end());
    model.setBestSolution(start.data(), static_cast<int>(start.size()), cost_of(problem, known) * scale);
  }
  model.branchAndBound();
  Solved solved{{}, model.isProvenInfeasible() ? infinity : model.getBestPossibleObjValue() / scale};
  for (std::size_t j = 0; j < costs.size() && model.bestSolution() != nullptr; ++j)
    solved.taken.push_back(std::llround(model.bestSolution()[j]));
  if (solved.taken.empty()) solved.taken = known;
  if (solved.taken.empty()) return solved;
  const double cost = cost_of(problem, solved.taken);
  solved.bound = model.isProvenOptimal() ? cost : std::min(solved.bound, cost);
  return solved;
}

std::vector<Count> given_by(const Covering& problem, const std::vector<Count>& taken) {
  std::vector<Count> given(problem.needs.size());
  for (std::size_t j = 0; j < taken.size(); ++j) {
    for (const std::size_t row : problem.columns[j].rows) given[row] += taken[j];
  }
  return given;
}

/// A column that costs nothing may have been taken for no reason.
void drop_needless(const Covering& problem, std::vector<Count>& taken) {
  std::vector<Count> given = given_by(problem, taken);
  for (std::size_t j = 0; j < taken.size(); ++j) {
    Count needless = taken[j];
    for (const std::size_t row : problem.columns[j].rows)
      needless = std::min(needless, given[row] - problem.needs[row]);
    taken[j] -= needless;
    for (const std::size_t row : problem.columns[j].rows) given[row] -= needless;
  }
}

/// If the needs cannot be met, it first makes the shortfall least, and then the cost of the rest.
Cover cover_part(Covering part, const Stop& should_stop) {
  Cover cover{.taken = {}, .shortfalls = std::vector<Count>(part.needs.size())};
  Solved solved = solve(part, {}, should_stop);
  if (solved.taken.empty()) {
    Covering elastic = part;
    for (Covering::Column& column : elastic.columns) column.cost = 0;
    for (std::size_t row = 0; row < part.needs.size(); ++row) elastic.columns.push_back({1, {row}});
    std::vector<Count> none(part.columns.size());
    none.insert(none.end(), part.needs.begin(), part.needs.end());
    Solved closest = solve(elastic, none, should_stop);
    cover.must_fall_short = solved.bound == infinity || closest.bound > 1e-6;
    closest.taken.resize(part.columns.size());
    const std::vector<Count> given = given_by(part, closest.taken);
    for (std::size_t row = 0; row < part.needs.size(); ++row)
      part.needs[row] -= cover.shortfalls[row] = std::max<Count>(part.needs[row] - given[row], 0);
    drop_needless(part, closest.taken);
    solved = solve(part, closest.taken, should_stop);
  }
  drop_needless(part, solved.taken);
  cover.bound = std::min(solved.bound, cost_of(part, solved.taken));
  cover.taken = std::move(solved.taken);
  return cover;
}

/// A part of a problem, with the places of its rows and columns in the whole.
struct Part {
  Covering problem;
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
};

std::map<std::size_t, Part> parts_of(const Covering& whole) {
  const std::size_t rows = whole.needs.size();
  boost::disjoint_sets_with_storage<> linked(rows + whole.caps.size());
  for (const Covering::Column& column : whole.columns) {
    for (const std::size_t row : column.rows) linked.union_set(row, column.rows.front());
    if (column.cap) linked.union_set(rows + *column.cap, column.rows.front());
  }
  std::map<std::size_t, Part> parts;
  std::vector<std::size_t> place(rows + whole.caps.size());
  for (std::size_t i = 0; i < place.size(); ++i) {
    Part& part = parts[linked.find_set(i)];
    std::vector<Count>& list = i < rows ? part.problem.needs : part.problem.caps;
    place[i] = list.size();
    list.push_back(i < rows ? whole.needs[i] : whole.caps[i - rows]);
    if (i < rows) part.rows.push_back(i);
  }
  for (std::size_t j = 0; j < whole.columns.size(); ++j) {
    Covering::Column column = whole.columns[j];
    Part& part = parts[linked.find_set(column.rows.front())];
    for (std::size_t& row : column.rows) row = place[row];
    if (column.cap) column.cap = place[rows + *column.cap];
    part.problem.columns.push_back(std::move(column));
    part.columns.push_back(j);
  }
  return parts;
}

}  // namespace

Cover cheapest_cover(const Covering& problem, const std::function<bool()>& should_stop) {
  Cover whole{.taken = std::vector<Count>(problem.columns.size()), .shortfalls = problem.needs};
  for (const auto& [key, part] : parts_of(problem)) {
    if (part.columns.empty()) {
      whole.must_fall_short = whole.must_fall_short || (!part.rows.empty() && part.problem.needs.front() > 0);
      continue;
    }
    const Cover cover = cover_part(part.problem, should_stop);
    for (std::size_t j = 0; j < part.columns.size(); ++j) whole.taken[part.columns[j]] = cover.taken[j];
    for (std::size_t i = 0; i < part.rows.size(); ++i) whole.shortfalls[part.rows[i]] = cover.shortfalls[i];
    whole.bound += cover.bound;
    whole.must_fall_short = whole.must_fall_short || cover.must_fall_short;
  }
  return whole;
}

}  // namespace nstar::core::staffing
