#include "cli/job.hpp"

#include <iostream>
#include <sstream>

#include "cluster/archive.hpp"
#include "cluster/cluster.hpp"
#include "cluster/launch.hpp"
#include "fields/limits.hpp"
#include "input/error.hpp"

namespace nstar::core {
namespace {

/// Keeps what is written to a stream, while it lives.
class Capture {
 public:
  explicit Capture(std::ostream& stream) : stream_(stream), original_(stream.rdbuf(&kept_)) {}
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() { stream_.rdbuf(original_); }

  [[nodiscard]] std::string text() const { return kept_.str(); }

 private:
  std::ostream& stream_;
  std::stringbuf kept_;
  std::streambuf* original_;
};

int status_of(const std::function<ExitStatus(Cluster*)>& program, Cluster& cluster) {
  try {
    return static_cast<int>(program(&cluster));
  } catch (const JobEnded&) {
    return static_cast<int>(ExitStatus::machine_fault);
  }
}

ExitStatus lead(const std::function<ExitStatus(Cluster*)>& program, Cluster& cluster) {
  const int status = status_of(program, cluster);
  const Farewell ending = cluster.leave(status, "");
  if (ending.rank == 0) return static_cast<ExitStatus>(status);
  std::cerr << "rank " << ending.rank << ": "
            << (ending.message.empty() ? "nstar: stopped early; give every rank the same command\n" : ending.message);
  return ending.status == 0 ? ExitStatus::machine_fault : static_cast<ExitStatus>(ending.status);
}

ExitStatus follow(const std::function<ExitStatus(Cluster*)>& program, Cluster& cluster) {
  const Capture results(std::cout);
  const Capture messages(std::cerr);
  const int status = status_of(program, cluster);
  cluster.leave(status, messages.text());
  // A launcher that saw this rank fail would kill rank 0, which may still be writing the reason.
  return ExitStatus::done;
}

}  // namespace

ExitStatus run_in_job(const std::function<ExitStatus(Cluster*)>& program) {
  std::unique_ptr<Transport> transport;
  try {
    transport = join_launched_job();
  } catch (const std::runtime_error& error) {
    std::cerr << "nstar: " + printable(error.what()) + '\n';
    return ExitStatus::machine_fault;
  }
  if (!transport) return program(nullptr);
  Cluster cluster(std::move(transport));
  return cluster.rank() == 0 ? lead(program, cluster) : follow(program, cluster);
}

void require_one_command(Cluster& cluster, const Arguments& arguments) {
  // Ranks with other seeds or settings would mix their replications into one plausible, wrong result.
  std::vector<std::vector<std::string>> command{{version()}, arguments.words};
  for (const auto& [option, values] : arguments.options) {
    if (option != "--threads" && option != "--quiet") command.insert(command.end(), {{option}, values});
  }
  const std::vector<std::string> commands = cluster.exchange(pack(command));
  for (std::size_t rank = 1; rank < commands.size(); ++rank) {
    if (commands[rank] == commands.front()) continue;
    throw InputError("nstar: rank " + std::to_string(rank) +
                     " has another command or version than rank 0; the ranks share one study, so give all the same, "
                     "or start separate jobs. " +
                     find_launch().value().way_out());
  }
}

FileReader file_reader_for(Cluster* cluster) {
  if (cluster == nullptr) return read_local_file;
  return [cluster](const std::string& path, Count max_bytes) {
    return cluster->from_first_rank([&] {
      if (max_bytes == limits::data_bytes) refuse_if_larger(path, max_bytes);
      return read_local_file(path, max_bytes);
    });
  };
}

}  // namespace nstar::core
