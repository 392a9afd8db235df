#include "random/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "random/quantile_table.hpp"
#include "random/vector_widths.hpp"

namespace nstar::core {
namespace {

template <class Quantile>
void fill_by_inversion(std::span<const std::uint64_t> bits, double* out, Quantile quantile) {
  for (std::size_t i = 0; i < bits.size(); ++i) out[i] = quantile(to_unit(bits[i]));
}

NSTAR_FOR_EACH_VECTOR_WIDTH
void fill_uniform(const Uniform& d, std::span<const std::uint64_t> bits, double* out) {
  fill_by_inversion(bits, out, [min = d.min, range = d.max - d.min](double u) { return min + range * u; });
}

void fill_triangular(const Triangular& d, std::span<const std::uint64_t> bits, double* out) {
  const double range = d.max - d.min;
  const double rising = (d.mode - d.min) / range;
  const double falling = (d.max - d.mode) / range;
  fill_by_inversion(bits, out, [=, min = d.min](double u) {
    // The second is 1 - sqrt((1 - u) falling), written so that it does not cancel when the mode is near the minimum.
    const double before_mode = std::sqrt(u * rising);
    const double after_mode = (rising + u * falling) / (1 + std::sqrt((1 - u) * falling));
    const double after = std::copysign(0.5, u - rising) + 0.5;  // 0 or 1; a branch would be mispredicted
    return min + range * ((1 - after) * before_mode + after * after_mode);
  });
}

StandardForm unit_mean_form(const Hyperexponential& d, double overall_mean) {
  StandardForm form{StandardForm::Family::hyperexponential, 1, d.probabilities, d.means};
  const double total = std::accumulate(d.probabilities.begin(), d.probabilities.end(), 0.0);
  for (double& probability : form.probabilities) probability /= total;
  for (double& branch_mean : form.means) branch_mean /= overall_mean;
  return form;
}

}  // namespace

double Sampler::operator()(std::uint64_t bits) const {
  if (const auto* d = std::get_if<Tabulated>(&method_)) return d->table->at(bits, d->scale);
  double draw = 0;
  fill({&bits, 1}, &draw);
  return draw;
}

void Sampler::fill(std::span<const std::uint64_t> bits, double* out) const {
  std::visit(Overloaded{
                 [&](const Deterministic& d) { std::fill_n(out, bits.size(), d.value); },
                 [&](const Uniform& d) { fill_uniform(d, bits, out); },
                 [&](const Triangular& d) { fill_triangular(d, bits, out); },
                 [&](const Resampled& d) {
                   // u n rounds to less than n, as u is at most 1 - 2^-53.
                   const auto n = static_cast<double>(d.sorted_values->size());
                   fill_by_inversion(bits, out, [n, values = d.sorted_values->data(), scale = d.scale](double u) {
                     return scale * values[static_cast<std::ptrdiff_t>(u * n)];
                   });
                 },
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
  if (const auto* d = std::get_if<Empirical>(&distribution)) {
    return Sampler(Sampler::Resampled{d->sorted_values, d->scale});
  }
  if (is_constant(distribution)) {
    const auto* triangular = std::get_if<Triangular>(&distribution);  // whose mean, a third of a sum, is rounded
    return Sampler(Deterministic{triangular != nullptr ? triangular->mode : mean(distribution)});
  }

  using Family = StandardForm::Family;
  const auto gamma = [&](double shape, double scale) {
    return tabulated({shape == 1 ? Family::weibull : Family::gamma, shape}, scale);  // the cheaper exponential
  };
  return std::visit(
      Overloaded{
          [](const Uniform& d) { return Sampler(d); },
          [](const Triangular& d) { return Sampler(d); },
          [&](const Exponential& d) { return gamma(1, d.mean); },
          [&](const Gamma& d) { return gamma(d.shape, d.scale); },
          [&](const Erlang& d) { return gamma(static_cast<double>(d.k), d.mean / static_cast<double>(d.k)); },
          [&](const Weibull& d) {
            return tabulated({Family::weibull, d.shape}, d.scale);
          },
          [&](const Lognormal& d) {
            return tabulated({Family::lognormal, d.sigma}, std::exp(d.mu));
          },
          [&](const Pareto& d) {
            return tabulated({Family::pareto, d.shape}, d.min);
          },
          [&](const Hyperexponential& d) {
            return tabulated(unit_mean_form(d, mean(distribution)), mean(distribution));
          },
          [](const Deterministic&) { return Sampler(); },  // these two are dealt with above
          [](const Empirical&) { return Sampler(); },
      },
      distribution);
}

Sampler SamplerCache::tabulated(const StandardForm& form, double scale) {
  auto& table = tables_[form];
  if (!table) table = std::make_shared<const QuantileTable>(form);
  return Sampler(Sampler::Tabulated{table, scale});
}

}  // namespace nstar::core
