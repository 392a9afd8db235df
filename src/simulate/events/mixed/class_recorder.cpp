#include "simulate/events/mixed/class_recorder.hpp"

namespace nstar::core {

ClassRecorder::ClassRecorder(const Prepared& prepared, const Recording& recording, double skipped_retry_rate,
                             Watcher* watcher)
    : Recorder(prepared, recording, skipped_retry_rate, watcher) {
  classes_.reserve(prepared.system.classes.size());
  for (const CustomerClass& kind : prepared.system.classes)
    classes_.push_back({Recorder(prepared, recording.of_class(kind.name), skipped_retry_rate, nullptr)});
}

void ClassRecorder::enter_interval(std::size_t interval, bool is_open) {
  Recorder::enter_interval(interval, is_open);
  for (OfClass& one : classes_) one.recorder.enter_interval(interval, is_open);
}

void ClassRecorder::leave_intervals() {
  Recorder::leave_intervals();
  for (OfClass& one : classes_) one.recorder.leave_intervals();
}

Levels ClassRecorder::levels_of(std::size_t index, Levels all) const {
  all.waiting = room_->size_of(index);
  all.busy = classes_[index].in_service;
  all.orbit = classes_[index].present - all.waiting - all.busy;
  return all;
}

void ClassRecorder::add_server_areas(Tally& tally, double duration) const {
  if (!are_paid()) return;
  tally[Sum::at_work_area] += duration * at_work_;
  tally[Sum::down_area] += duration * down_;
}

void ClassRecorder::elapse(double duration, const Levels& levels) {
  Recorder::elapse(duration, levels);
  add_server_areas(current(), duration);
  for (std::size_t k = 0; k < classes_.size(); ++k) classes_[k].recorder.elapse(duration, levels_of(k, levels));
}

void ClassRecorder::look(Tally& tally, Shapes* shapes, double weight, const Levels& levels) const {
  Recorder::look(tally, shapes, weight, levels);
  add_server_areas(tally, weight);
  for (std::size_t k = 0; k < classes_.size(); ++k)
    classes_[k].recorder.look(grown_at(tally.classes, k), nullptr, weight, levels_of(k, levels));
}

void ClassRecorder::restart() {
  Recorder::restart();
  for (OfClass& one : classes_) one.recorder.restart();
}

Outcome ClassRecorder::finish(Ending ending) {
  Outcome all = Recorder::finish(ending);
  for (OfClass& one : classes_) {
    Outcome own = one.recorder.finish(ending);
    all.whole.classes.push_back(std::move(own.whole));
    for (std::size_t i = 0; i < own.slices.size(); ++i) all.slices[i].classes.push_back(std::move(own.slices[i]));
    for (std::size_t i = 0; i < own.periods.size(); ++i) all.periods[i].classes.push_back(std::move(own.periods[i]));
  }
  return all;
}

void ClassRecorder::arrives_as(int type) {
  if (OfClass* own = class_of(type)) own->recorder.arrives(own->present++);
}

void ClassRecorder::takes_on(const Customer& customer, double now, double wait) {
  Recorder::takes_on(customer, now, wait);
  if (OfClass* own = class_of(customer.type)) ++own->in_service;
}

void ClassRecorder::completes(const Customer& customer, double wait, double time_in_service) {
  Recorder::completes(customer, wait, time_in_service);
  OfClass* own = class_of(customer.type);
  if (own == nullptr) return;
  own->recorder.completes(customer, wait, time_in_service);
  --own->in_service;
  --own->present;
}

void ClassRecorder::cuts_short(const Customer& customer, bool is_first_time) {
  Recorder::cuts_short(customer, is_first_time);
  OfClass* own = class_of(customer.type);
  if (own == nullptr) return;
  own->recorder.cuts_short(customer, is_first_time);
  --own->in_service;
}

void ClassRecorder::abandons(const Customer& customer, double now, bool retries) {
  Recorder::abandons(customer, now, retries);
  if (OfClass* own = class_of(customer.type)) own->recorder.abandons(customer, now, retries);
}

void ClassRecorder::count(Sum event, const Customer& customer) {
  Recorder::count(event, customer);
  OfClass* own = class_of(customer.type);
  if (own == nullptr) return;
  own->recorder.count(event, customer);
  own->present -= Count{event == Sum::lost || event == Sum::abandoned};
}

}  // namespace nstar::core
