// Tallies all customers together, and each class apart.
#pragma once

#include "simulate/events/mixed/class_room.hpp"
#include "simulate/events/recorder.hpp"

namespace nstar::core {

/// Each class has a Recorder of its own, which sees that class's customers as if there were no others.
class ClassRecorder : public Recorder {
 public:
  ClassRecorder(const Prepared& prepared, const Recording& recording, double skipped_retry_rate, Watcher* watcher);

  /// The room says how many of each class are waiting.
  void watch(const ClassRoom& room) { room_ = &room; }

  [[nodiscard]] Count in_service(std::size_t index) const { return classes_[index].in_service; }
  [[nodiscard]] std::size_t classes() const { return classes_.size(); }

  void enter_interval(std::size_t interval, bool is_open);
  void leave_intervals();
  void elapse(double duration, const Levels& levels);
  void look(Tally& tally, Shapes* shapes, double weight, const Levels& levels) const;
  void restart();
  Outcome finish(Ending ending);

  /// Notes how many servers are at work, and how many of those are under repair, from now on.
  void note_servers(Count at_work, Count down) {
    at_work_ = static_cast<double>(at_work);
    down_ = static_cast<double>(down);
  }

  void arrives_as(int type);
  void takes_on(const Customer& customer, double now, double wait);
  void completes(const Customer& customer, double wait, double time_in_service);
  void cuts_short(const Customer& customer, bool is_first_time);
  void abandons(const Customer& customer, double now, bool retries);
  void count(Sum event, const Customer& customer);

 private:
  struct OfClass {
    Recorder recorder;
    Count present = 0;
    Count in_service = 0;
  };

  /// Null without classes.
  OfClass* class_of(int type) { return classes_.empty() ? nullptr : &classes_[type]; }
  [[nodiscard]] Levels levels_of(std::size_t index, Levels all) const;
  void add_server_areas(Tally& tally, double duration) const;

  std::vector<OfClass> classes_;
  const ClassRoom* room_ = nullptr;
  double at_work_ = 0;
  double down_ = 0;
};

}  // namespace nstar::core
