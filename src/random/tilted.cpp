#include "random/tilted.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace nstar::core {
namespace {

constexpr int cells_per_e = 8;
/// The last cell has all that is rarer than e^-30, which is near the least that random bits can tell apart.
constexpr int cell_count = 30 * cells_per_e;
constexpr std::size_t guide_steps = 2048;

/// The factor leaves room for a chance that rounding has put just above 1.
std::uint64_t bits_exceeded_with(double chance) {
  return ~(static_cast<std::uint64_t>(static_cast<std::int64_t>(chance * (0x1p63 - 0x1p14))) << 1U);
}

}  // namespace

TimeCells::TimeCells(Sampler sampler_to_cut) : sampler(std::move(sampler_to_cut)) {
  for (int cell = 0; cell < cell_count; ++cell) {
    from_here.push_back(std::exp(-static_cast<double>(cell) / cells_per_e));
    lower_edges.push_back(cell > 0 ? sampler(bits_exceeded_with(from_here.back())) : 0);
    middles.push_back(sampler(bits_exceeded_with(std::exp(-(cell + 0.5) / cells_per_e))));
  }
  from_here.push_back(0);
}

double TimeCells::mean_of(const std::function<double(double)>& of_time) const {
  double mean = 0;
  for (std::size_t cell = 0; cell < middles.size(); ++cell)
    mean += (from_here[cell] - from_here[cell + 1]) * of_time(middles[cell]);
  return mean;
}

TiltedSampler::TiltedSampler(TimeCells cells, const std::function<double(double)>& boost)
    : cells_(std::move(cells)), tilted_from_here_(cell_count + 1), weights_(cell_count), guide_(guide_steps + 1) {
  const double mean_boost = cells_.mean_of(boost);
  for (std::size_t cell = cell_count; cell-- > 0;) {
    weights_[cell] = mean_boost / boost(cells_.middles[cell]);
    tilted_from_here_[cell] =
        tilted_from_here_[cell + 1] + (cells_.from_here[cell] - cells_.from_here[cell + 1]) / weights_[cell];
  }
  is_plain_ = std::ranges::count(weights_, weights_.front()) == cell_count;
  for (std::size_t step = guide_steps, cell = 0; step-- > 0; guide_[step] = static_cast<std::uint8_t>(cell)) {
    while (tilted_from_here_[cell + 1] > static_cast<double>(step + 1) / guide_steps) ++cell;
  }
}

inline std::pair<std::uint64_t, double> TiltedSampler::untilted(double chance) const {
  std::size_t cell = guide_[static_cast<std::size_t>(static_cast<int>(chance * guide_steps))];
  while (tilted_from_here_[cell + 1] > chance) ++cell;
  const double weight = weights_[cell];
  return {bits_exceeded_with(cells_.from_here[cell + 1] + weight * (chance - tilted_from_here_[cell + 1])), weight};
}

void TiltedSampler::fill(std::span<std::uint64_t> bits, double* times, double* weights) const {
  if (is_plain_) {
    std::fill_n(weights, bits.size(), 1);
  } else {
    for (std::uint64_t& word : bits) std::tie(word, *weights++) = untilted(to_unit(word));
  }
  cells_.sampler.fill(bits, times);
}

// The cell that the age lies in is left alone, since the chance of its part above the age is not known.
TiltedSampler::Draw TiltedSampler::redraw(double age, double time, std::uint64_t bits) const {
  const auto edge = std::ranges::upper_bound(cells_.lower_edges, age);
  if (edge == cells_.lower_edges.end() || time < *edge) return {time, 1};
  const auto first = static_cast<std::size_t>(edge - cells_.lower_edges.begin());
  const auto [plain, weight] = untilted(to_unit(bits) * tilted_from_here_[first]);
  return {std::max(cells_.sampler(plain), age), weight * tilted_from_here_[first] / cells_.from_here[first]};
}

double DrawStream::take(std::size_t count) {
  // Four products, as each multiplication waits for the one before.
  std::array<double, 4> products{1, 1, 1, 1};
  const std::size_t end = next_ + count;
  for (; next_ + products.size() <= end; next_ += products.size()) {
    for (std::size_t k = 0; k < products.size(); ++k) products[k] *= weights_[next_ + k];
  }
  for (; next_ < end; ++next_) products[0] *= weights_[next_];
  return (products[0] * products[1]) * (products[2] * products[3]);
}

void DrawStream::refill(std::size_t count) {
  constexpr std::size_t at_once = 512;
  for (std::vector<double>* list : {&times_, &weights_}) {
    list->resize(std::max(list->size(), count + at_once));
    if (next_ > 0) std::copy(list->data() + next_, list->data() + end_, list->data());
  }
  std::array<std::uint64_t, at_once> bits{};
  for (end_ -= std::exchange(next_, 0); end_ < count; end_ += at_once) {
    engine_.fill(bits);
    sampler_.fill(bits, &times_[end_], &weights_[end_]);
  }
  sums_.resize(times_.size() + 1);
  std::partial_sum(times_.data(), times_.data() + end_, sums_.data() + 1);
}

}  // namespace nstar::core
