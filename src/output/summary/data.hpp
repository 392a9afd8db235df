// What a result says of the files that it read.
#pragma once

#include <string>
#include <vector>

#include "model/data_read.hpp"
#include "output/write.hpp"

namespace nstar::core {

/// That of the scenario, or for `fit` that of the log.
std::vector<DataRead> data_read(const AnyResult& result);

/// One sentence; empty if no file was read.
std::string data_sentence(const std::vector<DataRead>& parts);

}  // namespace nstar::core
