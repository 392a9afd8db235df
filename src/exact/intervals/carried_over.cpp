// A profile with exponential times, where each interval meets the queue that the one before has left. The number
// present is a birth-death chain whose rates change between intervals. Servers who go off shift busy finish their
// customers apart from it, and only their mean number is needed.
#include <cmath>
#include <map>

#include "exact/intervals/solver.hpp"
#include "exact/numerics.hpp"
#include "model/load.hpp"
#include "model/mapped.hpp"

namespace nstar::core::exact {
namespace {

double distance(const Chances& one, const Chances& other) {
  double sum = 0;
  for (std::size_t n = 0; n < std::max(one.size(), other.size()); ++n)
    sum += std::abs((n < one.size() ? one[n] : 0) - (n < other.size() ? other[n] : 0));
  return sum;
}

class CarriedOver final : public IntervalSolver {
 public:
  CarriedOver(const System& system, double usual_wait, SpellMemory& memory, Effort effort)
      : profile_(std::get<Profile>(system.arrivals)), usual_wait_(usual_wait), memory_(memory), effort_(effort) {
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
    // When the profile is over, the last shift that had any servers stays for whoever is left.
    if (!profile_.repeat) spells_.push_back({station_in(system, 0, last_shift), infinity});
    if (profile_.repeat) settle();
  }

  std::optional<Areas> areas(std::size_t interval) override {
    const std::size_t place = first_spell_[interval];
    Areas result = solved(place).areas;
    const double service = spells_[place].station.service;
    result.overtime = -draining_at(place) * std::expm1(-service * spells_[place].length) / service;
    return result;
  }

  Fates fates(std::size_t interval) override {
    const std::size_t place = first_spell_[interval];
    const Spell& spell = spells_[place];
    if (spell.station.arrival == 0) return {};
    if (fates_.contains(place)) return fates_[place];
    SolvedSpell& own = solved(place);
    if (!own.cohort) {
      Chances shares = own.at_start;
      const NumberPresent chain(spell.station, shares, spell.length);
      const Count places = std::max<Count>(static_cast<Count>(chain.top()) + 1 - spell.station.servers, 0);
      Cohort arriving = Cohort::with_waits(spell.station, static_cast<std::size_t>(places));
      chain.run(shares, spell.length, effort_, nullptr, &arriving);
      own.cohort = std::move(arriving);
    }
    Cohort cohort = *own.cohort;
    follow(cohort, place, 0, infinity);
    return fates_[place] = cohort.fates();
  }

  Fates fates_within(std::size_t interval, double time) override {
    const std::size_t place = first_spell_[interval];
    if (spells_[place].station.arrival == 0 || time == 0) return {};
    auto& known = solved(place).within;
    const std::pair key(time, changes_after(place, time));
    if (!known.contains(key)) known.emplace(key, find_fates_within(place, time, key.second));
    return known.at(key);
  }

 private:
  [[nodiscard]] std::size_t after(std::size_t place) const { return (place + 1) % spells_.size(); }

  /// The profile is solved only as far as it is asked for.
  SolvedSpell& solved(std::size_t place) {
    while (solved_.size() <= place) {
      const SolvedSpell* before = solved_.empty() ? last_pass_.get() : solved_.back().get();
      const Count servers = spells_[(solved_.size() + spells_.size() - 1) % spells_.size()].station.servers;
      solved_.push_back(memory_.solved(spells_[solved_.size()], before, servers, usual_wait_, effort_));
    }
    return *solved_[place];
  }

  /// The mean number of servers who are still finishing after their shift, as the spell begins.
  double draining_at(std::size_t place) {
    while (draining_.size() <= place) {
      const std::size_t last = draining_.size() - 1;
      const ErlangStation& station = spells_[last].station;
      draining_.push_back(draining_.back() * std::exp(-station.service * spells_[last].length) +
                          busy_leavers(solved(last).at_end, station.servers, spells_[after(last)].station.servers));
    }
    return draining_[place];
  }

  /// A profile that repeats is passed through until it ends as it began.
  void settle() {
    constexpr double unchanged = 1e-10;
    for (;;) {
      const double draining = draining_at(spells_.size());
      const double change = distance(solved_.back()->at_end, last_pass_ ? last_pass_->at_end : Chances{1});
      if (change + std::abs(draining - draining_.front()) / (1 + draining) < unchanged) return;
      effort_.spend(1e3 * static_cast<double>(spells_.size()));
      last_pass_ = solved_.back();
      solved_.clear();
      draining_ = {draining};
    }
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

  [[nodiscard]] ShiftChanges changes_after(std::size_t place, double time) {
    ShiftChanges changes;
    for (double reached = 0; reached < time; reached += spells_[place].length) {
      effort_.spend(10);
      const Count before = spells_[place].station.servers;
      place = after(place);
      if (spells_[place].station.servers != before) changes.emplace_back(reached, spells_[place].station.servers);
    }
    return changes;
  }

  /// Those who come early enough see no change of shift in their time, and are followed together. For the rest, the
  /// fates are a smooth function of the arrival time, except where their time ends at a change, and are integrated.
  Fates find_fates_within(std::size_t place, double time, const ShiftChanges& changes) {
    const ErlangStation& station = spells_[place].station;
    const double length = spells_[place].length;
    const SolvedSpell& own = solved(place);
    std::vector<double> edges;
    Count most_servers = station.servers;
    Count joining = 0;
    for (Count before = station.servers; const auto& [at, servers] : changes) {
      edges.push_back(std::clamp(length + at - time, 0.0, length));
      most_servers = std::max(most_servers, servers);
      joining += std::max<Count>(servers - std::exchange(before, servers), 0);
    }
    edges.push_back(length);

    const NumberPresent chain(station, own.at_start, length);
    const bool starts_late = edges.front() >= own.late_from;
    Chances shares = starts_late ? own.at_late : own.at_start;
    std::vector<double> times = starts_late ? own.times_to_late : std::vector<double>{};
    chain.run(shares, edges.front() - (starts_late ? own.late_from : 0), effort_, &times);
    Fates fates = exact::fates_within(station, times, time, effort_);

    const double fastest = std::max(chain.rate(), station.service * static_cast<double>(most_servers));
    double reached = edges.front();
    for (const auto& [arrival, weight] : quadrature(edges, fastest)) {
      chain.run(shares, arrival - std::exchange(reached, arrival), effort_, nullptr);
      Cohort cohort(station, mapped(shares, [weight = weight](double share) { return share * weight; }));
      cohort.drop_out_of_reach(time, most_servers, joining);
      follow(cohort, place, length - arrival, time);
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
  SpellMemory& memory_;
  Effort effort_;
  std::vector<Spell> spells_;
  /// For each interval: its open part, or all of it if it is closed.
  std::vector<std::size_t> first_spell_;
  /// For each spell, as far as they are known.
  std::vector<std::shared_ptr<SolvedSpell>> solved_;
  std::vector<double> draining_{0};
  std::map<std::size_t, Fates> fates_;
  /// Under a profile that repeats, the last spell of the pass before.
  std::shared_ptr<SolvedSpell> last_pass_;
};

}  // namespace

std::unique_ptr<IntervalSolver> solve_carried_over(const System& system, double usual_wait, SpellMemory& memory,
                                                   Effort effort) {
  return std::make_unique<CarriedOver>(system, usual_wait, memory, effort);
}

}  // namespace nstar::core::exact
