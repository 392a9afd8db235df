// The scalers of KEDA that measure a queue: the keys of each, and whom it counts.
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "input/manifest/readers.hpp"
#include "model/mapped.hpp"

namespace nstar::core::kube {
namespace {

void count_as(Manifest& manifest, const Part& metadata, bool is_waiting) {
  manifest.give("policy.metric", is_waiting ? "waiting" : "present", metadata.place);
}

/// Only its HTTP interface tells RabbitMQ's unacknowledged messages.
void rabbitmq_metric(Manifest& manifest, const Part& metadata) {
  std::string protocol = metadata["protocol"].text();
  if (protocol.empty() || protocol == "auto") protocol = text_under(metadata, {"host"});
  const Part excludes = metadata["excludeUnacknowledged"];
  const bool is_http = protocol.starts_with("http");
  count_as(manifest, metadata, !is_http || excludes.flag());
  if (is_http) manifest.metric_switch = {excludes, true};
  if (is_http || protocol.starts_with("amqp") || excludes.flag()) return;
  manifest.metric_doubt = {metadata.place, "the trigger does not say whether it reaches RabbitMQ over AMQP or HTTP"};
}

void sqs_metric(Manifest& manifest, const Part& metadata) {
  count_as(manifest, metadata, !metadata["scaleOnInFlight"].flag(true));
  manifest.metric_switch = {metadata["scaleOnInFlight"], false};
}

void kafka_metric(Manifest& manifest, const Part& metadata) {
  count_as(manifest, metadata, false);
  if (metadata["allowIdleConsumers"].flag()) return;
  manifest.warnings.emplace_back(
      "KEDA runs no more replicas than the Kafka topic has partitions, and the manifest does not say how many that is; "
      "the figures hold only if servers is no higher");
}

void redis_metric(Manifest& manifest, const Part& metadata) { count_as(manifest, metadata, true); }

void prometheus_metric(Manifest& manifest, const Part& metadata) {
  // Every function of a range, such as rate(x[1m]), gives something other than the count at this instant.
  bool is_quoted = false;
  for (const char letter : text_under(metadata, {"query"})) {
    if (letter == '"' || letter == '\'') is_quoted = !is_quoted;
    if (letter != '[' || is_quoted) continue;
    manifest.metric_doubt = {
        metadata["query"].place,
        "the query is over a range of time, as a rate is, and only a count of the requests at one instant is modelled"};
    return;
  }
  count_as(manifest, metadata, false);
  manifest.metric_doubt = {metadata["query"].place, "a Prometheus query may count anything"};
}

void service_bus_metric(Manifest& manifest, const Part& metadata) {
  manifest.metric_doubt = {metadata.place,
                           "it is not settled whether azure-servicebus counts the messages in progress"};
}

void pubsub_metric(Manifest& manifest, const Part& metadata) {
  count_as(manifest, metadata, false);
  manifest.warnings.emplace_back(
      "Pub/Sub reports its backlog up to three minutes late, but the model reads it at once, so real waits will be "
      "longer");
}

struct Scaler {
  std::string_view type;
  std::string_view target;
  /// Empty if the target is required.
  std::string_view default_target;
  std::string_view activation;
  Form form;
  void (*read_metric)(Manifest&, const Part& metadata);
  /// Keys that are modelled at one value only, each as KEY=VALUE.
  std::string_view fixed;
  /// Those that `read_metric` reads, and those that only say which queue is meant.
  std::string_view other_keys;
  /// What older versions call the target. It is whole.
  std::string_view old_target = {};
};

constexpr std::array scalers{
    Scaler{"rabbitmq", "value", "20", "activationValue", Form::number, rabbitmq_metric,
           "mode=QueueLength operation=sum",
           "protocol excludeUnacknowledged queueName vhostName useRegex pageSize connectionName", "queueLength"},
    Scaler{"aws-sqs-queue", "queueLength", "5", "activationQueueLength", Form::whole, sqs_metric,
           "scaleOnDelayed=false", "scaleOnInFlight queueURL"},
    Scaler{"kafka", "lagThreshold", "10", "activationLagThreshold", Form::whole, kafka_metric,
           "excludePersistentLag=false limitToPartitionsWithLag=false ensureEvenDistributionOfPartitions=false",
           "allowIdleConsumers bootstrapServers consumerGroup topic offsetResetPolicy scaleToZeroOnInvalidOffset "
           "version sasl saslTokenProvider fullMetadata"},
    Scaler{"redis", "listLength", "5", "activationListLength", Form::whole, redis_metric, "", "listName databaseIndex"},
    Scaler{"prometheus", "threshold", "", "activationThreshold", Form::number, prometheus_metric, "",
           "query serverAddress queryParameters namespace customHeaders ignoreNullValues cortexOrgID "
           "azureManagedPrometheusResourceURL"},
    Scaler{"azure-servicebus", "messageCount", "5", "activationMessageCount", Form::whole, service_bus_metric,
           "operation=sum", "queueName topicName subscriptionName namespace endpointSuffix useRegex"},
    Scaler{"gcp-pubsub", "value", "10", "activationValue", Form::number, pubsub_metric, "mode=SubscriptionSize",
           "subscriptionName valueIfNull timeHorizon", "subscriptionSize"},
};

/// They say how to reach a queue, and any scaler may have them.
constexpr std::string_view connection_keys =
    "host hosts port ports address addresses connection credentials credentialsFromEnvFile username password tls "
    "enableTLS unsafeSsl ca cert key "
    "keyPassword timeout metricName authModes identityOwner workloadIdentityResource cloud awsRegion awsEndpoint "
    "awsRoleArn awsAccessKeyID awsSecretAccessKey awsSessionToken";

void check_scaler_keys(const Scaler& scaler, const Part& metadata) {
  Words known = split_words(scaler.other_keys, ' ');
  Words harmless = split_words(connection_keys, ' ');
  harmless.insert(harmless.end(), known.begin(), known.end());
  known.insert(known.begin(), {scaler.target, scaler.activation});
  if (!scaler.old_target.empty()) known.push_back(scaler.old_target);
  for (const std::string_view pair : scaler.fixed.empty() ? Words() : split_words(scaler.fixed, ' ')) {
    const Words sides = split_words(pair, '=');
    metadata[sides[0]].allow_only(sides[1]);
    known.push_back(sides[0]);
  }
  for (const Part& entry : metadata.entries()) {
    constexpr std::string_view from_env = "FromEnv";
    const std::string& key = entry.key();
    const std::string stem = key.substr(0, key.size() - (key.ends_with(from_env) ? from_env.size() : 0));
    if (!entry || std::ranges::count(known, key) > 0 || std::ranges::count(harmless, stem) > 0) continue;
    if (std::ranges::count(known, stem) > 0)
      entry.fail(fmt::format("takes its value from outside the file; give {} itself", stem));
    entry.refuse_key(known);
  }
}

void read_scaler_target(Manifest& manifest, const Scaler& scaler, const Part& metadata) {
  const Part old = scaler.old_target.empty() ? Part() : metadata[scaler.old_target];
  const Part target = metadata[scaler.target];
  if (old && target) old.fail(fmt::format("is the old name of {}, which is given too; keep one", scaler.target));
  // RabbitMQ's `mode` and `value` come together, and only its old key has a default.
  const bool is_rabbitmq = scaler.type == "rabbitmq";
  const bool is_old = old || (is_rabbitmq && !target && !metadata["mode"]);
  const bool is_required = scaler.default_target.empty() || (is_rabbitmq && !is_old);
  if (!is_required) manifest.give("policy.target", std::string(scaler.default_target), metadata.place);
  manifest.bind("policy.target",
                is_old        ? old
                : is_required ? metadata.at(scaler.target)
                              : target,
                is_old ? Form::whole : scaler.form, true);
}

}  // namespace

void read_queue_trigger(Manifest& manifest, const Part& trigger) {
  const Part type = trigger["type"];
  const auto* scaler = std::ranges::find(scalers, type.text(), &Scaler::type);
  if (scaler == scalers.end()) {
    type.refuse_unmodelled(fmt::format("the triggers that are modelled are {}, with any number of cron",
                                       listed(mapped(scalers, &Scaler::type), "or")));
  }
  const Part metadata = trigger.at("metadata");
  check_scaler_keys(*scaler, metadata);
  read_scaler_target(manifest, *scaler, metadata);
  manifest.bind("policy.activation", metadata[scaler->activation], scaler->form, true);
  scaler->read_metric(manifest, metadata);
}

}  // namespace nstar::core::kube
