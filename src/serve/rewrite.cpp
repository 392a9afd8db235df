#include "serve/rewrite.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "input/scenario/yaml.hpp"
#include "model/path.hpp"
#include "output/manifest/edits.hpp"
#include "output/numbers.hpp"
#include "serve/workspace.hpp"

namespace nstar::core::serve {
namespace {

using input::Entry;
using input::Node;
using input::NodePtr;

input::Place start_of_text() { return {input::place_of(page_text_name).source, 1, 1}; }

std::string scalar_text(const std::string& text, bool is_json) {
  const auto is_plain = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || static_cast<unsigned char>(letter) >= 0x80 ||
           std::string_view(" ._+-/$%()").find(letter) != std::string_view::npos;
  };
  const bool is_number = nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false).is_number();
  const bool may_be_bare = !text.empty() && std::ranges::all_of(text, is_plain) && trimmed(text) == text &&
                           text.front() != '%' && text != "-" && !text.starts_with("- ") && !same_key(text, "null");
  return (is_json ? is_number : may_be_bare) ? text : nlohmann::json(text).dump();
}

std::string entry_text(const Entry& entry, bool is_json) {
  std::string value = flow_text(*entry.value, is_json);
  if (!entry.key) return value;
  return (is_json ? nlohmann::json(entry.key->text).dump() : scalar_text(entry.key->text, false)) + ": " + value;
}

/// The editor of manifests finds the place for a value, but writes only words and whole numbers. So it is given a
/// stand-in, which is then replaced.
class Rewriter {
 public:
  explicit Rewriter(const std::string& text) : file_(text, start_of_text()) {}

  [[nodiscard]] const std::string& text() const { return file_.text; }

  void change(const kube::Address& address, const NodePtr& old, const NodePtr& wanted) {
    if (are_alike(old, wanted)) return;
    if (old->is_map() && wanted->is_map()) return change_map(address, old, wanted);
    if (old->is_list() && wanted->is_list() && old->entries.size() == wanted->entries.size())
      return change_list(address, *old, *wanted);
    replace(address, wanted);
  }

 private:
  static constexpr const char* stand_in = "nstar_stand_in";

  static kube::Address within(kube::Address address, const std::string& step) {
    address.push_back(step);
    return address;
  }

  [[nodiscard]] const kube::Member& member_at(const kube::Address& address) const {
    const kube::Member* member = nullptr;
    for (const std::string& step : address) {
      member = kube::find_member(member != nullptr ? *member->value : *file_.root, step);
      if (member == nullptr) start_of_text().fail("the page cannot find this value in the text; edit it by hand");
    }
    return *member;
  }

  [[nodiscard]] const kube::Value& top() const { return *member_at({"0"}).value; }
  [[nodiscard]] bool is_json() const { return top().is_flow && text()[top().members.at(0).key->begin] == '"'; }

  void splice(std::size_t begin, std::size_t end, const std::string& written) {
    file_ = {std::string(text()).replace(begin, end - begin, written), file_.place};
  }

  void change_map(const kube::Address& address, const NodePtr& old, const NodePtr& wanted) {
    // Keys are added first, since a map that was left empty would be removed.
    for (const Entry& entry : wanted->entries) {
      if (const NodePtr before = value_under(old, entry.key->text)) {
        change(within(address, entry.key->text), before, entry.value);
      } else {
        add(address, entry);
      }
    }
    for (const Entry& entry : old->entries) {
      if (!value_under(wanted, entry.key->text)) file_ = kube::without_value(file_, within(address, entry.key->text));
    }
  }

  void change_list(const kube::Address& address, const Node& old, const Node& wanted) {
    const kube::Value& list = *member_at(address).value;
    const auto is_own_scalar = [](const kube::Member& item) {
      return item.value->kind == kube::Value::Kind::scalar && item.value->end != kube::nowhere;
    };
    const bool is_flat = !list.is_alias && std::ranges::all_of(list.members, is_own_scalar);
    // A forecast has thousands of numbers, too many to parse the text again after each.
    std::string edited = text();
    for (std::size_t i = old.entries.size(); i-- > 0;) {
      const NodePtr& item = wanted.entries[i].value;
      if (!is_flat) {
        change(within(address, std::to_string(i)), old.entries[i].value, item);
      } else if (!are_alike(old.entries[i].value, item)) {
        const kube::Value& written = *list.members[i].value;
        edited.replace(written.begin, written.end - written.begin, flow_text(*item, is_json()));
      }
    }
    if (is_flat) file_ = {std::move(edited), file_.place};
  }

  void replace(const kube::Address& address, const NodePtr& wanted) {
    if (member_at(address).value->end == kube::nowhere && !list_index(address.back())) {
      // A block has no end to replace up to. The stand-in keeps its map from being left empty.
      const kube::Address parent(address.begin(), address.end() - 1);
      file_ = kube::without_value(with_stand_in(within(parent, stand_in)), address);
      return fill_stand_in(parent, {input::make_scalar(address.back(), wanted->place), wanted});
    }
    file_ = with_stand_in(address);
    const kube::Value& value = *member_at(address).value;
    splice(value.begin, value.end, flow_text(*wanted, is_json()));
  }

  void add(const kube::Address& parent, const Entry& entry) {
    if (parent.size() == 1 && !top().is_flow && entry.value->is_map()) return append_section(entry);
    file_ = with_stand_in(within(parent, stand_in));
    fill_stand_in(parent, entry);
  }

  void append_section(const Entry& section) {
    const std::string indentation(static_cast<std::size_t>(top().members.at(0).key->place.column - 1), ' ');
    std::string lines = (text().ends_with('\n') ? "\n" : "\n\n") + indentation + section.key->text + ":\n";
    for (const Entry& entry : section.value->entries) lines += indentation + "  " + entry_text(entry, false) + '\n';
    splice(text().size(), text().size(), lines);
  }

  [[nodiscard]] kube::YamlFile with_stand_in(const kube::Address& address) const {
    return kube::with_value(file_, address, {std::string(stand_in)});
  }

  void fill_stand_in(const kube::Address& parent, const Entry& entry) {
    const kube::Member& member = member_at(within(parent, stand_in));
    splice(member.key->begin, member.value->end, entry_text(entry, is_json()));
  }

  kube::YamlFile file_;
};

}  // namespace

NodePtr document_of(const std::string& text) { return input::parse_file(text, start_of_text()); }

NodePtr value_under(const NodePtr& map, const std::string& key) {
  if (!map || !map->is_map()) return nullptr;
  const auto found = std::ranges::find_if(map->entries, [&](const Entry& entry) { return entry.key->text == key; });
  return found != map->entries.end() ? found->value : nullptr;
}

bool are_alike(const NodePtr& one, const NodePtr& other) {
  if (one == other || !one || !other) return one == other;
  if (one->kind != other->kind || one->text != other->text || one->entries.size() != other->entries.size())
    return false;
  for (std::size_t i = 0; i < one->entries.size(); ++i) {
    const Entry& entry = one->entries[i];
    if (!are_alike(entry.value, entry.key ? value_under(other, entry.key->text) : other->entries[i].value))
      return false;
  }
  return true;
}

std::string flow_text(const Node& node, bool is_json) {
  if (node.is_scalar()) return scalar_text(node.text, is_json);
  const std::string inner =
      joined(mapped(node.entries, [&](const Entry& entry) { return entry_text(entry, is_json); }), ", ");
  return node.is_map() ? '{' + inner + '}' : '[' + inner + ']';
}

std::string rewritten(const std::string& text, const NodePtr& wanted) {
  Rewriter rewriter(text);
  rewriter.change({"0"}, document_of(text), wanted);
  return rewriter.text();
}

}  // namespace nstar::core::serve
