// The result of `compare` on a terminal.
#include <ostream>

#include "output/compare.hpp"
#include "output/intervals.hpp"
#include "output/text/compare_summary.hpp"
#include "output/text/text.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const CompareResult& result) {
  write_title(out, result.scenario);
  for (const std::string& sentence : comparison_sentences(result)) write_paragraph(out, sentence);
  out << '\n';
  write_table(out, variant_overview(result));
  const std::vector<Metric> metrics = main_metrics_shown(result);
  for (const ComparedVariant& compared : std::span(result.variants).subspan(1)) {
    write_section(out, compared.variant.name, difference_table(result, compared, metrics));
  }
  for (const ComparedVariant& compared : result.variants) {
    write_section(out, compared.variant.name + ", by interval",
                  interval_table(compared.intervals, *compared.variant.scenario));
  }
  write_footer(out, result);
}

}  // namespace nstar::core
