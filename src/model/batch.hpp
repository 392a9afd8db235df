// Servers that take their customers in batches.
#pragma once

#include <optional>

#include "fields/field.hpp"

namespace nstar::core {

struct Batch {
  Count max = 1;
  std::optional<Count> min = {};
  std::optional<double> window = {};
  double per_customer = 0;
  bool operator==(const Batch&) const = default;

  /// How many must wait for a batch to start before its window is over.
  [[nodiscard]] Count fewest() const { return min.value_or(window ? max : 1); }

  static constexpr auto fields() {
    return std::tuple{
        Declared(&Batch::max, {.name = "max",
                               .rule = rules::threshold,
                               .description = "The most customers in one batch",
                               .is_required = true,
                               .label = "Largest batch",
                               .tuning = {Effect::delays}}),
        Declared(&Batch::min, {.name = "min",
                               .rule = rules::threshold,
                               .description = "A batch starts once this many are waiting",
                               .label = "Smallest batch",
                               .tuning = {Effect::delays}}),
        Declared(&Batch::window, {.name = "window",
                                  .rule = rules::duration,
                                  .description = "Or once the oldest has waited this long",
                                  .label = "Batch window",
                                  .tuning = {Effect::delays}}),
        Declared(&Batch::per_customer, {"per_customer", rules::duration, "What each customer adds to a batch's time"})};
  }
};

}  // namespace nstar::core
