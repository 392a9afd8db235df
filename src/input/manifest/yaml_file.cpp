#include "input/manifest/yaml_file.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include "fields/limits.hpp"
#include "input/encoding.hpp"
#include "input/scenario/map_reader.hpp"
#include "input/scenario/screening.hpp"
#include "model/path.hpp"

namespace nstar::core::kube {
namespace {

/// Where an anchor, an alias or a tag ends.
std::size_t name_end(std::string_view text, std::size_t offset) {
  return std::min(text.find_first_of(" \t\n,[]{}", offset), text.size());
}

std::size_t scalar_end(std::string_view text, std::size_t begin, const std::string& value) {
  const char quote = begin < text.size() ? text[begin] : '\0';
  if (quote != '"' && quote != '\'') return text.substr(begin).starts_with(value) ? begin + value.size() : nowhere;
  for (std::size_t i = begin + 1; i < text.size(); ++i) {
    if (quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''") {
      ++i;
    } else if (text[i] == quote) {
      return i + 1;
    }
  }
  return nowhere;
}

std::size_t bracket_end(std::string_view text, const Value& flow) {
  std::size_t offset = flow.members.empty() ? flow.begin + 1 : flow.members.back().value->end;
  offset = skip_blanks(text, offset);
  if (text.substr(offset, 1) == ",") offset = skip_blanks(text, offset + 1);
  return text.substr(offset, 1) == (flow.kind == Value::Kind::map ? "}" : "]") ? offset + 1 : nowhere;
}

/// A map's own keys, and then earlier maps, take precedence.
void add_merged_members(Value& map) {
  const Member* merge = find_member(map, "<<");
  if (merge == nullptr) return;
  std::set<std::string> taken;
  for (const Member& member : map.members) taken.insert(member.key->text);
  const std::vector<Member> sources =
      merge->value->kind == Value::Kind::list ? merge->value->members : std::vector{*merge};
  for (const Member& source : sources) {
    if (source.value->kind != Value::Kind::map) source.value->place.fail("<< merges maps only, as in <<: *base");
    for (const Member& member : source.value->members) {
      if (taken.insert(member.key->text).second) map.members.push_back({member.key, member.value, true});
    }
  }
}

/// Unlike a scenario, a manifest has several documents and empty values, and its keys are matched exactly.
class ValueBuilder : public YAML::EventHandler {
 public:
  ValueBuilder(std::string_view text, const Place& file) : text_(text), file_(file) {
    open_.push_back({{Value::Kind::list, {file.source, 1, 1}}});
  }

  [[nodiscard]] ValuePtr root() const { return std::make_shared<const Value>(open_.front().value); }

  [[nodiscard]] Place place(const YAML::Mark& mark) const {
    if (offset(mark) == text_.size()) return input::place_at(text_, text_.find_last_not_of('\n'), file_);
    return {file_.source, std::max(mark.line, 0) + 1, std::max(mark.column, 0) + 1};
  }
  [[nodiscard]] std::size_t offset(const YAML::Mark& mark) const {
    return std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), text_.size());
  }

  // yaml-cpp takes text that it cannot place for the start of another document.
  void OnDocumentStart(const YAML::Mark& mark) override {
    const std::string_view rest = text_.substr(offset(mark));
    const std::string_view since = text_.substr(last_offset_, offset(mark) - last_offset_);
    const bool is_marked = rest.starts_with("---") || rest.starts_with('{') || since.find("\n...") != nowhere;
    if (rest.starts_with(',') || (!open_.front().value.members.empty() && !is_marked)) {
      throw YAML::ParserException(mark, "this belongs to no document");
    }
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Value null{Value::Kind::null, place(mark), offset(mark), offset(mark)};
    // The mark of an empty value is that of whatever comes next.
    const ValuePtr& key = open_.back().key;
    const std::size_t colon = key ? skip_blanks(text_, key->end) : text_.size();
    if (text_.substr(colon, 1) == ":" && anchor == YAML::NullAnchor) {
      const std::size_t word = std::min(text_.find_first_not_of(' ', colon + 1), text_.size());
      const bool is_spelt =
          word == offset(mark) && has_word({"null", "~"}, text_.substr(word, name_end(text_, word) - word));
      null.start = null.begin = colon + 1;
      null.end = is_spelt ? name_end(text_, word) : colon + 1;
    }
    attach(std::move(null), anchor, count_++);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) place(mark).fail("this alias is inside its own anchor; write the value out instead");
    const auto& [original, count] = target->second;
    original->is_shared = true;
    Value alias = *original;
    alias.is_alias = true;
    alias.start = alias.begin = offset(mark);
    alias.end = name_end(text_, alias.begin);
    count_ += count;
    attach(std::move(alias), YAML::NullAnchor, count_);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    Value scalar = begun(Value::Kind::scalar, mark);
    scalar.text = text;
    scalar.end = scalar_end(text_, scalar.begin, text);
    // Every 100 bytes count as one more value, as each alias makes a copy.
    attach(std::move(scalar), anchor, std::exchange(count_, count_ + 1 + static_cast<Count>(text.size() / 100)));
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Value::Kind::list, mark, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Value::Kind::map, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Value value;
    YAML::anchor_t anchor = YAML::NullAnchor;
    Count count_before = 0;
    ValuePtr key = nullptr;
  };

  Value begun(Value::Kind kind, const YAML::Mark& mark) {
    last_offset_ = offset(mark);
    if (open_.size() > 1 && !open_.back().value.is_flow && mark.line != std::exchange(last_line_, mark.line)) {
      input::screen_indentation(text_, offset(mark), file_);
    }
    std::size_t begin = offset(mark);
    while (begin < text_.size() && (text_[begin] == '&' || text_[begin] == '!')) {
      begin = skip_blanks(text_, name_end(text_, begin));
    }
    return {kind, place(mark), offset(mark), begin};
  }

  void open(Value::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    Value value = begun(kind, mark);
    if (text_.substr(value.begin, 2) == "{{") refuse_template(value.place);
    value.is_flow = style == YAML::EmitterStyle::Flow || open_.back().value.is_flow;
    open_.push_back({std::move(value), anchor, count_++});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.value.is_flow) done.value.end = bracket_end(text_, done.value);
    if (done.value.kind == Value::Kind::map) add_merged_members(done.value);
    attach(std::move(done.value), done.anchor, done.count_before);
  }

  void attach(Value value, YAML::anchor_t anchor, Count count_before) {
    if (count_ > limits::scenario_nodes) {
      value.place.fail(
          fmt::format("the manifest is past the limit of {} values, with aliases expanded; give the "
                      "autoscaler a file of its own",
                      limits::scenario_nodes));
    }
    auto built = std::make_shared<Value>(std::move(value));
    if (anchor != YAML::NullAnchor) anchors_[anchor] = {built, count_ - count_before};
    Open& parent = open_.back();
    if (parent.value.kind == Value::Kind::list || parent.key) {
      parent.value.members.push_back({std::exchange(parent.key, nullptr), built});
    } else {
      parent.key = built;
    }
    if (open_.size() == 1) anchors_.clear();
  }

  std::string_view text_;
  Place file_;
  Count count_ = 0;
  std::size_t last_offset_ = 0;
  int last_line_ = -1;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::pair<std::shared_ptr<Value>, Count>> anchors_;
};

/// JSON writes an emoji as two escapes, which yaml-cpp refuses. No setting holds one, so others of the same length do.
std::string without_surrogates(std::string text) {
  for (std::size_t i = text.find("\\u"); i != nowhere && i + 6 <= text.size(); i = text.find("\\u", i + 2)) {
    const std::string lead = normal_key(text.substr(i + 2, 2));
    if (lead >= "d8" && lead <= "df") text[i + 2] = 'f';
  }
  return text;
}

/// The first {{ that is in no comment.
std::size_t find_template(std::string_view text) {
  for (std::size_t i = skip_blanks(text, 0); i < text.size(); i = skip_blanks(text, i + 1)) {
    if (text.substr(i, 2) == "{{") return i;
  }
  return nowhere;
}

}  // namespace

YamlFile::YamlFile(std::string stored, Place file)
    : bytes(std::move(stored)), text(input::decode_text(bytes, file)), place(std::move(file)) {
  input::screen_text(text, place);
  const std::string parsed = without_surrogates(input::untab_idle_lines(text));
  ValueBuilder builder(parsed, place);
  std::istringstream stream = input::stream_for_parser(parsed);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const std::size_t braces = find_template(text);
    if (braces < text.find('\n', builder.offset(error.mark))) refuse_template(input::place_at(text, braces, place));
    input::screen_indentation(parsed, builder.offset(error.mark), place);
    builder.place(error.mark)
        .fail(fmt::format("not valid YAML ({}); check the indentation, colons, quotes and brackets", error.msg));
  }
  root = builder.root();
}

const Member* find_member(const Value& value, std::string_view step) {
  if (value.kind == Value::Kind::list) {
    const std::size_t index = list_index(step).value_or(nowhere);
    return index < value.members.size() ? &value.members[index] : nullptr;
  }
  const Member* found = nullptr;
  for (const Member& member : value.members) {
    if (member.key->text != step) continue;
    if (found != nullptr) {
      input::refuse_repeat(*input::make_scalar(member.key->text, member.key->place),
                           *input::make_scalar(found->key->text, found->key->place));
    }
    found = &member;
  }
  return found;
}

std::size_t skip_blanks(std::string_view text, std::size_t offset) {
  offset = text.find_first_not_of(" \t\n", offset);
  while (offset != nowhere && text[offset] == '#') offset = text.find_first_not_of(" \t\n", text.find('\n', offset));
  return std::min(offset, text.size());
}

void refuse_template(const Place& place) {
  place.fail("this is a Helm template, and {{ }} has no value until it is rendered; give what `helm template` prints");
}

}  // namespace nstar::core::kube
