#include "simulate/lanes/controls.hpp"

#include <cstring>

#include "fields/vector_widths.hpp"

namespace nstar::core {
namespace {

NSTAR_FOR_EACH_VECTOR_WIDTH void sum_controls(const SteadyControls recipe, const LaneRow* rows, LaneValues& backlogs,
                                              std::array<LaneValues, control_count>& totals) {
  // Two halves take turns, as each step waits for the one before it.
  using Half [[gnu::vector_size(sizeof(LaneValues) / 2)]] = double;
  std::array<Half, 2> backlog{};
  std::array<std::array<Half, control_count>, 2> sums{};
  std::memcpy(backlog.data(), backlogs.data(), sizeof backlog);
  for (const LaneRow& row : std::span(rows, LaneTape::block_rows)) {
#pragma GCC unroll 2
    for (std::size_t half = 0; half < 2; ++half) {
      Half service;
      Half gap;
      std::memcpy(&service, &row.service[half * lane_count / 2], sizeof service);
      std::memcpy(&gap, &row.gap_after[half * lane_count / 2], sizeof gap);
      recipe.add(backlog[half], sums[half], service, gap);
    }
  }
  std::memcpy(backlogs.data(), backlog.data(), sizeof backlog);
  for (std::size_t k = 0; k < control_count; ++k) {
    for (std::size_t half = 0; half < 2; ++half)
      std::memcpy(&totals[k][half * lane_count / 2], &sums[half][k], sizeof(Half));
  }
}

}  // namespace

void LaneControls::read(const LaneRow* rows) {
  rows_ = rows;
  backlog_before_ = backlog_;
  sum_controls(recipe_, rows, backlog_, sums_);
}

void LaneControls::add_to(Sums& totals) const {
  for (std::size_t k = 0; k < control_count; ++k) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) totals[k][lane] += sums_[k][lane];
  }
}

void LaneControls::add_to(Sums& totals, std::size_t lane, std::size_t first_row, std::size_t count) const {
  const bool is_whole = count == LaneTape::block_rows;
  double backlog = backlog_before_[lane];
  ControlSums sums{};
  for (std::size_t row = 0; row < first_row + count && !is_whole; ++row) {
    if (row == first_row) sums = {};
    recipe_.add(backlog, sums, rows_[row].service[lane], rows_[row].gap_after[lane]);
  }
  for (std::size_t k = 0; k < control_count; ++k) totals[k][lane] += is_whole ? sums_[k][lane] : sums[k];
}

}  // namespace nstar::core
