#include "output/manifest/edits.hpp"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "input/encoding.hpp"
#include "model/path.hpp"
#include "output/manifest/layout.hpp"

namespace nstar::core::kube {
namespace {

/// New text for a stretch of the old.
struct Splice {
  std::size_t begin;
  std::size_t end;
  std::string text = {};
};

/// The splices must be in order.
YamlFile spliced(const YamlFile& file, const std::vector<Splice>& splices) {
  std::string bytes = file.bytes;
  for (auto splice = splices.rbegin(); splice != splices.rend(); ++splice) {
    bytes = input::replace_decoded(bytes, file.text, splice->begin, splice->end, splice->text);
  }
  return {std::move(bytes), file.place};
}

[[noreturn]] void refuse_shared(const Value& value, const Address& address) {
  const bool is_item = address.size() > 1 && list_index(address.back()).has_value();
  value.place.fail(
      fmt::format("{} has to change, but an anchor shares this value with another place; write it out in each",
                  address[address.size() - (is_item ? 2 : 1)]));
}

bool holds_shared(const Value& value) {
  const auto is_shared = [](const Member& member) { return !member.is_merged && holds_shared(*member.value); };
  return !value.is_alias && (value.is_shared || std::ranges::any_of(value.members, is_shared));
}

std::size_t end_of(const Value& value) {
  if (value.end == nowhere)
    value.place.fail("this value runs over several lines, so it cannot be changed; put it on one");
  return value.end;
}

std::span<const Member> own_members(const Value& value) {
  return {value.members.begin(), std::ranges::find(value.members, true, &Member::is_merged)};
}

/// The spaces and tabs that the offset's line starts with.
std::string indentation_at(const std::string& text, std::size_t offset) {
  const std::size_t first = line_start(text, offset);
  return text.substr(first, text.find_first_not_of(" \t", first) - first);
}

bool starts_line(const std::string& text, std::size_t offset) {
  return indentation_at(text, offset).size() == column_of(text, offset);
}

/// Where its key starts, or its dash.
std::size_t member_start(const std::string& text, const Value& parent, const Member& member) {
  if (member.key || parent.is_flow) return (member.key ? member.key : member.value)->start;
  std::size_t dash = text.rfind('-', member.value->start);
  while (dash > parent.begin && !starts_line(text, dash)) dash = text.rfind('-', dash - 1);
  return dash;
}

/// An offset on the last line of the value, unless that is of a text over several lines.
std::size_t last_known_offset(const Value& value) {
  if (value.end != nowhere) return value.end;
  return value.members.empty() ? value.start : last_known_offset(*own_members(value).back().value);
}

/// The end of the last line of a member of a block. The lines that are indented further belong to it.
std::size_t block_member_end(const std::string& text, const Value& parent, const Member& member) {
  const std::size_t column = column_of(text, member_start(text, parent, member));
  std::size_t end = line_end(text, last_known_offset(*member.value));
  for (std::size_t next = text.find_first_not_of(" \t\n", end); next != nowhere && column_of(text, next) > column;
       next = text.find_first_not_of(" \t\n", end)) {
    end = line_end(text, next);
  }
  return end;
}

Splice added_to_block(const std::string& text, const Layout& layout, const Value& parent, const std::string& key,
                      const Tree& value) {
  const std::span<const Member> members = own_members(parent);
  // A new key joins the plain settings, which usually come before the long sections.
  const auto is_plain = [](const Member& member) { return member.key && member.value->kind == Value::Kind::scalar; };
  const auto plain = std::find_if(members.rbegin(), members.rend(), is_plain);
  const Member& before = plain != members.rend() ? *plain : members.back();
  const std::size_t column = column_of(text, member_start(text, parent, before));
  const std::size_t end = block_member_end(text, parent, before);
  return {end, end,
          new_line(column) +
              (before.key ? layout.key(key) + layout.block_value(value, column) : layout.block_item(value, column))};
}

Splice added_to_flow(const std::string& text, const Layout& layout, const Value& parent, const std::string& key,
                     const Tree& value) {
  const std::string label = parent.kind == Value::Kind::map ? layout.key(key) + ' ' : "";
  if (parent.members.empty()) return {parent.begin + 1, parent.begin + 1, label + layout.flow_value(value, "", "")};
  const Member& last = own_members(parent).back();
  const std::size_t start = member_start(text, parent, last);
  if (!starts_line(text, start))
    return {end_of(*last.value), end_of(*last.value), ", " + label + layout.flow_value(value, "", "")};
  const std::string indentation = indentation_at(text, start);
  const std::string line = '\n' + indentation;
  const std::string step = indentation.substr(std::min(indentation_at(text, parent.begin).size(), indentation.size()));
  const std::string written = label + layout.flow_value(value, line, step);
  // Before the last key, no line needs a new comma.
  if (last.key) return {start, start, written + ',' + line};
  return {end_of(*last.value), end_of(*last.value), ',' + line + written};
}

/// For a key that has no value.
std::vector<Splice> filled(const std::string& text, const Layout& layout, const Value& parent, const Member& member,
                           const Tree& value) {
  const Value& null = *member.value;
  if (parent.is_flow) return {{null.begin, end_of(null), ' ' + layout.flow_value(value, "", "")}};
  const std::string written = layout.block_value(value, column_of(text, member.key->start));
  const std::size_t at = written.starts_with('\n') ? line_end(text, end_of(null)) : end_of(null);
  return {{null.begin, null.end}, {at, at, written}};
}

/// It keeps the old value's quotes, or its lack of them.
Splice replaced(const std::string& text, const Layout& layout, const Value& parent, const Value& old,
                const Tree& value) {
  const auto* string = std::get_if<std::string>(&value.value);
  std::string written = string != nullptr ? *string : layout.scalar(value);
  const char first = text[old.begin];
  const bool must_quote = layout.is_json ? written.find_first_not_of("0123456789.") != nowhere
                                         : parent.is_flow && written.find(',') != nowhere;
  if (first == '"' || first == '\'') {
    written = first + written + first;
  } else if (must_quote || old.is_alias) {
    written = layout.scalar(value);
  }
  return {old.begin, end_of(old), written};
}

Tree nested_under(std::span<const std::string> keys, Tree value) {
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) value = Tree{Tree::Map{{*key, std::move(value)}}};
  return value;
}

}  // namespace

YamlFile with_value(const YamlFile& file, const Address& address, const Tree& value) {
  const Layout layout(file, address);
  const Value* parent = file.root.get();
  for (std::span steps = address;; steps = steps.subspan(1)) {
    const Member* member = find_member(*parent, steps[0]);
    const bool is_last = steps.size() == 1;
    // A map's own key takes precedence over one that is merged into it.
    if (member == nullptr || (member->is_merged && is_last)) {
      const auto add = parent->is_flow ? added_to_flow : added_to_block;
      return spliced(file, {add(file.text, layout, *parent, steps[0], nested_under(steps.subspan(1), value))});
    }
    const Value& old = *member->value;
    if (member->is_merged || (old.is_shared && !(old.is_alias && is_last))) refuse_shared(old, address);
    if (old.kind == Value::Kind::null && !old.is_alias) {
      return spliced(file, filled(file.text, layout, *parent, *member, nested_under(steps.subspan(1), value)));
    }
    if (is_last) return spliced(file, {replaced(file.text, layout, *parent, old, value)});
    parent = &old;
  }
}

YamlFile without_value(const YamlFile& file, Address address) {
  const Value* parent = nullptr;
  const Member* member = nullptr;
  for (const std::string& step : address) {
    parent = member != nullptr ? member->value.get() : file.root.get();
    member = find_member(*parent, step);
    expects(member != nullptr, "the address of a value");
    if (parent->is_shared || member->is_merged) refuse_shared(*member->value, address);
  }
  if (holds_shared(*member->value)) refuse_shared(*member->value, address);
  const std::span<const Member> members = own_members(*parent);
  if (members.size() == 1) {
    address.pop_back();
    return without_value(file, std::move(address));
  }
  const std::string& text = file.text;
  const std::size_t start = member_start(text, *parent, *member);
  if (!parent->is_flow && starts_line(text, start)) {
    return spliced(file, {{line_start(text, start) - 1, block_member_end(text, *parent, *member)}});
  }
  if (member != &members.back()) return spliced(file, {{start, member_start(text, *parent, member[1])}});
  return spliced(file, {{end_of(*member[-1].value), end_of(*member->value)}});
}

}  // namespace nstar::core::kube
