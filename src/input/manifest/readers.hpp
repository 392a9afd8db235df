// The readers of each kind of object, and of the parts that they share.
#pragma once

#include <span>

#include "input/manifest/manifest.hpp"

namespace nstar::core::kube {

/// `neighbours` are all the objects in the file.
void read_hpa(Manifest& manifest, std::span<const Part> neighbours);
void read_scaled_object(Manifest& manifest, std::span<const Part> neighbours);
void read_knative_service(Manifest& manifest, std::span<const Part> neighbours);

void read_behavior(Manifest& manifest, const Part& behavior);

/// Takes the termination grace from the workload that is scaled, if that is in the file.
void read_workload(Manifest& manifest, std::span<const Part> neighbours);

/// A trigger of KEDA that measures the queue.
void read_queue_trigger(Manifest& manifest, const Part& trigger);

/// The text under a key of any object, however it is formed; empty if there is none.
std::string text_under(const Part& object, std::initializer_list<std::string_view> keys);

}  // namespace nstar::core::kube
