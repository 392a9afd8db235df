// Reads a Knative Service.
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "fields/read_double.hpp"
#include "input/manifest/readers.hpp"

namespace nstar::core::kube {
namespace {

constexpr std::string_view knative_prefix = "autoscaling.knative.dev/";

struct Annotation {
  std::string_view name;
  std::string_view path;
  Form form;
};

constexpr std::array modelled_annotations{
    Annotation{"min-scale", "policy.min_servers", Form::whole},
    Annotation{"max-scale", "servers", Form::limit},
    Annotation{"target", "policy.target", Form::number},
    Annotation{"target-utilization-percentage", "policy.target_utilization", Form::percentage},
    Annotation{"window", "policy.window", Form::duration},
    Annotation{"panic-window-percentage", "policy.panic_window", Form::percentage},
    Annotation{"panic-threshold-percentage", "policy.panic_threshold", Form::percentage},
    Annotation{"scale-down-delay", "policy.scale_down_delay", Form::duration},
    Annotation{"scale-to-zero-pod-retention-period", "policy.retention_period", Form::duration},
    Annotation{"activation-scale", "policy.activation_scale", Form::whole},
};

std::string in_camel_case(std::string name) {
  for (std::size_t dash = name.find('-'); dash != nowhere; dash = name.find('-')) {
    name.replace(dash, 2, 1, static_cast<char>(name[dash + 1] - 'a' + 'A'));
  }
  return name;
}

/// Finds annotations in either spelling, and refuses those that nobody asked for.
class Annotations {
 public:
  explicit Annotations(Part all) : all_(std::move(all)) {}

  Part operator[](std::string_view name) {
    const std::string dashed = fmt::format("{}{}", knative_prefix, name);
    const std::string camel = name == "activation-scale" ? dashed : in_camel_case(dashed);
    asked_.insert(asked_.end(), {dashed, camel});
    if (camel != dashed && all_[camel] && all_[dashed])
      all_[camel].fail(fmt::format("is given as {} too; keep one", name));
    return all_[all_[camel] ? camel : dashed];
  }

  void refuse_others() const {
    for (const Part& entry : all_.entries()) {
      if (!entry.key().starts_with(knative_prefix) || std::ranges::count(asked_, entry.key()) > 0) continue;
      entry.refuse_key(Words(asked_.begin(), asked_.end()));
    }
  }

 private:
  Part all_;
  std::vector<std::string> asked_;
};

/// The model has one queue, as there is while the activator is in the path. Older versions default to 200, not 211.
void check_burst_capacity(const Part& part) {
  double capacity = 0;
  read_double(part.text(), capacity);
  if (part && capacity != -1 && capacity < 200) {
    part.refuse_unmodelled("it takes the activator, and so the one queue, out of the path; use -1, or remove it");
  }
}

void check_service_annotations(const Part& service, const Part& revision) {
  for (const Part& annotations : {service, revision}) {
    for (const Part& entry : annotations.entries()) {
      if (entry.key().starts_with("run.googleapis.com/")) {
        entry.fail("marks a service of Cloud Run, whose autoscaler is not Knative's, and is not modelled");
      }
    }
  }
  for (const Part& entry : service.entries()) {
    if (entry.key().starts_with(knative_prefix))
      entry.fail("has no effect there; move it to spec.template.metadata.annotations");
  }
}

void check_traffic(const Part& traffic, const std::string& revision) {
  for (const Part& route : traffic.items()) {
    if (route["percent"].text().empty() || route["percent"].text() == "0") continue;
    if (route["percent"].text() != "100") route["percent"].refuse_unmodelled("send all the traffic to one revision");
    const Part pinned = route["revisionName"];
    if (pinned && pinned.text() != revision)
      pinned.refuse_unmodelled("the template's settings do not govern that revision");
  }
}

void check_cluster_settings(std::span<const Part> neighbours) {
  for (const Part& object : neighbours) {
    const std::string name = text_under(object, {"metadata", "name"});
    if (text_under(object, {"kind"}) != "ConfigMap" || !has_word({"config-autoscaler", "config-defaults"}, name))
      continue;
    for (const Part& entry : object["data"].entries()) {
      const bool matters = name == "config-defaults"
                               ? has_word({"container-concurrency", "revision-timeout-seconds"}, entry.key())
                               : !has_word({"_example", "initial-scale", "allow-zero-initial-scale"}, entry.key());
      if (matters)
        entry.fail(fmt::format(
            "in {} is a setting of the whole cluster, which is not modelled; give the Service an annotation instead",
            name));
    }
  }
}

}  // namespace

void read_knative_service(Manifest& manifest, std::span<const Part> neighbours) {
  const Part& object = manifest.object;
  object["apiVersion"].allow_only("serving.knative.dev/v1");
  object.at("spec").allow_keys("template traffic");
  const Part revision = object["spec"].at("template");
  revision.allow_keys("metadata spec");
  check_service_annotations(object["metadata"]["annotations"], revision["metadata"]["annotations"]);
  check_traffic(object["spec"]["traffic"], revision["metadata"]["name"].text());
  check_cluster_settings(neighbours);

  manifest.give("policy.type", "knative", object["kind"].place);
  manifest.give("servers", "unlimited", revision.place);
  manifest.give("concurrency", "unlimited", revision.place);
  Annotations annotations(revision["metadata"]["annotations"]);
  annotations["class"].allow_only("kpa.autoscaling.knative.dev");
  annotations["metric"].allow_only("concurrency");
  annotations["metric-aggregation-algorithm"].allow_only("linear");
  check_burst_capacity(annotations["target-burst-capacity"]);
  annotations["initial-scale"];  // which holds only while a new revision starts
  for (const Annotation& known : modelled_annotations)
    manifest.bind(std::string(known.path), annotations[known.name], known.form, true);
  annotations.refuse_others();

  // The rest of the revision's spec describes its pods.
  manifest.bind("concurrency", revision["spec"]["containerConcurrency"], Form::limit);
  Part timeout = revision["spec"]["timeoutSeconds"];
  if (timeout.text() == "0") timeout.value = nullptr;  // which asks for the default
  manifest.bind("policy.termination_grace", timeout, Form::whole_seconds);
  for (const std::string_view key : {"responseStartTimeoutSeconds", "idleTimeoutSeconds"}) {
    const Part limit = revision["spec"][key];
    if (!limit || limit.text() == "0") continue;
    manifest.warnings.push_back(fmt::format(
        "the manifest's {} is not modelled: requests that Knative would fail after {} s are taken to finish", key,
        limit.text()));
  }
}

}  // namespace nstar::core::kube
