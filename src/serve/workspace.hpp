// The files that the page's scenarios may read, and the one that it may write.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "api/host.hpp"
#include "serve/serve.hpp"

namespace nstar::core::serve {

/// Where a scenario came from. Each has files of its own, so that two which share a name are never confused. Uploads
/// fill in for names that the first two lack.
struct Home {
  enum class Kind { file, example, upload };
  Kind kind = Kind::file;
  /// The uploads that stand in for its own files of their names.
  std::set<std::string> replaced = {};
  bool operator==(const Home&) const = default;
};

/// What errors call the text that the page sends.
inline constexpr const char* page_text_name = "scenario";

/// Any thread may call it. Its functions throw an InputError of either kind.
class Workspace {
 public:
  /// Refuses a served file that is not a valid scenario.
  explicit Workspace(const Setup& setup);

  [[nodiscard]] bool can_save() const { return file_ && !piped_; }

  /// The served file as it now is. The files that it names become readable.
  std::string open_file();

  /// Replaces the served file, if it still holds `was` and the text is a valid scenario that needs no upload.
  void save_file(const std::string& text, const std::string& was, const std::set<std::string>& replaced);

  void upload(const std::string& name, std::string_view bytes);

  /// It changes whenever a file that can be read does.
  [[nodiscard]] std::string stamp() const;

  /// Where only settings have been changed, `before` is the text without them, and its data are not read again.
  nstar::Scenario load(const Home& home, const std::string& text, std::string_view before = {});

  [[nodiscard]] Host host(const Home& home) const;
  [[nodiscard]] std::string directory(Home::Kind kind) const;

 private:
  struct Loaded {
    Home home;
    std::string text;
    std::string stamp;
    nstar::Scenario scenario;
    /// The one that read its files. Each change starts from that, or what is worked out from them would pile up.
    nstar::Scenario reader;
  };

  [[nodiscard]] std::string read(const Home& home, const std::string& path, Count max_bytes) const;
  [[nodiscard]] std::string served_bytes() const;
  /// Loads the served file, and notes all that this reads.
  void allow_files_named_by(const std::string& bytes);
  void require_no_uploads(const Home& home, const std::string& text) const;

  const std::optional<std::string> file_;
  const decltype(Setup::replace_file) replace_file_;
  /// The served scenario, if it came by a pipe and cannot be read again.
  std::optional<std::string> piped_;

  mutable std::mutex mutex_;
  /// Paths and patterns as the served file names them, by their plainest spelling.
  std::map<std::string, std::string> named_;
  std::map<std::string, std::string> listings_;
  std::map<std::string, std::shared_ptr<const std::string>> uploads_;
  std::size_t changes_ = 0;
  /// The latest first. A slider's move asks for one text several times, and a log is slow to read.
  std::deque<Loaded> loaded_;
  std::mutex saving_;
};

}  // namespace nstar::core::serve
