// A profile with exponential times, where each interval meets the queue that the one before has left. The number
// present is a birth-death chain whose rates change between intervals. Servers who go off shift busy finish their
// customers apart from it, and only their mean number is needed.
#include <cmath>
#include <map>

#include "exact/intervals/number_present.hpp"
#include "exact/intervals/solver.hpp"
#include "exact/numerics.hpp"
#include "model/load.hpp"
#include "model/mapped.hpp"

namespace nstar::core::exact {
namespace {

/// A time in which no rate changes.
struct Spell {
  ErlangStation station;
  double length = 0;
  // Filled in by the pass through the profile.
  Chances at_start = {};
  Areas areas = {};
  /// Where those who arrive later may still be waiting at the end: the time, the shares, and the times so far.
  double late_from = 0;
  Chances at_late = {};
  std::vector<double> times_to_late = {};
  // Filled in on demand.
  std::optional<Fates> fates = {};
  std::map<double, Fates> within = {};
};

double distance(const Chances& one, const Chances& other) {
  double sum = 0;
  for (std::size_t n = 0; n < std::max(one.size(), other.size()); ++n)
    sum += std::abs((n < one.size() ? one[n] : 0) - (n < other.size() ? other[n] : 0));
  return sum;
}

class CarriedOver final : public IntervalSolver {
 public:
  CarriedOver(const System& system, double usual_wait, Effort effort)
      : profile_(std::get<Profile>(system.arrivals)), usual_wait_(usual_wait), effort_(effort) {
    Count last_shift = 1;
    for (std::size_t i = 0; i < profile_.rates.size(); ++i) {
      const Count servers = system.schedule.empty() ? all_slots(system) : system.schedule[i];
      if (servers > 0) last_shift = servers;
      const Spell closed{station_in(system, i, servers), profile_.interval - open_time(profile_, i)};
      first_spell_.push_back(spells_.size());
      if (open_time(profile_, i) > 0) {
        spells_.push_back({closed.station, open_time(profile_, i)});
        spells_.back().station.arrival = profile_.rates[i];
      }
      if (closed.length > 0) spells_.push_back(closed);
    }
    in_pass_ = spells_.size();
    // When the profile is over, the last shift that had any servers stays for whoever is left.
    if (!profile_.repeat) spells_.push_back({station_in(system, 0, last_shift), infinity});
    settle();
  }

  std::optional<Areas> areas(std::size_t interval) override { return spells_[first_spell_[interval]].areas; }

  Fates fates(std::size_t interval) override {
    const std::size_t place = first_spell_[interval];
    Spell& own = spells_[place];
    if (own.station.arrival == 0) return {};
    if (own.fates) return *own.fates;
    Chances shares = own.at_start;
    const NumberPresent chain(own.station, shares, own.length);
    const Count places = std::max<Count>(static_cast<Count>(chain.top()) + 1 - own.station.servers, 0);
    Cohort cohort = Cohort::with_waits(own.station, static_cast<std::size_t>(places));
    chain.run(shares, own.length, effort_, nullptr, &cohort);
    follow(cohort, place, 0, infinity);
    return own.fates.emplace(cohort.fates());
  }

  Fates fates_within(std::size_t interval, double time) override {
    const std::size_t place = first_spell_[interval];
    Spell& own = spells_[place];
    if (own.station.arrival == 0 || time == 0) return {};
    if (!own.within.contains(time)) own.within[time] = find_fates_within(place, time);
    return own.within[time];
  }

 private:
  [[nodiscard]] std::size_t after(std::size_t place) const { return (place + 1) % spells_.size(); }

  /// A profile that repeats is passed through until it ends as it began.
  void settle() {
    constexpr double unchanged = 1e-11;
    Chances shares{1};
    double draining = 0;
    for (bool is_settled = false; !is_settled;) {
      const Chances before = shares;
      const double draining_before = draining;
      for (std::size_t place = 0; place < in_pass_; ++place) pass_through(place, shares, draining);
      is_settled = !profile_.repeat || distance(shares, before) + std::abs(draining - draining_before) < unchanged;
    }
  }

  void pass_through(std::size_t place, Chances& shares, double& draining) {
    Spell& own = spells_[place];
    const NumberPresent chain(own.station, shares, own.length);
    own.at_start = shares;
    own.late_from = own.station.arrival > 0 ? std::max(own.length - usual_wait_, 0.0) : own.length;
    std::vector<double> times;
    chain.run(shares, own.late_from, effort_, &times);
    own.at_late = shares;
    own.times_to_late = times;
    chain.run(shares, own.length - own.late_from, effort_, &times);
    own.areas = areas_of(own.station, times);
    own.areas.overtime = -draining * std::expm1(-own.station.service * own.length) / own.station.service;
    draining *= std::exp(-own.station.service * own.length);
    draining += end_shifts(shares, own.station.servers, spells_[after(place)].station.servers);
  }

  /// Runs the cohort for a time, from so long before the end of a spell.
  void follow(Cohort& cohort, std::size_t place, double before_end, double time) {
    for (double part = before_end; !cohort.is_gone(); part = spells_[place].length) {
      cohort.run(std::min(part, time), effort_);
      if (part > time || part == infinity) return;
      time -= part;
      place = after(place);
      cohort.change_servers(spells_[place].station.servers);
    }
  }

  /// The changes of shift in a time after the end of a spell.
  struct Changes {
    /// After that end.
    std::vector<double> times;
    Count most_servers = 0;
    Count joining = 0;
  };

  [[nodiscard]] Changes changes_after(std::size_t place, double time) {
    Changes changes{{}, spells_[place].station.servers};
    for (double reached = 0; reached < time;) {
      effort_.spend(10);
      const Count before = spells_[place].station.servers;
      place = after(place);
      const Count servers = spells_[place].station.servers;
      if (servers != before) changes.times.push_back(reached);
      changes.most_servers = std::max(changes.most_servers, servers);
      changes.joining += std::max<Count>(servers - before, 0);
      reached += spells_[place].length;
    }
    return changes;
  }

  /// Those who come early enough see no change of shift in their time, and are followed together. For the rest, the
  /// fates are a smooth function of the arrival time, except where their time ends at a change, and are integrated.
  Fates find_fates_within(std::size_t place, double time) {
    const Spell& own = spells_[place];
    const Changes changes = changes_after(place, time);
    std::vector<double> edges;
    for (const double change : changes.times) edges.push_back(std::clamp(own.length + change - time, 0.0, own.length));
    edges.push_back(own.length);

    const NumberPresent chain(own.station, own.at_start, own.length);
    const bool starts_late = edges.front() >= own.late_from;
    Chances shares = starts_late ? own.at_late : own.at_start;
    std::vector<double> times = starts_late ? own.times_to_late : std::vector<double>{};
    chain.run(shares, edges.front() - (starts_late ? own.late_from : 0), effort_, &times);
    Fates fates = exact::fates_within(own.station, times, time, effort_);

    const double fastest = std::max(chain.rate(), own.station.service * static_cast<double>(changes.most_servers));
    double reached = edges.front();
    for (const auto& [arrival, weight] : quadrature(edges, fastest)) {
      chain.run(shares, arrival - std::exchange(reached, arrival), effort_, nullptr);
      Cohort cohort(own.station, mapped(shares, [weight = weight](double share) { return share * weight; }));
      cohort.drop_out_of_reach(time, changes.most_servers, changes.joining);
      follow(cohort, place, own.length - arrival, time);
      fates += cohort.fates();
    }
    return fates;
  }

  /// Ascending times, with their weights. Gauss's rule is good to some nine digits over so many ticks of the clock.
  std::vector<std::pair<double, double>> quadrature(const std::vector<double>& edges, double rate) {
    constexpr double ticks_in_panel = 60;
    std::vector<std::pair<double, double>> points;
    for (std::size_t k = 0; k + 1 < edges.size(); ++k) {
      const double panels = std::ceil((edges[k + 1] - edges[k]) * rate / ticks_in_panel);
      effort_.spend(1e4 * panels);
      const double width = (edges[k + 1] - edges[k]) / panels;
      for (Count panel = 0; static_cast<double>(panel) < panels; ++panel) {
        for (const auto& [at, weight] : gauss_rule())
          points.emplace_back(edges[k] + (static_cast<double>(panel) + at) * width, weight * width);
      }
    }
    std::ranges::sort(points);
    return points;
  }

  const Profile& profile_;
  double usual_wait_;
  Effort effort_;
  std::vector<Spell> spells_;
  /// How many of them make one pass through the profile.
  std::size_t in_pass_ = 0;
  /// For each interval: its open part, or all of it if it is closed.
  std::vector<std::size_t> first_spell_;
};

}  // namespace

std::unique_ptr<IntervalSolver> solve_carried_over(const System& system, double usual_wait, Effort effort) {
  return std::make_unique<CarriedOver>(system, usual_wait, effort);
}

}  // namespace nstar::core::exact
