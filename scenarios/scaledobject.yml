# Converts uploaded documents. The workers follow the length of their queue.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: converter
spec:
  scaleTargetRef:
    name: converter
  minReplicaCount: 1
  maxReplicaCount: 20
  pollingInterval: 30
  cooldownPeriod: 300
  triggers:
    - type: aws-sqs-queue
      metadata:
        queueURL: https://sqs.example.com/documents
        awsRegion: eu-central-1
        queueLength: "1"  # messages for each worker, counting those in flight
    - type: cron  # warm for the office
      metadata:
        timezone: Europe/Berlin
        start: 45 7 * * 1-5
        end: 0 18 * * 1-5
        desiredReplicas: "6"
