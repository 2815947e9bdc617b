image:
  # Build it from infra/Dockerfile, and push it to your own registry.
  repository: railgrid
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Names the blob container and the cluster. Farms that share a storage account need different ones.
deployment: railgrid

# The chart holds no secrets. It refers to ones that you create.
token:
  secretName: railgrid
  key: token

# With an authority, people sign in by OpenID Connect. Register publicUrl/api/v1/signed-in with the provider.
oidc:
  authority: ""
  client: ""
  publicUrl: ""
  # The claim that holds a user's name.
  nameClaim: email
  # Where the client's secret is.
  secretName: railgrid
  key: oidc

storage:
  # With an account, pods sign in by workload identity, and the secret below is not used.
  account: ""
  clientId: ""
  secretName: railgrid
  key: storage

# A secret with tls.crt, tls.key and ca.crt turns on mutual TLS between the pods.
tls:
  secretName: ""

limits:
  queue: 1000
  # Days after which an ended job is removed. 0 keeps jobs for ever.
  keepDays: 0
  uploadMegabytes: 512
  unpackedMegabytes: 2048
  # Room in each pod for uploads while they are read.
  scratch: 8Gi

# Where to send traces, metrics and logs. Blank sends none.
otlpEndpoint: ""
# Blank is grpc, usually on port 4317. For port 4318, write http/protobuf.
otlpProtocol: ""
extraEnv: []

api:
  replicas: 2
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { cpu: "2", memory: 4Gi }
  autoscaling: { enabled: false, minReplicas: 2, maxReplicas: 4, cpuPercent: 70 }
  nodeSelector: {}
  tolerations: []

worker:
  replicas: 2
  # One below the CPU limit, which leaves Orleans room to answer its probes.
  threads: 3
  resources:
    requests: { cpu: "3", memory: 4Gi }
    limits: { cpu: "4", memory: 8Gi }
  autoscaling: { enabled: true, minReplicas: 2, maxReplicas: 20, cpuPercent: 60 }
  nodeSelector: {}
  tolerations: []

service:
  type: ClusterIP
  port: 80

networkPolicy:
  enabled: true
  # NetworkPolicy peers that may call the API. Empty allows any.
  apiFrom: []
