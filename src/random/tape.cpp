#include "random/tape.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "model/load.hpp"
#include "random/twister.hpp"

namespace nstar::core {
namespace {

std::vector<double> cumulative(std::vector<double> probabilities) {
  std::partial_sum(probabilities.begin(), probabilities.end(), probabilities.begin());
  // Dividing by the total makes the last entry exactly 1, so that no uniform falls past it.
  const double total = probabilities.back();
  for (double& sum : probabilities) sum /= total;
  return probabilities;
}

int invert(const std::vector<double>& cumulative_probabilities, std::uint64_t bits) {
  const auto found = std::lower_bound(cumulative_probabilities.begin(), cumulative_probabilities.end(), to_unit(bits));
  return static_cast<int>(found - cumulative_probabilities.begin());
}

}  // namespace

TapeRecipe::TapeRecipe(const System& system, SamplerCache& samplers)
    : arrivals(system.arrivals), service(system.service), group(system.group) {
  for (const Traffic& traffic : system.classes.empty() ? std::vector<Traffic>{} : traffic_of(system)) {
    TapeRecipe& own = classes.emplace_back(class_alone(system, classes.size()), samplers);
    for (const char letter : normal_key(traffic.name))
      own.name_bits = scramble(own.name_bits + static_cast<unsigned char>(letter));
    own.share = share_of(traffic, system);
    std::ranges::copy(own.services, std::back_inserter(services));
  }
  if (!classes.empty()) return;
  if (const auto* renewal = std::get_if<Renewal>(&arrivals)) gaps.push_back(samplers.get(renewal->gap));
  if (const auto* chain = std::get_if<MarkovRenewal>(&arrivals)) {
    for (const Distribution& gap : chain->gaps) gaps.push_back(samplers.get(gap));
    for (const auto& row : chain->transitions) cumulative_transitions.push_back(cumulative(row));
    cumulative_shares = cumulative(stationary_shares(*chain));
  }
  if (const auto* profile = std::get_if<Profile>(&arrivals)) {
    gaps.push_back(samplers.get(Exponential{1}));
    const double spread = profile->volume_cv * profile->volume_cv;
    volume = samplers.get(spread > 0 ? Distribution(Gamma{1 / spread, spread}) : Deterministic{1});
  }
  if (const auto* common = std::get_if<Distribution>(&service)) services.push_back(samplers.get(*common));
  if (const auto* by_state = std::get_if<ServiceByState>(&service)) {
    for (const Distribution& one : by_state->by_state) services.push_back(samplers.get(one));
  }
  if (const auto* by_interval = std::get_if<ServiceByInterval>(&service)) {
    services.push_back(samplers.get(service_distributions(system).front()));
    service_factors = by_interval->means.each;
    const double average = mean_service(system);
    for (double& factor : service_factors) factor /= average;
  }
}

void TapeRecipe::follow(const System& system) {
  arrivals = system.arrivals;
  service = system.service;
  for (std::size_t k = 0; k < classes.size(); ++k) classes[k].arrivals = system.classes[k].arrivals;
}

struct Tape::Streams {
  /// An engine that is seeded when first used: most tapes need only two of their four.
  class Stream {
   public:
    void restart(StreamKey key) {
      key_ = key;
      engine_.reset();
    }

    std::span<const std::uint64_t> take(std::size_t count) {
      if (!engine_) engine_.emplace(key_.bits());
      engine_->fill({bits_.data(), count});
      return {bits_.data(), count};
    }

    void fill(const Sampler& sampler, std::span<double> times) {
      sampler.fill(sampler.is_constant() ? std::span(bits_.data(), times.size()) : take(times.size()), times.data());
    }

   private:
    StreamKey key_;
    std::optional<Twister> engine_;
    std::array<std::uint64_t, TapeBlock::capacity> bits_{};
  };

  Stream gap;
  Stream service;
  Stream coin;
  Stream chain;

  void restart(StreamKey key) {
    gap.restart(key.child(Source::gap));
    service.restart(key.child(Source::service));
    coin.restart(key.child(Source::coin));
    chain.restart(key.child(Source::chain));
  }
};

Tape::Tape(const TapeRecipe& recipe, StreamKey key, Count warm_up, bool with_coins, std::optional<StreamKey> days_key)
    : recipe_(recipe),
      key_(key),
      days_key_(days_key.value_or(key)),
      warm_up_(warm_up),
      with_coins_(with_coins),
      streams_(std::make_unique<Streams>()) {
  streams_->restart(key.child(Source::warm_up));
  const std::uint64_t bits = key.child(Source::first_gap).bits();
  first_gap_ = std::visit(Overloaded{
                              [&](const Renewal&) { return recipe.gaps[0](bits); },
                              [&](const MarkovRenewal&) {
                                state_ = invert(recipe.cumulative_shares, key.child(Source::first_state).bits());
                                return recipe.gaps[state_](bits);
                              },
                              [](const Sequence& sequence) { return sequence.gaps[0]; },
                              [](const Trace& trace) { return trace.scale * trace.gaps->front(); },
                              [&](const Profile& profile) {
                                volume_ = volume_factor(profile);
                                return profile_gap(profile, recipe.gaps[0](bits));
                              },
                          },
                          recipe.arrivals);
}

Tape::Tape(Tape&&) noexcept = default;
Tape::~Tape() = default;

void Tape::read(TapeBlock& block) {
  block.size = TapeBlock::capacity;
  if (const auto* trace = std::get_if<Trace>(&recipe_.arrivals)) {
    block.size = std::min(block.size, trace->gaps->size() - static_cast<std::size_t>(customers_read_));
  }
  const auto warming =
      static_cast<std::size_t>(std::clamp<Count>(warm_up_ - customers_read_, 0, static_cast<Count>(block.size)));
  read_part(block, 0, warming);
  if (customers_read_ == warm_up_) streams_->restart(key_);
  read_part(block, warming, block.size - warming);
}

void Tape::read_part(TapeBlock& block, std::size_t from, std::size_t count) {
  if (count == 0) return;
  read_gaps(block, from, count);
  read_services(block, from, count);
  if (with_coins_) std::ranges::transform(streams_->coin.take(count), &block.coin[from], to_unit);
  customers_read_ += static_cast<Count>(count);
}

void Tape::read_gaps(TapeBlock& block, std::size_t from, std::size_t count) {
  const std::span<double> gaps(&block.gap_after[from], count);
  auto next = static_cast<std::size_t>(customers_read_);
  std::visit(Overloaded{
                 [&](const Renewal&) { streams_->gap.fill(recipe_.gaps[0], gaps); },
                 [&](const MarkovRenewal&) {
                   const auto jumps = streams_->chain.take(count);
                   const auto bits = streams_->gap.take(count);
                   for (std::size_t i = 0; i < count; ++i) {
                     state_ = block.type[from + i] = invert(recipe_.cumulative_transitions[state_], jumps[i]);
                     gaps[i] = recipe_.gaps[state_](bits[i]);
                   }
                 },
                 [&](const Sequence& sequence) {
                   for (double& gap : gaps) gap = sequence.gaps[++next % sequence.gaps.size()];
                 },
                 [&](const Trace& trace) {
                   for (double& gap : gaps)
                     gap = ++next < trace.gaps->size() ? trace.scale * (*trace.gaps)[next] : infinity;
                 },
                 [&](const Profile& profile) {
                   streams_->gap.fill(recipe_.gaps[0], gaps);
                   follow_profile(profile, gaps);
                 },
             },
             recipe_.arrivals);
}

void Tape::read_services(TapeBlock& block, std::size_t from, std::size_t count) {
  double* services = &block.service[from];
  if (const auto* logged = std::get_if<ServiceTrace>(&recipe_.service)) {
    const double* times = logged->times->data() + customers_read_;
    for (std::size_t i = 0; i < count; ++i) services[i] = logged->scale * times[i];
    return;
  }
  if (recipe_.services.size() == 1) {
    streams_->service.fill(recipe_.services[0], {services, count});
    for (std::size_t i = 0; i < arrival_intervals_.size(); ++i)
      services[i] *= recipe_.service_factors[arrival_intervals_[i]];
    return;
  }
  const auto bits = streams_->service.take(count);
  for (std::size_t i = 0; i < count; ++i) services[i] = recipe_.services[block.type[from + i]](bits[i]);
}

// Nearly all gaps end in the interval that they begin in, and take only the inner loop.
void Tape::follow_profile(const Profile& profile, std::span<double> gaps) {
  arrival_intervals_.clear();
  for (std::size_t row = 0; row < gaps.size();) {
    const std::size_t index = static_cast<std::size_t>(interval_) % profile.rates.size();
    const bool is_over = !profile.repeat && interval_ >= std::ssize(profile.rates);
    const double mean_gap = 1 / (volume_ * profile.rates[index]);
    const double end = is_over ? 0 : open_time(profile, index);
    double time = time_in_interval_;
    for (; row < gaps.size() && time + gaps[row] * mean_gap < end; ++row) time += gaps[row] *= mean_gap;
    time_in_interval_ = time;
    if (row < gaps.size()) {
      gaps[row] = profile_gap(profile, gaps[row]);
      ++row;
    }
    if (!recipe_.service_factors.empty()) arrival_intervals_.resize(row, index);
  }
}

// The next arrival comes when the integral of the rate has grown by a unit exponential.
double Tape::profile_gap(const Profile& profile, double unit_exponential) {
  const auto intervals = static_cast<Count>(profile.rates.size());
  double gap = 0;
  while (profile.repeat || interval_ < intervals) {
    const auto index = static_cast<std::size_t>(interval_ < intervals ? interval_ : interval_ % intervals);
    const double rate = volume_ * profile.rates[index];
    const double mass_left = rate * std::max(0.0, open_time(profile, index) - time_in_interval_);
    if (unit_exponential < mass_left) {
      time_in_interval_ += unit_exponential / rate;
      return gap + unit_exponential / rate;
    }
    unit_exponential -= mass_left;
    gap += profile.interval - time_in_interval_;
    time_in_interval_ = 0;
    ++interval_;
    volume_ = volume_factor(profile);
  }
  return infinity;
}

double Tape::volume_factor(const Profile& profile) const {
  const Count day_length =
      profile.intervals_per_day > 0 ? profile.intervals_per_day : static_cast<Count>(profile.rates.size());
  return recipe_.volume(days_key_.child(Source::volume).draw(interval_ / day_length, 0));
}

double Tape::service_beside(const TapeBlock& block, std::size_t row, std::uint64_t bits) const {
  const double time = recipe_.services[recipe_.services.size() == 1 ? 0 : block.type[row]](bits);
  return arrival_intervals_.empty() ? time : time * recipe_.service_factors[arrival_intervals_[row]];
}

InitialCustomer initial_customer(const TapeRecipe& recipe, StreamKey key, Count index) {
  key = key.child(Source::initial);
  const std::uint64_t bits = key.draw(index, 0);
  if (const auto* logged = std::get_if<ServiceTrace>(&recipe.service)) {
    return {logged->scale * (*logged->times)[bits % logged->times->size()]};
  }
  const int type = recipe.cumulative_shares.empty() ? 0 : invert(recipe.cumulative_shares, key.draw(index, 1));
  return {recipe.services[recipe.services.size() == 1 ? 0 : type](bits), type};
}

}  // namespace nstar::core
