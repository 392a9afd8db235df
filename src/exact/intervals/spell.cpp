#include "exact/intervals/spell.hpp"

namespace nstar::core::exact {

std::shared_ptr<SolvedSpell> SpellMemory::solved(const Spell& spell, const SolvedSpell* before, Count servers_before,
                                                 double usual_wait, Effort& effort) {
  constexpr std::size_t most_numbers = 10'000'000;  // 80 MB
  constexpr std::size_t numbers_in_entry = 100;
  const std::tuple key(before != nullptr ? before->history : 0, spell.station, spell.length, usual_wait);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;

  auto own = std::make_shared<SolvedSpell>();
  Chances shares = before != nullptr ? before->at_end : Chances{1};
  end_shifts(shares, servers_before, spell.station.servers);
  own->at_start = shares;
  own->late_from = spell.station.arrival > 0 ? std::max(spell.length - usual_wait, 0.0) : spell.length;
  const NumberPresent chain(spell.station, shares, spell.length);
  std::vector<double> times;
  chain.run(shares, own->late_from, effort, &times);
  own->at_late = shares;
  own->times_to_late = times;
  chain.run(shares, spell.length - own->late_from, effort, &times);
  own->areas = areas_of(spell.station, times);
  own->history = shares.size() > 1 ? ++histories_ : 0;
  own->at_end = std::move(shares);

  numbers_held_ += numbers_in_entry + own->at_start.size() + 2 * own->at_end.size() + times.size();
  if (numbers_held_ > most_numbers) {
    known_.clear();
    numbers_held_ = 0;
  }
  return known_[key] = std::move(own);
}

}  // namespace nstar::core::exact
