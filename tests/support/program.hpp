// Runs the built program as a user would. A test folder that includes this defines NSTAR_PROGRAM.
#pragma once

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace nstar::core::test {

struct Outcome {
  /// The exit status, or minus the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;
};

/// The program, running in the repository's root. Its streams are temporary files unless a descriptor is given.
class Program {
 public:
  /// `prepare` is called in the new process, to set its limits or its environment.
  explicit Program(std::vector<std::string> arguments, const std::string& input = "", int out = -1, int err = -1,
                   const std::function<void()>& prepare = {}) {
    if (!in_ || !out_ || !err_) throw std::runtime_error("cannot make a temporary file");
    if (std::fwrite(input.data(), 1, input.size(), in_.get()) != input.size()) throw std::runtime_error("cannot write");
    std::rewind(in_.get());
    arguments.insert(arguments.begin(), NSTAR_PROGRAM);
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments) argv.push_back(argument.data());
    argv.push_back(nullptr);
    pid_ = fork();
    if (pid_ < 0) throw std::runtime_error("cannot start the program");
    if (pid_ > 0) return;
    dup2(fileno(in_.get()), STDIN_FILENO);
    dup2(out < 0 ? fileno(out_.get()) : out, STDOUT_FILENO);
    dup2(err < 0 ? fileno(err_.get()) : err, STDERR_FILENO);
    if (prepare) prepare();
    if (chdir(NSTAR_SOURCE_DIR) == 0) execv(argv[0], argv.data());
    _exit(127);
  }
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() {
    if (pid_ <= 0) return;
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }

  void interrupt() const { kill(pid_, SIGINT); }

  [[nodiscard]] bool has_ended() const {
    siginfo_t info{};
    return waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  Outcome wait() {
    int status = 0;
    waitpid(pid_, &status, 0);
    pid_ = 0;
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), contents(out_), contents(err_)};
  }

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  using File = std::unique_ptr<std::FILE, Closer>;

  static std::string contents(const File& file) {
    std::rewind(file.get());
    std::string text;
    std::array<char, 4096> block{};
    while (const std::size_t size = std::fread(block.data(), 1, block.size(), file.get())) {
      text.append(block.data(), size);
    }
    return text;
  }

  File in_{std::tmpfile()};
  File out_{std::tmpfile()};
  File err_{std::tmpfile()};
  pid_t pid_ = 0;
};

inline void set_limit(decltype(RLIMIT_AS) resource, rlim_t most) {
  const rlimit limit{most, most};
  if (setrlimit(resource, &limit) != 0) _exit(126);
}

/// `input` is standard input, which the program reads when its file is "-".
inline Outcome run(const std::vector<std::string>& arguments, const std::string& input = "") {
  return Program(arguments, input).wait();
}

}  // namespace nstar::core::test
