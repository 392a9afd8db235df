#include "oracle/slice_tallies.hpp"

#include <bit>
#include <cstdint>
#include <cstring>

#include "cluster/archive.hpp"

namespace nstar::core {
namespace squeezing {
namespace {

// A tally's bytes are taken as words. One that is not 0 is stored as a header and then its leading bytes, of which a
// small count has two. The header has the number of zero words before it, and then 3 bits for the number of bytes.
using Word = std::uint64_t;
/// A header with this run has no word after it.
constexpr unsigned longest_run = 31;

std::string squeezed(Tally tally) {
  std::string bytes = pack(tally);
  bytes.resize((bytes.size() + sizeof(Word) - 1) / sizeof(Word) * sizeof(Word));
  std::string out;
  unsigned run = 0;
  for (std::size_t place = 0; place < bytes.size(); place += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, &bytes[place], sizeof word);
    if (word == 0 && ++run < longest_run) continue;
    const unsigned kept = word == 0 ? 1 : 8 - static_cast<unsigned>(std::countr_zero(word)) / 8;
    out += static_cast<char>(run << 3U | (kept - 1));
    for (; word != 0; word <<= 8U) out += static_cast<char>(word >> 56U);
    run = 0;
  }
  // Zeros beyond the end are never read.
  out += static_cast<char>(longest_run << 3U);
  out.shrink_to_fit();
  return out;
}

Tally restored(const std::string& text) {
  Tally tally;
  if (text.empty()) return tally;
  std::vector<Word> words;
  for (std::size_t place = 0; place < text.size();) {
    const unsigned header = static_cast<unsigned char>(text[place++]);
    const unsigned run = header >> 3U;
    words.resize(words.size() + run);
    if (run == longest_run) continue;
    Word word = 0;
    for (unsigned i = 0; i <= (header & 7U); ++i)
      word |= Word{static_cast<unsigned char>(text[place++])} << (56 - 8 * i);
    words.push_back(word);
  }
  unpack({reinterpret_cast<const char*>(words.data()), words.size() * sizeof(Word)}, tally);
  return tally;
}

}  // namespace
}  // namespace squeezing

void SliceTallies::add(std::size_t group, const std::vector<Tally>& slices) {
  if (!is_squeezed_) {
    plain_.resize(std::max(plain_.size(), slices.size()));
    for (std::size_t slice = 0; slice < slices.size(); ++slice) plain_[slice][group] += slices[slice];
    return;
  }
  last_read_.reset();
  squeezed_.resize(std::max(squeezed_.size(), slices.size()));
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    std::string& stored = squeezed_[slice][group];
    Tally total = squeezing::restored(stored);
    total += slices[slice];
    stored = squeezing::squeezed(std::move(total));
  }
}

const GroupTallies& SliceTallies::at(std::size_t slice) const {
  if (!is_squeezed_) return plain_.at(slice);
  if (last_read_ != slice) {
    plain_.resize(1);
    std::ranges::transform(squeezed_.at(slice), plain_.front().begin(), squeezing::restored);
    last_read_ = slice;
  }
  return plain_.front();
}

}  // namespace nstar::core
