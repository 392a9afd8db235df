#include "simulate/in_order/fates.hpp"

#include <cstring>

#include "fields/vector_widths.hpp"

namespace nstar::core {

NSTAR_FOR_EACH_VECTOR_WIDTH FateSums sum_fates(const Fates& fates, std::size_t first_row, std::size_t end_row,
                                               const FateLimits& limits) {
  using Four [[gnu::vector_size(4 * sizeof(double))]] = double;
  const Four zero{};
  const Four one = zero + 1;
  struct {
    Four offered_work, served, lost, work, wait, wait_squared, waited, late, in_line, quick_abandons, full_time,
        found_empty, empty_time, latest_in_line;
  } sums{};
  std::array<Four, control_count> controls{};
  Four rows_left = static_cast<double>(end_row - first_row) - Four{0, 1, 2, 3};
  for (std::size_t row = first_row; row < end_row; row += 4, rows_left -= 4) {
    // A row past the last is read as a customer who adds nothing.
    const auto is_row = rows_left > zero;
    const auto read = [&](Four& values, const Fates::Column& column) {
      std::memcpy(&values, &column[row], sizeof values);
      values = is_row ? values : zero;
    };
    struct {
      Four arrival, service, deadline, start, empty_at, full_until, gap, backlog;
    } own{};
    read(own.arrival, fates.arrival);
    read(own.service, fates.service);
    read(own.deadline, fates.deadline);
    read(own.start, fates.start);
    read(own.empty_at, fates.empty_at);
    read(own.full_until, fates.full_until);
    const Four admitted = (is_row & (own.start >= zero)) ? one : zero;
    const Four served = own.start <= own.deadline ? admitted : zero;
    const Four leaves_line = own.start < own.deadline ? own.start : own.deadline;
    const Four in_line = admitted * (leaves_line - own.arrival);
    const Four wait = served * in_line;
    sums.offered_work += own.service;
    sums.served += served;
    sums.lost += own.start < zero ? one : zero;
    sums.work += served * own.service;
    sums.wait += wait;
    sums.wait_squared += wait * wait;
    sums.waited += wait > zero ? one : zero;
    sums.late += wait > limits.late_after ? one : zero;
    sums.in_line += in_line;
    sums.quick_abandons += in_line <= limits.quick_until ? admitted - served : zero;
    sums.full_time += own.full_until > own.arrival ? admitted * (own.full_until - own.arrival) : zero;
    sums.found_empty += own.arrival >= own.empty_at ? admitted : zero;
    sums.empty_time += own.arrival >= own.empty_at ? own.arrival - own.empty_at : zero;
    sums.latest_in_line = leaves_line > sums.latest_in_line ? leaves_line : sums.latest_in_line;
    if (limits.controls == nullptr) continue;
    read(own.gap, fates.gap_after);
    read(own.backlog, fates.backlog);
    std::array<Four, control_count> added{};
    limits.controls->add(own.backlog, added, own.service, own.gap);
    for (std::size_t k = 0; k < control_count; ++k) controls[k] += is_row ? added[k] : zero;
  }
  const auto total = [](const Four& parts) { return (parts[0] + parts[2]) + (parts[1] + parts[3]); };
  const Four& latest = sums.latest_in_line;
  FateSums result{total(sums.offered_work), total(sums.served),
                  total(sums.lost),         total(sums.work),
                  total(sums.wait),         total(sums.wait_squared),
                  total(sums.waited),       total(sums.late),
                  total(sums.in_line),      total(sums.quick_abandons),
                  total(sums.full_time),    total(sums.found_empty),
                  total(sums.empty_time),   std::max({latest[0], latest[1], latest[2], latest[3]})};
  for (std::size_t k = 0; k < control_count; ++k) result.controls[k] = total(controls[k]);
  return result;
}

}  // namespace nstar::core
