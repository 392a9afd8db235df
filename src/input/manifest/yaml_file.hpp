// A file of Kubernetes objects, with the position of every value, so that one can be changed where it stands.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/scenario/node.hpp"

namespace nstar::core::kube {

using input::Place;

inline constexpr std::size_t nowhere = std::string::npos;

struct Value;
using ValuePtr = std::shared_ptr<const Value>;

/// In a list the key is null.
struct Member {
  ValuePtr key;
  ValuePtr value;
  /// Whether `<<` brought it from another map.
  bool is_merged = false;
};

struct Value {
  enum class Kind { null, scalar, list, map };
  Kind kind = Kind::null;
  Place place;
  /// Offsets in the file's text: `start` is before any anchor or tag, and `begin` after them. Only what has brackets
  /// or quotes, or stands on one line, has an `end`.
  std::size_t start = 0;
  std::size_t begin = 0;
  std::size_t end = nowhere;
  std::string text = {};
  std::vector<Member> members = {};
  bool is_flow = false;
  /// An alias holds what its anchor does, but has its own offsets.
  bool is_alias = false;
  /// Whether an alias refers to it.
  bool is_shared = false;
};

/// Keys, and indices from 0. The first step is the number of a document.
using Address = std::vector<std::string>;

struct YamlFile {
  /// Throws InputError, for a Helm template too.
  YamlFile(std::string stored, Place file);

  /// The file as it is stored, and as decode_text gives it.
  std::string bytes;
  std::string text;
  Place place;
  /// A list of the documents.
  ValuePtr root;
};

/// The member at one step of an address; null if there is none. Refuses a key that is given twice.
const Member* find_member(const Value& value, std::string_view step);

/// The first offset from this one on that is neither space nor in a comment.
std::size_t skip_blanks(std::string_view text, std::size_t offset);

[[noreturn]] void refuse_template(const Place& place);

}  // namespace nstar::core::kube
