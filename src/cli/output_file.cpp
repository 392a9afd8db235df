#include "cli/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <system_error>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "fields/keys.hpp"
#include "input/error.hpp"

namespace nstar::core {
namespace {

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

std::optional<OutputFile::Kind> kind_by_extension(const std::filesystem::path& path) {
  const Words extensions{".txt", ".json", ".csv", ".xlsx", ".html"};
  const std::string own = normal_key(path.extension().string());
  const auto found = std::ranges::find(extensions, own == ".htm" ? ".html" : own);
  if (found == extensions.end()) return {};
  return static_cast<OutputFile::Kind>(found - extensions.begin());
}

}  // namespace

OutputFile::OutputFile(std::string_view option, std::string path) : option_(option), given_(std::move(path)) {
  const bool is_report = option == "--report";
  if (given_.empty() || given_.front() == '-') {
    throw InputError(fmt::format("nstar: {0} needs the name of a file, as in {0} {1}", option,
                                 is_report ? "report.html" : "plan.xlsx"));
  }
  const std::optional<Kind> named = kind_by_extension(given_);
  if (!is_report && !named) {
    throw InputError(
        fmt::format("nstar: --output takes its format from the file's extension, which {} does not have; "
                    "use .txt, .json, .csv, .xlsx or .html",
                    given_));
  }
  kind_ = is_report ? Kind::report : *named;
}

void OutputFile::try_out() {
  namespace fs = std::filesystem;
  std::error_code error;
  target_ = fs::weakly_canonical(given_, error);
  if (error) fail(error.value());
  const fs::file_status status = fs::status(target_, error);
  if (fs::is_directory(status) || !target_.has_filename()) fail(EISDIR);
  if (fs::exists(status)) {
    const bool may_replace = kind_by_extension(target_) == kind_ || fs::is_empty(target_, error);
    if (!fs::is_regular_file(status) || !may_replace) {
      throw InputError(fmt::format("nstar: {} would replace {}, which is not {}; choose another name", option_, given_,
                                   kind_ == Kind::report ? "an HTML file" : "a file of that format"));
    }
    if (access(target_.c_str(), W_OK) != 0) fail(errno);
  }
  write_beside("\n", false);
}

void OutputFile::refuse_to_replace(const std::string& input) const {
  std::error_code absent;
  if (!std::filesystem::equivalent(given_, input, absent)) return;
  throw InputError(
      fmt::format("nstar: {} would replace {}, which this command reads; choose another name", option_, given_));
}

void OutputFile::save(std::string_view bytes) const { write_beside(bytes, true); }

void OutputFile::write_beside(std::string_view bytes, bool then_rename) const {
  if (const int cause = write_beside_file(target_, bytes, then_rename); cause != 0) fail(cause);
}

int write_beside_file(const std::filesystem::path& target, std::string_view bytes, bool then_rename) {
  const std::filesystem::path temporary = target.parent_path() / fmt::format(".nstar-{}.tmp", getpid());
  const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  // A file that was private stays so.
  if (struct stat earlier{}; stat(target.c_str(), &earlier) == 0) fchmod(descriptor, earlier.st_mode & 0777U);
  int cause = write_all(descriptor, bytes) && (!then_rename || fsync(descriptor) == 0) ? 0 : errno;
  if (close(descriptor) != 0 && cause == 0) cause = errno;
  if (cause == 0 && then_rename && rename(temporary.c_str(), target.c_str()) != 0) cause = errno;
  if (cause != 0 || !then_rename) unlink(temporary.c_str());
  return cause;
}

void OutputFile::fail(int cause) const {
  throw std::runtime_error(fmt::format("cannot write {}{}: {}; choose another path for {}",
                                       kind_ == Kind::report ? "the report " : "", given_,
                                       std::generic_category().message(cause), option_));
}

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:%@";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) return std::string(word);
  std::string text = "'";
  for (const char character : word) text += character == '\'' ? std::string("'\\''") : std::string(1, character);
  return text + "'";
}

std::string command_line(const Arguments& arguments) {
  std::string line = "nstar";
  for (const std::string& word : arguments.words) {
    line += ' ' + shell_word(word.size() > 1 && word.front() == '-' ? "./" + word : word);
  }
  for (const auto& [option, values] : arguments.options) {
    if (option == "--quiet" || option == "--threads") continue;
    const auto is_flag = [&wanted = option](const OptionInfo& one) { return one.name == wanted && one.value.empty(); };
    if (std::ranges::any_of(option_table(), is_flag)) {
      line += ' ' + option;
      continue;
    }
    for (const std::string& value : values) line += fmt::format(" {} {}", option, shell_word(value));
  }
  return line;
}

}  // namespace nstar::core
