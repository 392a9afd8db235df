#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "fields/read_double.hpp"
#include "input/data/formats/header.hpp"
#include "input/data/formats/readers.hpp"

namespace nstar::core::input {
namespace {

/// Makes a row of each value that it is given. Lists inside a row are passed over.
class JsonRowWriter {
 public:
  JsonRowWriter(JsonText& json, TableBuilder& table) : json_(json), table_(table) {}

  void read_row() {
    const char first = json_.peek();
    const int line = json_.line();
    const bool is_first = !has_objects_.has_value();
    if (is_first) has_objects_ = first == '{';
    if (*has_objects_) {
      if (first != '{') json_.fail("an object such as {\"time\": 1}");
      table_.add_row(line);
      read_object();
      return;
    }
    if (first == '{') json_.fail("a list or a value, as in the rows above");
    read_cells();
    if (is_first) {
      const bool is_header = cells_.size() > 1 && std::ranges::all_of(cells_, is_name);
      table_.start_rows({line, is_header ? cells_ : std::vector<std::string>(), is_header, 0, '.'});
      if (is_header) return;
    }
    table_.add_row(line, {cells_.begin(), cells_.end()});
  }

 private:
  static bool is_name(const std::string& cell) {
    return !cell.empty() && !is_value_cell(cell) && cell.find(':') == std::string::npos &&
           (cell[0] < '0' || cell[0] > '9');
  }

  void read_cells() {
    cells_.clear();
    const auto read_cell = [this] {
      if (static_cast<Count>(cells_.size()) == limits::data_columns) json_.fail("a row of at most 16,384 cells");
      if (json_.at_scalar()) {
        cells_.emplace_back(json_.read_scalar());
      } else {
        json_.skip_value();
        cells_.emplace_back();
      }
    };
    if (json_.peek() == '[') return json_.for_each_item(read_cell);
    read_cell();
  }

  void read_object() {
    const std::size_t outer = path_.size();
    json_.for_each_key([&](const std::string& key) {
      // Every key inside an object repeats the path to it.
      constexpr std::size_t longest_path = 4000;
      if (outer > longest_path) return json_.skip_value();
      path_ += key;
      if (json_.peek() == '{') {
        path_ += '.';
        read_object();
      } else if (json_.peek() == '[') {
        if (!std::exchange(has_passed_list_, true)) {
          table_.hint(fmt::format("the list under {} was passed over; if it holds the rows, give its path as rows",
                                  in_quotes(path_)));
        }
        json_.skip_value();
      } else {
        store(json_.read_scalar());
      }
      path_.resize(outer);
    });
  }

  void store(std::string_view text) {
    // Most rows have the keys of the row before, in the same order.
    if (++column_ >= keys_.size()) column_ = 0;
    if (keys_.empty() || keys_[column_] != path_) {
      const std::optional<std::size_t> found = table_.column_for_key(path_);
      if (!found) return;
      column_ = *found;
      if (column_ == keys_.size()) keys_.push_back(path_);
    }
    table_.add_cell(column_, text);
  }

  JsonText& json_;
  TableBuilder& table_;
  /// Unknown before the first row.
  std::optional<bool> has_objects_;
  std::vector<std::string> cells_;
  std::string path_;
  std::vector<std::string> keys_;
  std::size_t column_ = 0;
  bool has_passed_list_ = false;
};

/// Goes to the list at a path, and notes in an outline what it passes on its way.
class ListFinder {
 public:
  ListFinder(JsonText& json, std::function<void()> read_item) : json_(json), read_item_(std::move(read_item)) {}

  /// A list on the way stands for each of its items, unless a number in the path picks one, counting from 0.
  void follow(std::string_view path, const std::string& behind) {
    if (json_.peek() == '[') {
      if (!path.empty()) return follow_items(path, behind);
      found = true;
      json_.for_each_item(read_item_);
    } else if (json_.peek() == '{') {
      json_.for_each_key([&](const std::string& key) {
        const std::string here = behind.empty() ? key : behind + '.' + key;
        const bool leads_on = !key.empty() && path.starts_with(key) && (path == key || path[key.size()] == '.');
        if (!leads_on) return passed.note(json_, here);
        follow(path.substr(std::min(key.size() + 1, path.size())), here);
      });
    } else {
      json_.skip_value();
    }
  }

  bool found = false;
  JsonOutline passed;

 private:
  void follow_items(std::string_view path, const std::string& behind) {
    const std::string_view step = path.substr(0, path.find('.'));
    std::size_t wanted = 0;
    const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), wanted);
    const bool picks_one = error == std::errc() && end == step.data() + step.size();
    std::size_t index = 0;
    json_.for_each_item([&] {
      if (!picks_one) return follow(path, behind);
      if (index++ != wanted) return json_.skip_value();
      follow(path.substr(std::min(step.size() + 1, path.size())), fmt::format("{}.{}", behind, step));
    });
  }

  JsonText& json_;
  std::function<void()> read_item_;
};

/// The first value of a file, as far as the head of the file shows it.
struct FirstValue {
  JsonOutline outline;
  bool is_list = false;
  /// As a row of JSON Lines is.
  bool is_followed = false;
};

FirstValue look_at_first_value(LineReader& lines) {
  while (true) {
    FirstValue first;
    JsonText json(lines.text_so_far());
    first.is_list = json.peek() == '[';
    try {
      first.outline.note(json, "");
      first.is_followed = !json.at_end();
    } catch (const InputError&) {
      // Either the head ends here, or the fault comes up again.
      if (first.is_list) return first;
    }
    if (first.is_followed || !lines.extend_head()) return first;
  }
}

std::string listed_paths(const std::vector<const JsonOutline::List*>& lists, std::vector<std::string> paths = {}) {
  constexpr std::size_t most_listed = 20;
  for (const JsonOutline::List* list : lists) {
    if (paths.size() <= most_listed) paths.push_back(paths.size() < most_listed ? in_quotes(list->path) : "more");
  }
  return listed({paths.begin(), paths.end()}, "or");
}

[[noreturn]] void refuse_several_lists(const TableBuilder& table, std::string_view paths) {
  table.refuse_request(fmt::format("the rows could be in the list {}; say which with rows", paths));
}

/// Where the rows are if nobody says: the path of their list, or nothing if the values at the top are the rows.
std::optional<std::string> default_path(const FirstValue& first, const std::string& known_key,
                                        const TableBuilder& table) {
  const std::vector<const JsonOutline::List*> lists = first.outline.candidates();
  if (first.is_list) {
    const bool is_row = first.is_followed && !lists.empty() && lists[0]->items == JsonOutline::Items::values;
    return is_row ? std::nullopt : std::optional<std::string>("");
  }
  if (first.is_followed || lists.empty()) return {};
  // A file of JSON Lines may have just one line.
  const auto has_known_key = [&](const JsonOutline::List* list) {
    return std::ranges::any_of(list->keys, [&](const std::string& key) { return column_key(key) == known_key; });
  };
  if (!known_key.empty() && first.outline.has_scalar_like(known_key) && std::ranges::none_of(lists, has_known_key)) {
    return {};
  }
  if (lists.size() > 1 && lists[0]->items != JsonOutline::Items::none) refuse_several_lists(table, listed_paths(lists));
  return lists[0]->path;
}

/// Calls read() for each of the values that follow one another in the file.
void for_each_top_value(JsonText& json, const std::function<void()>& read) {
  while (!json.at_end()) {
    if (json.at_scalar()) json.fail("an object such as {\"time\": 1}");
    read();
    json.take(',');
  }
}

/// Reads a value, and returns whether all its bare words are JSON's.
bool has_only_json_words(JsonText& json, int& values) {
  bool is_valid = true;
  if (json.peek() == '[') {
    json.for_each_item([&] { is_valid = has_only_json_words(json, values) && is_valid; });
    return is_valid;
  }
  if (json.peek() == '{' || json.peek() == '"') {
    json.skip_value();
  } else {
    const std::string_view word = json.read_scalar();
    double number = 0;
    is_valid =
        word.empty() || word == "true" || word == "false" || read_double(word, number).ptr == word.data() + word.size();
  }
  values += is_valid ? 1 : 0;
  return is_valid;
}

}  // namespace

bool is_json(LineReader& lines) {
  while (JsonText(lines.text_so_far()).at_end() && lines.extend_head()) continue;
  JsonText start(lines.text_so_far());
  const bool is_list = start.peek() == '[';
  while (start.take('[')) continue;
  if (start.peek() == '{') return true;
  if (!is_list) return false;
  // A title or a timestamp may be in brackets too.
  JsonText json(lines.text_so_far());
  int values = 0;
  try {
    return has_only_json_words(json, values) && (json.at_end() || json.peek() == '[' || json.peek() == ',');
  } catch (const InputError&) {
    // A list that starts well is JSON, whether the head ends inside it or it has a fault further on.
    constexpr int telling_values = 3;
    return values >= telling_values;
  }
}

void read_json_rows(LineReader& lines, std::string_view path, const std::string& known_key, MonitoredSeries& series,
                    TableBuilder& table) {
  table.start_rows({.decimal_mark = '.'});
  const FirstValue first = look_at_first_value(lines);
  const bool is_given = !path.empty();
  // As jq and JSONPath write it.
  if (path.starts_with("$.")) path.remove_prefix(1);
  if (path.starts_with('.')) path.remove_prefix(1);
  if (path.ends_with("[]")) path.remove_suffix(2);

  const std::optional<std::string> reply_path = series.start_reply(first.outline, table);
  const bool is_reply = reply_path && (!is_given || path == *reply_path);
  const std::optional<std::string> list = is_reply   ? reply_path
                                          : is_given ? std::string(path)
                                                     : default_path(first, known_key, table);

  JsonText json(lines);
  JsonRowWriter writer(json, table);
  if (!list) return for_each_top_value(json, [&] { writer.read_row(); });
  ListFinder finder(json, [&] { is_reply ? series.read_item(json, table) : writer.read_row(); });
  for_each_top_value(json, [&] {
    if (list->empty() && json.peek() != '[') json.fail("a list, like the one before");
    finder.follow(*list, "");
  });

  const std::vector<const JsonOutline::List*> others = finder.passed.candidates();
  if (!finder.found) {
    table.refuse_request(fmt::format("there is no list at {}; {}", in_quotes(*list),
                                     others.empty() ? "remove rows" : "set rows to " + listed_paths(others)));
  }
  // A rival may lie past the head of the file.
  if (!is_given && !is_reply && !others.empty() && others[0]->items == JsonOutline::Items::objects) {
    refuse_several_lists(table, listed_paths(others, {in_quotes(*list)}));
  }
}

}  // namespace nstar::core::input
