// The logs and tables that a scenario names.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "input/data/profile.hpp"
#include "input/data/times.hpp"
#include "input/files.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

/// One serves a scenario, its overrides and all its variants, which ask for the same data many times.
/// Times come back in `unit`, the scenario's. A ScenarioError is reported at the key that names the file; a fault
/// inside the file is an InputError with the file's own line.
class DataFiles {
 public:
  DataFiles(FileReader read_file, std::string directory);

  /// The absolute path of a file named in the scenario, so that a resolved scenario is valid in any directory.
  [[nodiscard]] std::string resolve(const std::string& file) const;

  /// Notes texts that may name columns. A file is read once, for all the columns that its scenario mentions.
  void expect(const Node& node);
  void expect(std::string_view text);

  /// In ascending order.
  Column empirical_values(const DataSource& source, TimeUnit unit);

  Column trace_gaps(const DataSource& source, TimeUnit unit);

  /// The sum of column * duration for each arrival of the trace, in the order of its gaps.
  Column service_times(const DataSource& trace, const std::vector<std::pair<std::string, double>>& columns,
                       TimeUnit unit);

  /// The caller applies the source's scale.
  Profile profile(const ProfileRequest& request);

 private:
  /// Answers by their question, for keys that have only ==.
  template <class Key, class Value>
  using Answers = std::vector<std::pair<Key, Value>>;
  using Question = std::pair<DataSource, TimeUnit>;

  /// With the cells of `main_column`, or with no name, of every column that could be meant.
  const DataTable& table(const std::string& file, const std::string& main_column);
  const OrderedArrivals& arrivals(const DataSource& source, TimeUnit unit);

  FileReader read_file_;
  std::string directory_;
  std::set<std::string> expected_keys_;
  /// Copies of this object share the tables that it has read.
  std::map<std::string, std::shared_ptr<const DataTable>> tables_;
  Answers<Question, Column> empiricals_;
  Answers<Question, OrderedArrivals> traces_;
  Answers<std::pair<Question, std::vector<std::pair<std::string, double>>>, Column> services_;
  Answers<ProfileRequest, Profile> profiles_;
};

}  // namespace nstar::core::input
