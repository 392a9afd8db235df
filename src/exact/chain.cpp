#include "exact/chain.hpp"

#include <algorithm>
#include <deque>

namespace nstar::core::exact {
namespace {

/// Adds `factor` times a row that ends no later.
void add_row(CountShares& row, double factor, const CountShares& other) {
  if (other.shares.empty()) return;
  if (other.first < row.first) {
    row.shares.insert(row.shares.begin(), row.first - other.first, 0.0);
    row.first = other.first;
  }
  double* const target = row.shares.data() + (other.first - row.first);
  for (std::size_t i = 0; i < other.shares.size(); ++i) target[i] += factor * other.shares[i];
}

void cut_at(CountShares& row, std::size_t end) {
  row.shares.resize(std::min(row.shares.size(), end - std::min(end, row.first)));
}

/// `inflows` lists the states from the last to the first. The shares may span more than the range of a double, so they
/// are scaled down as they grow.
std::vector<double> substitute_back(const Moves& inflows) {
  const std::size_t states = inflows.states() + 1;
  std::vector<double> shares(states);
  shares[0] = 1;
  std::size_t first = 0;
  for (std::size_t state = 1; state < states; ++state) {
    for (const auto& [source, weight] : inflows.from(states - 1 - state)) shares[state] += shares[source] * weight;
    if (shares[state] < 1e30) continue;
    for (std::size_t earlier = first; earlier <= state; ++earlier) shares[earlier] /= shares[state];
    while (shares[first] == 0) ++first;
  }
  normalise(shares);
  return shares;
}

}  // namespace

std::vector<double> Moves::totals() const {
  std::vector<double> result(states());
  for (std::size_t state = 0; state < states(); ++state) {
    for (const Move& move : from(state)) result[state] += move.weight;
  }
  return result;
}

// The elimination of Grassmann, Taksar and Heyman, which never subtracts: the last state is taken out, and the moves
// into it are sent on to where it leads. Only the rows within reach of that state are held.
std::vector<double> steady_state(std::size_t states, std::size_t reach, const RowSource& row_of, Effort& effort) {
  constexpr double least_exit = 1e-250;  // an exit that underflows must not divide by 0
  const auto band = static_cast<double>(std::min(reach, states));
  require_at_most(static_cast<double>(states) * band, 6 * most_states);
  require_at_most(static_cast<double>(states) * band * band / 8, effort.left());
  Moves inflows;
  std::deque<CountShares> rows;  // rows[i] belongs to the state i below the last
  for (std::size_t last = states - 1; last > 0; --last) {
    while (rows.size() <= std::min(reach, last)) rows.push_back(row_of(last - rows.size()));
    CountShares leaving = std::move(rows.front());
    rows.pop_front();
    cut_at(leaving, last);
    const double exit = std::max(sum_of(leaving.shares), least_exit);
    double work = 100;
    std::size_t source = last;
    for (CountShares& row : rows) {
      --source;
      cut_at(row, last + 1);
      if (row.shares.empty() || row.first + row.shares.size() <= last) continue;
      const double factor = row.shares.back() / exit;
      if (factor == 0) continue;
      inflows.add(source, factor);
      add_row(row, factor, leaving);
      work += 10 + 0.4 * static_cast<double>(leaving.shares.size());
    }
    inflows.end_state();
    effort.spend(work);
  }
  return substitute_back(inflows);
}

std::vector<double> steady_state(const Moves& moves, Effort& effort) {
  const auto row_of = [&](std::size_t state) {
    CountShares row{state, {}};
    for (const auto& move : moves.from(state)) row.first = std::min(row.first, move.to);
    for (const auto& [to, weight] : moves.from(state)) {
      row.shares.resize(std::max(row.shares.size(), to + 1 - row.first));
      row.shares[to - row.first] += weight;
    }
    return row;
  };
  std::size_t reach = 0;
  for (std::size_t state = 0; state < moves.states(); ++state) {
    for (const auto& move : moves.from(state)) reach = std::max(reach, std::max(move.to, state) - state);
  }
  return steady_state(moves.states(), reach, row_of, effort);
}

}  // namespace nstar::core::exact
