#include "random/mixed_tape.hpp"

#include <algorithm>

#include "model/load.hpp"

namespace nstar::core {
namespace {

StreamKey key_of_class(StreamKey replication, const TapeRecipe& recipe) {
  return replication.child(Source::customer_class).child(recipe.name_bits);
}

/// Ids of one class count up from a number that follows from its name, and is far from those of others.
Count first_id_of(const TapeRecipe& recipe) { return static_cast<Count>(recipe.name_bits >> 44U << 42U); }

}  // namespace

MixedTape::MixedTape(const TapeRecipe& recipe, StreamKey key, Count warm_up, bool with_coins)
    : recipe_(recipe),
      key_(key),
      log_(recipe.classes.empty() ? nullptr : std::get_if<Trace>(&recipe.arrivals)),
      is_plain_(recipe.classes.empty() && !recipe.group) {
  streams_.reserve(std::max<std::size_t>(recipe.classes.size(), 1));
  if (recipe.classes.empty()) streams_.push_back({recipe, key});
  for (const TapeRecipe& kind : recipe.classes) streams_.push_back({kind, key_of_class(key, kind), first_id_of(kind)});
  for (Stream& stream : streams_) {
    if (log_ != nullptr && std::holds_alternative<Trace>(stream.recipe.arrivals)) continue;
    // Several streams cannot all begin afresh at one arrival, so their warm-up is simply their start.
    const double groups = streams_.size() == 1 ? static_cast<double>(warm_up) / mean_size(stream.recipe.group) : 0;
    stream.groups = -static_cast<Count>(groups);
    stream.wait = stream.tape.emplace(stream.recipe, stream.key, -stream.groups, with_coins, key).first_gap();
  }
  if (log_ != nullptr) {
    log_wait_ = log_->scale * log_->gaps->front();
    if (log_->periods) time_left_ = log_->scale * log_->periods->edges.back();
  } else if (streams_.size() > 1) {
    instant_ = 1e-9 / arrival_rate(recipe.arrivals);
  }
  first_gap_ = is_plain_ ? streams_.front().wait : start_next_group();
}

void MixedTape::read(TapeBlock& block) {
  if (is_plain_) return streams_.front().tape->read(block);
  for (block.size = 0; block.size < TapeBlock::capacity;) {
    const std::size_t row = block.size++;
    block.service[row] = next_service();
    block.coin[row] = party_.coin;
    block.type[row] = recipe_.classes.empty() ? party_.state : static_cast<int>(party_.stream);
    ids_[row] = streams_[party_.stream].next_id++;
    block.gap_after[row] = ++party_.arrived < party_.size ? 0 : start_next_group();
    if (block.gap_after[row] == infinity) return;
  }
}

double MixedTape::start_next_group() {
  std::size_t next = 0;
  for (std::size_t k = 1; k < streams_.size(); ++k) {
    if (streams_[k].wait < streams_[next].wait - instant_) next = k;
  }
  const bool is_logged = log_wait_ < streams_[next].wait;
  const double wait = is_logged ? log_wait_ : streams_[next].wait;
  const bool has_log_ended = log_ != nullptr && log_wait_ == infinity && (time_left_ == infinity || wait >= time_left_);
  if (wait == infinity || has_log_ended) return infinity;
  const double gap = wait > instant_ ? wait : 0;
  for (Stream& stream : streams_) stream.wait -= gap;
  log_wait_ -= gap;
  time_left_ -= gap;
  is_logged ? take_from_log() : take_from_tape(next);
  Stream& stream = streams_[party_.stream];
  const std::optional<Group>& group = stream.recipe.group;
  party_.size = group ? group->quantile(to_unit(stream.key.child(Source::group).draw(stream.groups, 0))) : 1;
  ++stream.groups;
  return gap;
}

void MixedTape::take_from_tape(std::size_t index) {
  Stream& stream = streams_[index];
  if (++stream.row >= stream.block.size) {
    stream.tape->read(stream.block);
    stream.row = 0;
  }
  const TapeBlock& block = stream.block;
  party_ = {index, 0, 0, block.service[stream.row], block.coin[stream.row], block.type[stream.row]};
  stream.wait += block.gap_after[stream.row];
}

void MixedTape::take_from_log() {
  const MergedRows::Row row = log_->merged->rows[log_row_++];
  log_wait_ = log_row_ < log_->gaps->size() ? log_->scale * (*log_->gaps)[log_row_] : infinity;
  const Stream& stream = streams_[row.customer_class];
  const auto draw = [&](Source source) { return stream.key.child(source).draw(stream.groups, 0); };
  const auto* logged = std::get_if<ServiceTrace>(&stream.recipe.service);
  const double service = logged != nullptr ? logged->scale * (*logged->times)[row.own_row]
                                           : stream.recipe.services.front()(draw(Source::service));
  party_ = {row.customer_class, 0, 0, service, to_unit(draw(Source::coin))};
}

double MixedTape::next_service() const {
  if (party_.arrived == 0) return party_.first_service;
  const Stream& stream = streams_[party_.stream];
  const std::uint64_t bits = stream.key.child(Source::group).draw(stream.groups - 1, party_.arrived);
  return stream.tape ? stream.tape->service_beside(stream.block, stream.row, bits)
                     : stream.recipe.services.front()(bits);
}

InitialCustomer MixedTape::initial_customer(Count index) const {
  if (recipe_.classes.empty()) return core::initial_customer(recipe_, key_, index);
  double place = to_unit(key_.child(Source::initial).draw(index, 2));
  std::size_t k = 0;
  while (k + 1 < streams_.size() && (place -= streams_[k].recipe.share) >= 0) ++k;
  return {core::initial_customer(streams_[k].recipe, streams_[k].key, index).service, static_cast<int>(k)};
}

}  // namespace nstar::core
