# Required: the address in every link that Maquette hands out, such as https://avatars.example.com.
publicUrl: ""

# Secrets that you make before installing. The chart holds no secret itself.
secrets:
  # Every key becomes a variable of the API and the workers. It needs MAQUETTE_SECRET_KEY, MAQUETTE_DATABASE_URL,
  # MAQUETTE_REDIS_URL, MAQUETTE_S3_ACCESS_KEY_ID and MAQUETTE_S3_SECRET_ACCESS_KEY, and may hold providers' keys,
  # MAQUETTE_PINATA_JWT, and each RPC URL of a chain that has a key in it.
  runtime: maquette
  # Holds MAQUETTE_DATABASE_OWNER_URL, which only the migration job sees.
  owner: maquette-owner

s3:
  bucket: maquette
  region: us-east-1
  # Empty for AWS.
  endpoint: ""
  # The store as clients reach it; its bucket then needs CORS rules. When empty, uploads go straight to AWS, or
  # through the API to any other store.
  publicEndpoint: ""

# The ranges of your ingress controller's pods. Without them, all anonymous clients share its rate limits.
trustedProxies: []

# More settings for both roles, named without MAQUETTE_, such as {CHAT_MODEL: llama3}. Each role has its own too.
settings: {}

imagePullPolicy: IfNotPresent
imagePullSecrets: []

serviceAccount:
  # For a cloud role in place of S3 keys, together with the setting S3_AWS_CREDENTIAL_CHAIN.
  annotations: {}

# How long requests and jobs get to end when a pod is stopped.
drainSeconds: 20

migration:
  enabled: true
  deadlineSeconds: 1800
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { memory: 512Mi }

api:
  # The tag defaults to the chart's appVersion.
  image: { repository: maquette-api, tag: "" }
  replicas: 2
  settings: {}
  resources:
    requests: { cpu: "1", memory: 2Gi }
    limits: { memory: 2Gi }
  # Holds uploads on their way to the store.
  scratchSize: 10Gi
  autoscaling: { enabled: false, minReplicas: 2, maxReplicas: 10, cpuPercent: 70 }
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

worker:
  image: { repository: maquette-worker, tag: "" }
  replicas: 1
  settings: {}
  # The limit is the worker's 1 GiB and the 4.5 GiB past which each of its two engines is killed.
  resources:
    requests: { cpu: "2", memory: 3Gi }
    limits: { memory: 10Gi }
  # Holds the cache of models, and the files of running jobs.
  scratchSize: 10Gi
  gpu:
    enabled: false
    resource: nvidia.com/gpu
    count: 1
    # Empty where NVIDIA's runtime is the nodes' default.
    runtimeClassName: nvidia
  # Lets bubblewrap confine the engine. The pod gets a user namespace, and no seccomp or AppArmor profile.
  sandbox: false
  # Needs KEDA, which reads the queue's depth from the API's private port.
  autoscaling:
    enabled: false
    minReplicas: 1
    maxReplicas: 10
    # Queued and running jobs for each worker, by lane.
    openJobs: { still: 8, long: 2 }
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

# Routes the host of publicUrl to the API.
ingress:
  enabled: false
  className: ""
  annotations: {}
  tlsSecret: ""

# Needs the Prometheus operator.
podMonitor:
  enabled: false
  labels: {}

networkPolicy:
  enabled: true
  # Who may reach the API's public port. Empty means anyone.
  apiFrom: []
  # The namespaces that may reach the private port: those of Prometheus and KEDA.
  metricsNamespaces: [monitoring, keda]
  # Pods may always reach DNS and public addresses. These rules add private ones: by default, the stores' usual
  # ports and OTLP's. Narrow them with `to`.
  privateEgress:
    - ports: [{ port: 5432 }, { port: 6379 }, { port: 443 }, { port: 8333 }, { port: 9000 }, { port: 4318 }]
