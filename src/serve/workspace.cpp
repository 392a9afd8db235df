#include "serve/workspace.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/encoding.hpp"

namespace nstar::core::serve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_bytes_uploaded = 1'000'000'000;
constexpr std::size_t most_loaded = 4;

std::string plainest(const std::string& path) { return fs::path(path).lexically_normal().string(); }

std::string as_page_text(const std::string& bytes, const std::string& file) {
  return input::decode_text(bytes, input::place_of(file));
}

/// A browser's text has bare line feeds and no byte order mark, whatever the file had.
std::string in_style_of(const std::string& model, const std::string& text) {
  std::string bytes = model.starts_with("\ufeff") ? "\ufeff" : "";
  if (model.find('\r') == std::string::npos) return bytes + text;
  for (const char letter : text) bytes += letter == '\n' ? std::string_view("\r\n") : std::string_view(&letter, 1);
  return bytes;
}

}  // namespace

Workspace::Workspace(const Setup& setup) : file_(setup.file), replace_file_(setup.replace_file) {
  if (!file_) return;
  const std::string bytes = served_bytes();
  if (*file_ == "-" || !fs::is_regular_file(*file_)) piped_ = bytes;
  allow_files_named_by(bytes);
}

std::string Workspace::served_bytes() const {
  if (!file_) throw InputError("nstar serve was given no file");
  try {
    return piped_ ? *piped_ : read_local_file(*file_, limits::scenario_bytes);
  } catch (const std::runtime_error& error) {
    throw InputError(fmt::format("{}: cannot read the scenario ({}); check the path", *file_, error.what()));
  }
}

void Workspace::allow_files_named_by(const std::string& bytes) {
  Host noting;
  noting.read_file = [this](const std::string& path, Count max_bytes) {
    std::string found = read_local_file(path, max_bytes);
    const std::scoped_lock lock(mutex_);
    if (max_bytes == list_matches) {
      listings_[plainest(path)] = found;
    } else {
      named_[plainest(path)] = path;
    }
    return found;
  };
  load_text_on(noting, bytes, *file_ == "-" ? "<stdin>" : *file_, directory(Home::Kind::file), {});
}

std::string Workspace::open_file() {
  const std::string bytes = served_bytes();
  try {
    allow_files_named_by(bytes);
  } catch (const nstar::InputError&) {
    // The file has been edited since the start. The page will load its text, and mark the fault.
  }
  return as_page_text(bytes, *file_);
}

// Once saved, the name of an upload would mean a file on the disk, and opening the scenario would make that readable.
void Workspace::require_no_uploads(const Home& home, const std::string& text) const {
  Host on_disk;
  on_disk.read_file = [this, &home](const std::string& path, Count max_bytes) {
    if (const std::scoped_lock lock(mutex_); max_bytes != list_matches && !named_.contains(plainest(path)))
      throw std::runtime_error("a saved scenario cannot use a file that was dropped on the page, so download it");
    return read(home, path, max_bytes);
  };
  load_text_on(on_disk, text, page_text_name, directory(Home::Kind::file), {});
}

void Workspace::save_file(const std::string& text, const std::string& was, const std::set<std::string>& replaced) {
  if (!can_save()) throw InputError("there is no file to save to; download the scenario instead");
  const Home home{Home::Kind::file, replaced};
  load(home, text);
  require_no_uploads(home, text);
  const std::scoped_lock lock(saving_);
  const std::string stored = served_bytes();
  if (as_page_text(stored, *file_) != was) {
    throw InputError(fmt::format(
        "{} has changed since this page opened it, so it was left as it is; download your scenario, or open the file "
        "again",
        *file_));
  }
  try {
    replace_file_(*file_, in_style_of(stored, text));
  } catch (const std::runtime_error& error) {
    throw InputError(fmt::format("cannot write {} ({}); download the scenario instead", *file_, error.what()));
  }
}

void Workspace::upload(const std::string& name, std::string_view bytes) {
  if (name.empty() || name == "." || name == ".." || name.find_first_of("/*") != std::string::npos)
    throw InputError(fmt::format("{} cannot be the name of an upload; use one with no / or *", in_quotes(name)));
  auto contents = std::make_shared<const std::string>(bytes);
  const std::scoped_lock lock(mutex_);
  std::size_t total = bytes.size();
  for (const auto& [other, held] : uploads_) total += other == name ? 0 : held->size();
  if (total > most_bytes_uploaded) {
    throw InputError(
        fmt::format("the uploads would be past the limit of {} MB in all; name the file in a scenario, and serve that",
                    most_bytes_uploaded / 1'000'000));
  }
  uploads_[name] = std::move(contents);
  ++changes_;
}

std::string Workspace::directory(Home::Kind kind) const {
  // The last two are on no disk.
  if (kind == Home::Kind::file) return (fs::current_path() / file_.value_or("-")).parent_path().string();
  return kind == Home::Kind::example ? "/examples" : "/uploads";
}

std::string Workspace::read(const Home& home, const std::string& path, Count max_bytes) const {
  const std::string plain = plainest(path);
  const std::string name = fs::path(plain).filename().string();
  const bool is_beside = plain == plainest(directory(home.kind) + '/' + name);
  std::unique_lock lock(mutex_);
  if (max_bytes == list_matches) {
    if (home.kind == Home::Kind::file && listings_.contains(plain)) return listings_.at(plain);
    throw std::runtime_error("the page may use only the patterns that the served scenario has");
  }
  const bool is_named = home.kind == Home::Kind::file && named_.contains(plain);
  const bool is_replaced = (is_named || is_beside) && home.replaced.contains(name) && uploads_.contains(name);
  if (is_named && !is_replaced) {
    // Through a symbolic link, another spelling of the path could lead elsewhere.
    const std::string as_named = named_.at(plain);
    lock.unlock();
    refuse_if_larger(as_named, limits::data_bytes);
    return read_local_file(as_named, max_bytes);
  }
  if (!is_replaced && is_beside && home.kind == Home::Kind::example && examples().contains(name))
    return examples().at(name);
  if (is_replaced || (is_beside && uploads_.contains(name))) {
    const std::shared_ptr<const std::string> contents = uploads_.at(name);
    lock.unlock();
    return *contents;
  }
  throw std::runtime_error("the page may read only the files that the served scenario names, and those dropped on it");
}

Host Workspace::host(const Home& home) const {
  Host confined;
  confined.read_file = [this, home](const std::string& path, Count max_bytes) { return read(home, path, max_bytes); };
  return confined;
}

std::string Workspace::stamp() const {
  const std::scoped_lock lock(mutex_);
  std::string text = std::to_string(changes_);
  for (const auto& [plain, path] : named_) {
    std::error_code gone;
    const auto written = static_cast<std::int64_t>(fs::last_write_time(path, gone).time_since_epoch().count());
    text += fmt::format(" {} {}", written, fs::file_size(path, gone));
  }
  return text;
}

nstar::Scenario Workspace::load(const Home& home, const std::string& text, std::string_view before) {
  const std::string now = stamp();
  const auto find_loaded = [&](std::string_view wanted) {
    return std::ranges::find_if(
        loaded_, [&](const Loaded& one) { return one.home == home && one.stamp == now && one.text == wanted; });
  };
  std::unique_lock lock(mutex_);
  if (const auto found = find_loaded(text); found != loaded_.end()) {
    std::rotate(loaded_.begin(), found, found + 1);
    return loaded_.front().scenario;
  }
  std::optional<nstar::Scenario> reader;
  if (const auto found = find_loaded(before); found != loaded_.end()) reader = found->reader;
  lock.unlock();
  nstar::Scenario scenario = reader ? load_on_data_of(*reader, text)
                                    : load_text_on(host(home), text, page_text_name, directory(home.kind), {});
  lock.lock();
  loaded_.push_front({home, text, now, scenario, reader.value_or(scenario)});
  if (loaded_.size() > most_loaded) loaded_.pop_back();
  return scenario;
}

}  // namespace nstar::core::serve
