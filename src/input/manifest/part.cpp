#include "input/manifest/part.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/path.hpp"

namespace nstar::core::kube {
namespace {

Part child_of(const Part& parent, const Member* member, std::string_view step, std::string name) {
  Part child{nullptr, parent.address, std::move(name), parent.place};
  child.address.emplace_back(step);
  if (member != nullptr) {
    child.value = member->value;
    child.place = (member->key ? member->key : member->value)->place;
  }
  return child;
}

void require_kind(const Part& part, Value::Kind kind, std::string_view shape) {
  if (!part || part.value->kind == kind) return;
  if (part.value->text.find("{{") != nowhere) refuse_template(part.place);
  part.fail(fmt::format("must be {}; check its indentation", shape));
}

}  // namespace

Part Part::operator[](std::string_view key) const {
  require_kind(*this, Value::Kind::map, "a map of key: value");
  return child_of(*this, value ? find_member(*value, key) : nullptr, key, join_path(name, key));
}

Part Part::at(std::string_view key) const {
  Part child = (*this)[key];
  if (!child) child.fail("is missing; add it");
  return child;
}

std::vector<Part> Part::items() const {
  require_kind(*this, Value::Kind::list, "a list");
  std::vector<Part> all;
  for (std::size_t i = 0; value && i < value->members.size(); ++i) {
    all.push_back(child_of(*this, &value->members[i], std::to_string(i), fmt::format("{}[{}]", name, i)));
  }
  return all;
}

std::vector<Part> Part::entries() const {
  require_kind(*this, Value::Kind::map, "a map of key: value");
  std::vector<Part> all;
  if (!value) return all;
  for (const Member& member : value->members) {
    const std::string& step = member.key->text;
    if (step != "<<") all.push_back(child_of(*this, &member, step, join_path(name, step)));
  }
  return all;
}

std::string Part::text() const {
  require_kind(*this, Value::Kind::scalar, "a single value");
  if (value && value->text.find("{{") != nowhere) refuse_template(place);
  return value ? value->text : "";
}

bool Part::flag(bool if_absent) const {
  if (text().empty()) return if_absent;
  if (has_word({"true", "t", "1"}, text())) return true;
  if (has_word({"false", "f", "0"}, text())) return false;
  fail(fmt::format("is {}; write true or false", in_quotes(text())));
}

void Part::fail(std::string_view message) const { place.fail(fmt::format("{} {}", name, message)); }

void Part::refuse_unmodelled(std::string_view advice) const {
  const bool is_scalar = value && value->kind == Value::Kind::scalar;
  fail(fmt::format("{}is not modelled; {}", is_scalar ? fmt::format("is {}, which ", in_quotes(text())) : "", advice));
}

void Part::allow_only(std::string_view modelled) const {
  const bool is_allowed = text().empty() || (modelled == "false" ? !flag() : text() == modelled);
  if (!is_allowed) refuse_unmodelled(fmt::format("only {} is", modelled));
}

void Part::allow_keys(std::string_view known) const {
  const Words keys = split_words(known, ' ');
  for (const Part& entry : entries()) {
    if (entry && std::ranges::count(keys, entry.key()) == 0) entry.refuse_key(keys);
  }
}

void Part::refuse_key(const Words& known) const {
  fail(fmt::format("is not modelled, and may change how replicas scale; {}", suggestion(key(), known)));
}

}  // namespace nstar::core::kube
