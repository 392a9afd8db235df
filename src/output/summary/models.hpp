// Classes, groups, batches and breakdowns, in words and tables.
#pragma once

#include "output/summary/rows.hpp"

namespace nstar::core {

/// What the system has of these.
std::vector<std::string> model_sentences(const Scenario& scenario);

/// Only the figures of all customers.
Row without_classes(Row row);

/// The others, with a column for each class.
Table class_table(const Row& row, const Scenario& scenario);

}  // namespace nstar::core
