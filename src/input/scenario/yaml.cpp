#include "input/scenario/yaml.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/encoding.hpp"
#include "input/scenario/screening.hpp"

namespace nstar::core::input {
namespace {

constexpr std::string_view thousands_advice =
    "a comma in a number, as in 1,000, is ambiguous; write 1000 or 1_000, and a point for decimals";

/// Replaces `<<` by the entries of the maps that it names. A map's own keys, then earlier maps, take precedence.
void merge_keys(Node& map) {
  const auto is_merge = [](const Entry& entry) { return entry.key->text == "<<"; };
  std::vector<Entry> sources;
  for (const Entry& entry : map.entries) {
    if (!is_merge(entry)) continue;
    if (!sources.empty()) entry.key->place.fail("<< is given twice; merge several maps with <<: [*a, *b]");
    sources = entry.value->is_list() ? entry.value->entries : std::vector{entry};
    if (!std::all_of(sources.begin(), sources.end(), [](const Entry& source) { return source.value->is_map(); })) {
      entry.key->place.fail("<< merges maps only; give it an alias of a map, as in <<: *base");
    }
  }
  if (std::erase_if(map.entries, is_merge) == 0) return;
  std::set<std::string> taken;
  for (const Entry& entry : map.entries) taken.insert(normal_key(entry.key->text));
  for (const Entry& source : sources) {
    for (const Entry& entry : source.value->entries) {
      if (taken.insert(normal_key(entry.key->text)).second) map.entries.push_back(entry);
    }
  }
}

/// Builds nodes from the parser's events. yaml-cpp's own nodes would hide repeated keys and allow cycles.
class NodeBuilder : public YAML::EventHandler {
 public:
  NodeBuilder(std::string_view text, Place source, bool is_file)
      : text_(text), source_(std::move(source)), is_file_(is_file) {}

  [[nodiscard]] const NodePtr& root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (letter_at(mark) == ',') place(mark).fail("unexpected comma outside any brackets; remove it");
    if (std::exchange(started_, true)) {
      check_indentation(mark);
      place(mark).fail(
          "unexpected text starts a second document here; keep one scenario in a file, and check the "
          "indentation, brackets and any ---");
    }
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override {
    if (open_.empty()) return;
    check_indentation(mark);
    const Open& parent = open_.back();
    if (parent.node.is_list()) place(mark).fail("this item of the list is empty; give it a value, or remove it");
    if (!parent.key) place(mark).fail("a key is empty, or is the word null; name it, or put it in quotes");
    const std::string& key = parent.key->text;
    if (parent.flow && is_digit(key[0]) && !parent.node.entries.empty()) parent.key->place.fail(thousands_advice);
    parent.key->place.fail(fmt::format(
        "{} has an empty value; {}", in_quotes(key),
        key.find(':') != std::string::npos ? "put a space after the colon" : "give it one, or remove the key"));
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) {
      place(mark).fail("this alias is inside its own anchor, so the value would contain itself; write it out instead");
    }
    count(target->second.nodes, target->second.height, mark);
    attach(target->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    begin_node(mark, tag);
    if (valid_utf8_prefix(value) < value.size()) place(mark).fail("this text is not UTF-8; save the file as UTF-8");
    if (is_thousands_group(mark, value)) place(mark).fail(thousands_advice);
    const NodePtr scalar = make_scalar(value, place(mark));
    count(count_nodes(*scalar) - 1, 0, mark);
    attach({scalar, count_nodes(*scalar), 0}, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Node::Kind::list, mark, tag, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Node::Kind::map, mark, tag, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  [[noreturn]] void explain(const YAML::Exception& error) const {
    namespace messages = YAML::ErrorMsg;
    check_indentation(error.mark);
    if (error.msg == messages::EOF_IN_SCALAR) {
      place(last_mark_).fail("a quotation mark after this point is never closed; add the closing one");
    }
    if (!open_.empty() && (error.msg == messages::END_OF_MAP_FLOW || error.msg == messages::END_OF_SEQ_FLOW)) {
      open_.back().node.place.fail(fmt::format("the bracket that opens here is not closed; add the missing {} or comma",
                                               open_.back().node.is_map() ? '}' : ']'));
    }
    if (error.msg.starts_with(messages::UNKNOWN_ANCHOR)) {
      place(error.mark).fail("this alias names no anchor; define it earlier with &name, or put the text in quotes");
    }
    place(error.mark)
        .fail(fmt::format("not valid YAML ({}); check the indentation, colons and brackets, and put text that holds a "
                          "colon in quotes",
                          error.msg));
  }

 private:
  struct Built {
    NodePtr node;
    Count nodes = 0;
    Count height = 0;
  };
  struct Open {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    bool flow = false;
    Count nodes_before = 0;
    Count height = 1;
    NodePtr key = nullptr;
  };

  [[nodiscard]] std::size_t offset(const YAML::Mark& mark) const {
    return std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), text_.size());
  }
  [[nodiscard]] char letter_at(const YAML::Mark& mark) const {
    return offset(mark) < text_.size() ? text_[offset(mark)] : '\0';
  }
  [[nodiscard]] Place place(const YAML::Mark& mark) const {
    if (!is_file_) return source_;
    if (offset(mark) == text_.size()) return place_at(text_, text_.find_last_not_of('\n'), source_);
    return {source_.source, std::max(mark.line, 0) + 1, std::max(mark.column, 0) + 1};
  }

  /// The 000 of [1,000], or the 200 of [1,200, 950]. In [1,200] or [1,200,950] it is a second item.
  [[nodiscard]] bool is_thousands_group(const YAML::Mark& mark, const std::string& value) const {
    const std::size_t start = offset(mark);
    if (value.size() != 3 || !std::ranges::all_of(value, is_digit) || start < 2) return false;
    if (text_[start - 1] != ',' || !is_digit(text_[start - 2])) return false;
    const std::string_view before =
        std::string_view(text_).substr(0, text_.find_last_not_of("0123456789", start - 2) + 1);
    return value[0] == '0' || before.ends_with(", ") || text_.compare(start + 3, 2, ", ") == 0;
  }

  // Inside brackets, and so throughout JSON, a tab is mere space.
  void check_indentation(const YAML::Mark& mark) const {
    if (is_file_ && !open_.empty() && !open_.back().flow) screen_indentation(text_, offset(mark), source_);
  }

  void count(Count nodes, Count height, const YAML::Mark& mark) {
    nodes_ += nodes;
    if (nodes_ > limits::scenario_nodes) refuse_node_count(place(mark));
    if (static_cast<Count>(open_.size()) + height > limits::scenario_depth) refuse_depth(place(mark));
  }

  void begin_node(const YAML::Mark& mark, const std::string& tag) {
    if (nodes_ == 0 || mark.line != last_mark_.line) check_indentation(mark);
    last_mark_ = mark;
    constexpr std::string_view standard = "tag:yaml.org,2002:";
    const bool is_plain = tag.size() <= 1 ||
                          (tag.starts_with(standard) && has_word({"str", "int", "float", "bool", "seq", "map", "merge"},
                                                                 std::string_view(tag).substr(standard.size())));
    if (!is_plain) place(mark).fail(fmt::format("the tag {} means nothing here; remove it", in_quotes(tag)));
    count(1, 0, mark);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
            YAML::EmitterStyle::value style) {
    begin_node(mark, tag);
    count(0, 1, mark);
    const Place start = !open_.empty() && open_.back().key ? open_.back().key->place : place(mark);
    const bool flow = style == YAML::EmitterStyle::Flow || (!open_.empty() && open_.back().flow);
    open_.push_back({{kind, start}, anchor, flow, nodes_ - 1});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.node.is_map()) merge_keys(done.node);
    attach({std::make_shared<const Node>(std::move(done.node)), nodes_ - done.nodes_before, done.height}, done.anchor);
  }

  void attach(const Built& built, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = built;
    if (open_.empty()) {
      root_ = built.node;
      return;
    }
    Open& parent = open_.back();
    parent.height = std::max(parent.height, built.height + 1);
    if (parent.node.is_list() || parent.key) {
      parent.node.entries.push_back({std::exchange(parent.key, nullptr), built.node});
    } else if (built.node->is_scalar()) {
      parent.key = built.node;
    } else {
      built.node->place.fail("a list or map stands where a key should; write key: value, and check the brackets");
    }
  }

  std::string_view text_;
  Place source_;
  bool is_file_;
  bool started_ = false;
  Count nodes_ = 0;
  YAML::Mark last_mark_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Built> anchors_;
  NodePtr root_;
};

NodePtr build_nodes(const std::string& text, const Place& source, bool is_file) {
  NodeBuilder builder(text, source, is_file);
  std::istringstream stream = stream_for_parser(text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    builder.explain(error);
  }
  return builder.root();
}

}  // namespace

NodePtr parse_file(std::string_view bytes, const Place& file) {
  if (static_cast<Count>(bytes.size()) > limits::scenario_bytes) {
    place_at("", 0, file)
        .fail(fmt::format("the file is larger than the limit of {} MB for a scenario; move data to a file of its own",
                          limits::scenario_bytes / 1'000'000));
  }
  const std::string text = join_escaped_surrogates(untab_idle_lines(decode_text(bytes, file)));
  screen_text(text, file);
  return build_nodes(text, file, true);
}

NodePtr parse_option_value(std::string_view text, const Place& option) {
  if (text.find_first_of("{[\"'") != 0) return make_scalar(std::string(text), option);
  screen_text(text, option);
  return build_nodes(decode_text(text, option), option, false);
}

}  // namespace nstar::core::input
