#include "stats/tally.hpp"

#include "distributions/weights.hpp"

namespace nstar::core {
namespace {

std::vector<double> normalised(std::vector<double> list) { return normalise(list) == 0 ? std::vector<double>{} : list; }

void scale(std::vector<double>& list, double factor) {
  for (double& entry : list) entry *= factor;
}

Shapes::Table normalised_rectangle(Shapes::Table table) {
  constexpr std::size_t most_cells = 4'000'000;  // 32 MB; a larger table is left out
  double total = 0;
  std::size_t width = 0;
  for (const auto& row : table) {
    total += sum_of(row);
    width = std::max(width, row.size());
  }
  if (total == 0 || width * table.size() > most_cells) return {};
  for (auto& row : table) {
    row.resize(width);
    for (double& entry : row) entry /= total;
  }
  return table;
}

std::optional<TimeHistogram> if_seen(const LogHistogram& histogram) {
  if (histogram.total() == 0) return {};
  return histogram.equal_bins();
}

BusyByState busy_by_state(const Shapes& shapes) {
  BusyByState result;
  for (const auto& times : shapes.time_by_type_and_busy) {
    result.marginals.push_back(normalised(times));
    result.mean_busy.push_back(expectation(result.marginals.back(), std::identity()));
  }
  const std::size_t types = result.mean_busy.size();
  const double time = sum_of(shapes.time_by_type_and_busy[0]);
  const auto& areas = shapes.busy_product_area;
  const auto square = [](double n) { return n * n; };
  result.covariance.assign(types, std::vector<double>(types));
  for (std::size_t i = 0; i < types; ++i) {
    for (std::size_t j = 0; j < types; ++j) {
      const double product = i == j ? expectation(result.marginals[i], square) : (areas[i][j] + areas[j][i]) / time;
      result.covariance[i][j] = product - result.mean_busy[i] * result.mean_busy[j];
    }
  }
  return result;
}

}  // namespace

const Tally& Tally::of(std::optional<std::size_t> customer_class) const {
  static const Tally empty;
  if (!customer_class) return *this;
  return *customer_class < classes.size() ? classes[*customer_class] : empty;
}

Tally& Tally::operator+=(const Tally& other) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += other.sums[i];
  for (std::size_t i = 0; i < control_count; ++i) controls[i] += other.controls[i];
  waits += other.waits;
  sojourns += other.sojourns;
  add_to(classes, other.classes);
  return *this;
}

Tally& Tally::operator*=(double factor) {
  for (double& sum : sums) sum *= factor;
  for (double& sum : controls) sum *= factor;
  waits *= factor;
  sojourns *= factor;
  for (Tally& own : classes) own *= factor;
  return *this;
}

Shapes& Shapes::operator+=(const Shapes& other) {
  add_to(time_by_present, other.time_by_present);
  add_to(arrivals_by_present, other.arrivals_by_present);
  add_to(time_by_station_and_orbit, other.time_by_station_and_orbit);
  cycles += other.cycles;
  busy_periods += other.busy_periods;
  idle_periods += other.idle_periods;
  add_to(time_by_type_and_busy, other.time_by_type_and_busy);
  add_to(busy_product_area, other.busy_product_area);
  add_to(time_by_busy_pair, other.time_by_busy_pair);
  return *this;
}

Shapes& Shapes::operator*=(double factor) {
  scale(time_by_present, factor);
  scale(arrivals_by_present, factor);
  for (Table* table : {&time_by_station_and_orbit, &time_by_type_and_busy, &busy_product_area, &time_by_busy_pair}) {
    for (std::vector<double>& row : *table) scale(row, factor);
  }
  for (LogHistogram* histogram : {&cycles, &busy_periods, &idle_periods}) *histogram *= factor;
  return *this;
}

Distributions to_distributions(const Shapes& shapes, const LogHistogram& waits) {
  Distributions result;
  result.in_system = normalised(shapes.time_by_present);
  result.at_arrival = normalised(shapes.arrivals_by_present);
  result.station_by_orbit = normalised_rectangle(shapes.time_by_station_and_orbit);
  result.wait = if_seen(waits);
  result.cycle = if_seen(shapes.cycles);
  result.busy_period = if_seen(shapes.busy_periods);
  result.idle_period = if_seen(shapes.idle_periods);
  if (!shapes.time_by_type_and_busy.empty() && !result.in_system.empty()) result.by_state = busy_by_state(shapes);
  return result;
}

}  // namespace nstar::core
