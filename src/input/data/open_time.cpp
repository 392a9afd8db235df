#include "input/data/open_time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nstar::core::input {
namespace {

std::vector<Span> open_parts(const Span& span, const std::vector<Span>& open) {
  std::vector<Span> parts;
  for (auto spell = std::ranges::upper_bound(open, span.start, {}, &Span::end);
       spell != open.end() && spell->start < span.end; ++spell)
    parts.push_back({std::max(span.start, spell->start), std::min(span.end, spell->end)});
  return parts;
}

double total_of(const Observed& observed) {
  return observed.counts.empty() ? static_cast<double>(observed.times.size())
                                 : std::accumulate(observed.counts.begin(), observed.counts.end(), 0.0);
}

}  // namespace

std::vector<Span> open_spans(const Observed& observed, const OpeningHours& hours, WallClock clock, double at) {
  const double first = observed.spans.front().start;
  clock.start += std::llround(first - at);
  std::vector<Span> spans;
  RunClock(clock, std::llround(observed.spans.back().end - first)).for_each_spell(hours, [&](Moment from, Moment to) {
    spans.push_back({first + static_cast<double>(from), first + static_cast<double>(to)});
  });
  return spans;
}

bool is_within(const std::vector<Span>& spans, double time) {
  const auto next = std::ranges::upper_bound(spans, time, {}, &Span::end);
  return next != spans.end() && next->start <= time;
}

double keep_open_time(Observed& observed, const std::vector<Span>& open) {
  Observed kept;
  for (std::size_t i = 0; i < observed.spans.size(); ++i) {
    const Span& span = observed.spans[i];
    for (const Span& part : open_parts(span, open)) {
      kept.spans.push_back(part);
      if (observed.counts.empty()) continue;
      kept.times.push_back(part.start);
      kept.counts.push_back(observed.counts[i] * ((part.end - part.start) / (span.end - span.start)));
    }
  }
  if (observed.counts.empty()) {
    std::ranges::copy_if(observed.times, std::back_inserter(kept.times),
                         [&](double time) { return is_within(open, time); });
  }
  for (const Span& gap : observed.gaps) std::ranges::copy(open_parts(gap, open), std::back_inserter(kept.gaps));
  if (kept.times.empty()) refuse("", "no row of the file lies within arrivals.open; check the hours and the days");
  const double before = total_of(std::exchange(observed, std::move(kept)));
  return before > 0 ? 1 - total_of(observed) / before : 0;
}

}  // namespace nstar::core::input
