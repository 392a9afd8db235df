#include "study/time_limit.hpp"

#include <fmt/format.h>

namespace nstar::core {

TimeLimit::TimeLimit(double seconds, std::function<bool()> is_asked)
    : seconds_(seconds), end_(Clock::now() + Seconds(seconds)), is_asked_(std::move(is_asked)) {}

bool TimeLimit::operator()() const {
  if (is_asked_ && is_asked_()) return true;
  if (Clock::now() < end_) return false;
  *has_struck_ = true;
  return true;
}

TimeLimit TimeLimit::part(double share) const {
  TimeLimit shorter = *this;
  const auto now = Clock::now();
  if (now < end_) shorter.end_ = now + share * (end_ - now);
  return shorter;
}

bool TimeLimit::has_struck() const {
  if (!is_asked_ || !is_asked_()) return *has_struck_;
  const TimeLimit* inner = within(is_asked_);
  return inner != nullptr && inner->has_struck();
}

std::string TimeLimit::reason() const {
  const TimeLimit* inner = within(is_asked_);
  if (inner != nullptr && inner->end_ < end_) return inner->reason();
  return fmt::format("the time limit of {:g} s was reached", seconds_);
}

void TimeLimit::explain(ResultBase& result) const {
  if (!result.interrupted || !has_struck()) return;
  result.timed_out = true;
  // Every such warning opens with this, though the name of a variant may be put before it.
  constexpr std::string_view opening = "interrupted: ";
  for (std::string& warning : result.warnings) {
    const std::size_t place = warning.rfind(opening);
    if (place != std::string::npos) warning.replace(place, opening.size(), reason() + ": ");
  }
}

}  // namespace nstar::core
