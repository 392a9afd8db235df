#include "input/data_files.hpp"

#include <filesystem>

#include "model/field_table.hpp"

namespace nstar::input {

DataFiles::DataFiles(FileReader read_file, std::string directory)
    : read_file_(std::move(read_file)), directory_(std::move(directory)) {}

std::string DataFiles::resolve(const std::string& file) const {
  std::error_code ignored;  // with no working directory the path stays relative
  return (std::filesystem::current_path(ignored) / directory_ / file).string();
}

Column DataFiles::empirical_values(const DataSource& /*source*/, TimeUnit /*unit*/) {
  refuse("", "this version cannot read an empirical distribution from a file; list the times under values");
}

Column DataFiles::trace_gaps(const DataSource& /*source*/, TimeUnit /*unit*/) {
  refuse("", "this version cannot read a trace; list the gaps under type sequence");
}

Column DataFiles::service_times(const DataSource& /*trace*/,
                                const std::vector<std::pair<std::string, double>>& /*columns*/, TimeUnit /*unit*/) {
  refuse("", "this version cannot read service times from a trace; give a distribution");
}

Profile DataFiles::profile(const ProfileSource& /*source*/, double /*interval*/, TimeUnit /*unit*/) {
  refuse("", "this version cannot read a profile from a file; list its counts or rates");
}

}  // namespace nstar::input
