#include "model/data_read.hpp"

#include "model/classes.hpp"
#include "model/path.hpp"

namespace nstar::core {
namespace {

void note_source(std::vector<DataRead>& parts, const std::string& path, const DataSource& source) {
  if (source.summary) parts.push_back({path, source.summary});
}

/// Goes through any part of a system, to each distribution within it.
template <class Part>
void note_data(std::vector<DataRead>& parts, const std::string& path, const Part& part) {
  if constexpr (std::is_same_v<Part, Distribution>) {
    if (const auto* logged = std::get_if<Empirical>(&part)) note_source(parts, path, logged->source);
  } else if constexpr (std::is_same_v<Part, std::vector<Distribution>>) {
    for (std::size_t i = 0; i < part.size(); ++i) note_data(parts, join_path(path, std::to_string(i)), part[i]);
  } else if constexpr (!std::is_same_v<Part, Held<Part>>) {
    if (part) note_data(parts, path, *part);
  } else if constexpr (HasFields<Part>) {
    for_each_field(
        part, [&](const Field& field, const auto& member) { note_data(parts, join_path(path, field.name), member); });
  }
}

void note_arrivals(std::vector<DataRead>& parts, const std::string& path, const Arrivals& arrivals) {
  std::visit(Overloaded{
                 [&](const Renewal& renewal) { note_data(parts, path, renewal.gap); },
                 [&](const MarkovRenewal& chain) { note_data(parts, path + ".gaps", chain.gaps); },
                 [](const Sequence&) {},
                 [&](const Trace& trace) { note_source(parts, path, trace.source); },
                 [&](const Profile& profile) {
                   if (profile.source) note_source(parts, path, profile.source->data);
                 },
             },
             arrivals);
}

void note_service(std::vector<DataRead>& parts, const std::string& path, const Service& service) {
  std::visit(Overloaded{
                 [&](const Distribution& time) { note_data(parts, path, time); },
                 [&](const ServiceByState& states) { note_data(parts, path + ".by_state", states.by_state); },
                 [&](const ServiceTrace& logged) { note_source(parts, path, logged.source); },
                 [](const ServiceByInterval&) {},  // a column of the profile's own rows
             },
             service);
}

}  // namespace

std::vector<DataRead> data_read(const System& system) {
  std::vector<DataRead> parts;
  for (const Traffic& traffic : traffic_of(system)) {
    note_arrivals(parts, class_path(traffic.name, "arrivals"), traffic.arrivals);
    if (&traffic.service != &system.service) note_service(parts, class_path(traffic.name, "service"), traffic.service);
    if (&traffic.patience != &system.patience) note_data(parts, class_path(traffic.name, "patience"), traffic.patience);
  }
  if (uses_own_service(system)) note_service(parts, "service", system.service);
  if (system.rota) note_source(parts, "servers", system.rota->source);
  note_data(parts, "", system);
  return parts;
}

}  // namespace nstar::core
