#include "random/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "fields/vector_widths.hpp"
#include "random/quantile_table.hpp"

namespace nstar::core {
namespace {

template <class Quantile>
NSTAR_FOR_EACH_VECTOR_WIDTH void fill_by_inversion(std::span<const std::uint64_t> bits, double* __restrict out,
                                                   const Quantile& quantile) {
  for (std::size_t i = 0; i < bits.size(); ++i) out[i] = quantile(to_unit(bits[i]));
}

}  // namespace

// The edges are even in -log P(X > x) as far as any run can see, and then spread out.
std::vector<TailCell> tail_cells(const std::function<double(double)>& value_exceeded_with) {
  constexpr double step = 0.125;
  constexpr double seen_to = 24;
  constexpr double end = 200;
  std::vector<TailCell> cells;
  for (double from = 0; from < end;) {
    const double to = from < seen_to ? from + step : from + (from - seen_to) / 8 + step;
    cells.push_back({value_exceeded_with(std::exp(-(from + to) / 2)), std::exp(-from) - std::exp(-to)});
    from = to;
  }
  return cells;
}

double Sampler::operator()(std::uint64_t bits) const {
  if (const auto* d = std::get_if<Tabulated>(&method_)) return d->table->at(bits, d->scale);
  double draw = 0;
  fill({&bits, 1}, &draw);
  return draw;
}

void Sampler::fill(std::span<const std::uint64_t> bits, double* out) const {
  std::visit(Overloaded{
                 [&](const Deterministic& d) { std::fill_n(out, bits.size(), d.value); },
                 [&](const Direct& direct) { direct(bits, out); },
                 [&](const Tabulated& d) { d.table->fill(bits, d.scale, out); },
             },
             method_);
}

std::vector<TailCell> Sampler::tail() const {
  const auto* tabulated = std::get_if<Tabulated>(&method_);
  if (tabulated == nullptr) {
    return tail_cells([&](double p) { return (*this)(~static_cast<std::uint64_t>(std::ldexp(p, 64))); });
  }
  std::vector<TailCell> cells = tabulated->table->tail();
  for (TailCell& cell : cells) cell.value *= tabulated->scale;
  return cells;
}

Sampler SamplerCache::get(const Distribution& distribution) {
  if (is_constant(distribution)) {
    // A mean is worked out, and may be rounded; a bound is given.
    const double least = shortest_time(distribution);
    return Sampler(Deterministic{least == longest_time(distribution) ? least : mean(distribution)});
  }
  const auto make = [&]<class Family>(const Family& d) {
    if constexpr (DrawnDirectly<Family>) {
      return Sampler(Sampler::Direct(
          [quantile = d.quantile_function()](auto bits, double* out) { fill_by_inversion(bits, out, quantile); }));
    } else {
      const auto [unit, scale] = d.standard();
      auto found = std::ranges::find(
          tables_, Distribution(unit), [](const auto& entry) -> auto& { return entry.first; });
      if (found == tables_.end()) {
        const auto log_quantile = [standard = unit](Tail tail) { return standard.log_quantile(tail); };
        found = tables_.emplace(found, unit, std::make_shared<const QuantileTable>(log_quantile));
      }
      return Sampler(Sampler::Tabulated{found->second, scale});
    }
  };
  return std::visit(make, distribution);
}

}  // namespace nstar::core
