// The logs, tables and manifests that a scenario names.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "input/data/interval_values.hpp"
#include "input/data/timed_rows.hpp"
#include "input/files.hpp"
#include "model/scenario.hpp"

namespace nstar::core::kube {
struct Manifest;
}

namespace nstar::core::input {

/// One serves a scenario, its overrides and all its variants, which ask for the same data many times.
/// Times come back in `unit`, the scenario's. A ScenarioError is reported at the key that names the file; a fault
/// inside the file is an InputError with the file's own line.
class DataFiles {
 public:
  DataFiles(FileReader read_file, std::string directory, MemoryTables in_memory = {});

  /// Where to get what has not been read yet. The tables are added to those that it has.
  void read_through(FileReader read_file, const MemoryTables& in_memory);

  /// The absolute path of a file named in the scenario, so that a resolved scenario is valid in any directory.
  /// A table in memory keeps its name.
  [[nodiscard]] std::string resolve(const std::string& file) const;

  /// Notes texts that may name columns. A file is read once, for all the columns that its scenario mentions.
  void expect(const Node& node);
  void expect(std::string_view text);

  /// Its values ascend.
  Empirical empirical(const DataSource& source, TimeUnit unit);

  Trace trace(const DataSource& source, TimeUnit unit, std::optional<double> period);

  /// The service with its times, in the order of the trace's gaps. Where rows with no service are skipped, this takes
  /// them out of the trace too.
  ServiceTrace with_times(const ServiceTrace& service, Trace& trace, TimeUnit unit);

  /// The caller applies the source's scale.
  Profile profile(const ProfileRequest& request);

  /// For each interval of a profile that these files gave.
  ByInterval interval_values(const Profile& profile, TimeUnit unit, const ValueColumn& column);

  Rota rota(const DataSource& source, TimeUnit unit);

  /// The name is a file's, and may end with # and that of an object in it.
  std::shared_ptr<const kube::Manifest> manifest(const std::string& name);
  [[nodiscard]] bool is_in_manifest(const Place& place) const;

 private:
  /// Answers by their question, for keys that have only ==.
  template <class Key, class Value>
  using Answers = std::vector<std::pair<Key, Value>>;

  /// A source, and the columns in which its rows must have values.
  struct Question {
    DataSource source;
    TimeUnit unit;
    std::optional<double> period = {};
    std::vector<std::string> needed = {};
    bool operator==(const Question&) const = default;
  };
  struct Arrived {
    std::shared_ptr<const DataTable> table;  // which `rows` refers to
    Selection rows;
    OrderedArrivals ordered;
    std::shared_ptr<const DataSummary> summary;
  };

  /// With the cells of `main_column`, or with no name, of every column that could be meant. `keeps_names` adds those
  /// that say which series a row of counts is in.
  std::shared_ptr<const DataTable> table(const DataSource& source, const std::string& main_column,
                                         bool keeps_all = false, bool keeps_names = false);
  const DataTable& table_of(const ProfileSource& source);
  const Arrived& arrivals(const Question& question);

  FileReader read_file_;
  MemoryTables in_memory_;
  std::string directory_;
  std::set<std::string> expected_keys_;
  /// Copies of this object share the tables that it has read.
  std::map<TableSource, std::shared_ptr<const DataTable>> tables_;
  Answers<Question, Empirical> empiricals_;
  Answers<Question, Arrived> traces_;
  Answers<std::pair<Question, ServiceTrace>, ServiceTrace> services_;
  Answers<ProfileRequest, Profile> profiles_;
  Answers<Question, Rota> rotas_;
  Answers<std::string, std::shared_ptr<const kube::Manifest>> manifests_;
};

}  // namespace nstar::core::input
