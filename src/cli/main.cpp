// The whole program, from its arguments to its exit status. Every failure is reported on standard error.
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <new>
#include <system_error>

#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/signals.hpp"
#include "cluster/launch.hpp"
#include "input/error.hpp"

namespace nstar::core {
namespace {

constexpr const char* out_of_memory = "nstar: out of memory; try fewer --threads, or fewer candidates\n";
constexpr const char* fewer_threads = "; the machine is short of memory or processes, so try fewer --threads\n";

/// oneTBB has no type of exception for this.
bool is_thread_failure(const std::exception& error) { return std::strstr(error.what(), "pthread_create") != nullptr; }

/// oneTBB's workers start further workers. If that fails, the exception is on a thread where no code of ours catches
/// it.
[[noreturn]] void end_on_uncaught_exception() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    std::fputs(out_of_memory, stderr);
    std::_Exit(static_cast<int>(ExitStatus::machine_fault));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "nstar: %s%s", printable(error.what()).c_str(),
                 is_thread_failure(error) ? fewer_threads : "\n");
    if (is_thread_failure(error)) std::_Exit(static_cast<int>(ExitStatus::machine_fault));
  }
  std::abort();
}

ExitStatus dispatch(Arguments arguments, std::ostream& out, Cluster* cluster) {
  if (cluster != nullptr) require_one_command(*cluster, arguments);
  std::vector<std::string>& words = arguments.words;
  if (arguments.has("--version")) {
    out << "nstar " << version() << '\n';
    return ExitStatus::done;
  }
  const bool help_as_command = !words.empty() && words.front() == "help";
  if (help_as_command) words.erase(words.begin());
  const bool wants_help = help_as_command || arguments.has("--help");
  if (words.empty()) {
    write_help(wants_help ? out : std::cerr);
    return wants_help ? ExitStatus::done : ExitStatus::bad_input;
  }
  const Command& command = find_command(words.front());
  if (wants_help) {
    write_help(out, command);
    return ExitStatus::done;
  }
  check_usage(command, arguments);
  Session session(std::move(arguments), out, cluster);
  return command.run(session);
}

/// Whether the answer is built into the program, so that there is neither work nor a file to share; or is a page, which
/// one process serves.
bool needs_no_job(int argc, const char* const* argv) {
  try {
    const Arguments arguments = split_arguments(argc, argv, option_table());
    return arguments.has("--version") || arguments.has("--help") || arguments.words.empty() ||
           arguments.words.front() == "help" || arguments.words.front() == "example" ||
           arguments.words.front() == "serve";
  } catch (const InputError&) {
    return false;  // the fault may be this rank's alone, and the others must hear of it
  }
}

ExitStatus run_and_report(int argc, const char* const* argv, Cluster* cluster) {
  // A stream of our own over standard output, so that the first failed write ends the run.
  std::ostream out(std::cout.rdbuf());
  try {
    out.exceptions(std::ios::badbit);
    const ExitStatus status = dispatch(split_arguments(argc, argv, option_table()), out, cluster);
    out.flush();
    return status;
  } catch (const InputError& error) {  // in the command line
    std::cerr << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const nstar::InputError& error) {  // from the library
    std::cerr << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const std::bad_alloc&) {
    std::cerr << out_of_memory;
  } catch (const std::exception& error) {
    const int cause = errno;
    if (!out.bad()) {
      std::cerr << "nstar: " << printable(error.what()) << (is_thread_failure(error) ? fewer_threads : "\n");
    } else if (cause != EPIPE) {  // a reader such as `head` that has seen enough needs no telling
      std::cerr << "nstar: cannot write the result: " << std::generic_category().message(cause) << '\n';
    }
  }
  return ExitStatus::machine_fault;
}

}  // namespace
}  // namespace nstar::core

int main(int argc, char** argv) {
  using namespace nstar::core;
  install_signal_handlers();
  std::set_terminate(end_on_uncaught_exception);
  if (needs_no_job(argc, argv)) {
    // These do not join an MPI job. Joining could fail in a shell that has only inherited a launcher's variables, and a
    // launched script may join just once, which it should keep for its study.
    return static_cast<int>(is_later_rank_of(argv[0]) ? ExitStatus::done : run_and_report(argc, argv, nullptr));
  }
  return static_cast<int>(run_in_job([&](Cluster* cluster) { return run_and_report(argc, argv, cluster); }));
}
