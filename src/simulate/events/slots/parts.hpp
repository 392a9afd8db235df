// The parts of a station whose servers each have an identity.
#pragma once

#include "simulate/events/slots/joint_pool.hpp"
#include "simulate/events/slots/replica_pool.hpp"
#include "simulate/events/slots/room_with_returns.hpp"
#include "simulate/events/slots/single_pool.hpp"
#include "simulate/events/station.hpp"

namespace nstar::core {

struct SlotParts : GeneralParts {
  template <Switching How>
  using Room = std::conditional_t<How == Switching::replicas, RoomWithReturns, WaitingRoom>;
  template <class Departures, Switching How>
  using Pool = std::conditional_t<How == Switching::together, JointPool,
                                  std::conditional_t<How == Switching::singly, SinglePool, ReplicaPool>>;
  static constexpr bool has_slots = true;
};

}  // namespace nstar::core
