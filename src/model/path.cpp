#include "model/path.hpp"

#include <charconv>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fields/limits.hpp"

namespace nstar::core {
namespace {

/// It follows from other keys, so it is a path but no key of a scenario.
constexpr Field load_field{.name = load_path,
                           .rule = {.quantity = Quantity::share, .min_excluded = true},
                           .description = "Scales the arrivals to this load",
                           .label = "Load"};

/// Consumes the words of a path from left to right.
class PathParser {
 public:
  explicit PathParser(std::string_view text) : text_(text), words_(split_words(text, '.')) {}

  Path parse() {
    if (has_word(words_, "") || words_.size() > limits::scenario_depth) {
      refuse(text_, fmt::format("{} is not a path; write one such as policy.N", in_quotes(text_)));
    }
    while (!done()) step();
    return std::move(path_);
  }

 private:
  [[nodiscard]] bool done() const { return next_ == words_.size(); }

  void step() {
    path_.section = inside_;
    if (inside_ == Section::timing && path_.timing_depth == 0) path_.timing_depth = path_.steps.size();
    switch (inside_) {
      case Section::none:
        refuse(text_,
               fmt::format("{} has no part named {}; end the path before it", path_.text(), in_quotes(words_[next_])));
      case Section::constraints:
        return metric();
      case Section::search:
        return searched_path();
      case Section::variants:
        path_.steps.emplace_back(words_[next_++]);
        inside_ = Section::named;
        return;
      case Section::shifts:
      case Section::classes:
        path_.steps.emplace_back(words_[next_++]);
        inside_ = inside_ == Section::shifts ? Section::shift : Section::customer_class;
        return;
      case Section::named:
        path_.steps.push_back(take_until(words_.size()));
        return;
      default:
        return key();
    }
  }

  void key() {
    const std::string_view word = words_[next_++];
    const bool is_load = inside_ == Section::scenario && same_key(word, load_path);
    const Field* field = is_load ? &load_field : find_field(inside_, word);
    if (field == nullptr) {
      refuse(text_, fmt::format("unknown key {} in the path {}; {}", in_quotes(word), in_quotes(text_),
                                key_advice(inside_, word, field_names(inside_))));
    }
    path_.steps.emplace_back(field->name);
    path_.field = field;
    path_.rule = inside_ == Section::bounds && has_word({"min", "max"}, field->name) ? limit_ : field->rule;
    inside_ = field->contents;
    indices(*field);
  }

  void indices(const Field& field) {
    if (field.may_be_listed && !done() && list_index(words_[next_])) {
      path_.steps.push_back(std::to_string(*list_index(words_[next_++])));
      if (path_.section == Section::scenario) path_.rule = schedule_rule();
      inside_ = Section::none;
    }
    for (int depth = 0; depth < field.list_depth; ++depth) {
      if (done()) {
        path_.rule = {};
        return;
      }
      const auto index = list_index(words_[next_++]);
      if (!index) refuse(text_, fmt::format("only an index from 0 can follow {0}, as in {0}.0", path_.text()));
      path_.steps.push_back(std::to_string(*index));
    }
  }

  // The name of a metric may hold dots of its own: gold.wait_p99.9.
  void metric() {
    std::size_t end = next_ + 1;
    if (end < words_.size() && is_class_name(words_[next_]) && find_field(Section::bounds, words_[end]) == nullptr)
      ++end;
    if (end < words_.size() && list_index(words_[end])) ++end;
    const Metric found = find_metric(take_until(end));
    path_.steps.push_back(name(found));
    limit_ = limit_rule(found.kind);
    inside_ = Section::bounds;
  }

  // In search.policy.N.max the last key belongs to the range; in search.service.max it is the searched field.
  void searched_path() {
    if (same_key(words_[next_], "search")) refuse(text_, "search is in the path twice; remove one");
    std::size_t end = words_.size();
    if (end - next_ > 1 && find_field(Section::range, words_.back()) != nullptr) {
      if (is_numeric(parse_path(joined(end - 1)).rule)) --end;
    }
    path_.steps.push_back(parse_path(take_until(end)).text());
    inside_ = Section::range;
  }

  [[nodiscard]] std::string joined(std::size_t end) const {
    return fmt::format("{}", fmt::join(std::span(words_).subspan(next_, end - next_), "."));
  }

  std::string take_until(std::size_t end) {
    std::string words = joined(end);
    next_ = end;
    return words;
  }

  std::string_view text_;
  Words words_;
  std::size_t next_ = 0;
  Section inside_ = Section::scenario;
  ValueRule limit_;
  Path path_;
};

}  // namespace

std::string Path::text() const { return fmt::format("{}", fmt::join(steps, ".")); }

std::string Path::timing() const { return fmt::format("{}", fmt::join(std::span(steps).first(timing_depth), ".")); }

Path parse_path(std::string_view text) { return PathParser(text).parse(); }

std::string join_path(std::string_view parent, std::string_view step) {
  return parent.empty() ? std::string(step) : fmt::format("{}.{}", parent, step);
}

std::optional<std::size_t> list_index(std::string_view step) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), index);
  if (error != std::errc() || end != step.data() + step.size()) return {};
  return index;
}

std::string path_identity(Path path) {
  if (path.text() == load_path) return "arrivals.mean";
  std::string& key = path.steps.back();
  if (path.section == Section::timing && has_word({"rate", "value"}, key)) key = "mean";
  if (path.section == Section::timing && key == "sd") key = "cv";
  if (path.steps.size() > 1 && path.steps.front() == "classes") path.steps[1] = normal_key(path.steps[1]);
  return path.text();
}

bool is_in_lone_distribution(const Path& path) {
  return path.timing_depth > 0 && !has_word({"arrivals", "service"}, path.steps[path.timing_depth - 1]);
}

bool is_bilevel_path(std::string_view path) { return has_word({"policy.p", "policy.N1", "policy.N2"}, path); }

}  // namespace nstar::core
