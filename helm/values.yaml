image:
  # Where you pushed the images of the Dockerfile.
  repository: echocast
  # By default the chart's appVersion. Pods with a GPU run this tag with "-cuda" after it.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# Required: the Secret that holds the bearer token of the admin routes.
adminToken:
  secret: ""
  key: token

# The Secret that holds a token for reading. If it is set, the ServiceMonitor sends it too.
readToken:
  secret: ""
  key: read-token
# Closes everything but the health probes to callers without a token. It needs readToken.
closeReads: false
# Tokens that can only push frames to some feeds, such as
#   - {secret: echocast, key: north-token, feeds: [north]}
pushTokens: []

# A PostgreSQL that you run. Without one, the chart can run a single serving pod on the embedded database.
database:
  # jdbc:postgresql://HOST/DATABASE
  url: ""
  username: echocast
  # The Secret that holds the password.
  secret: ""
  key: password

# The data folder, which every pod mounts. On NFS it must be writable by user 10001: fsGroup often does not apply there.
storage:
  # A claim of your own. If empty, the chart makes one, which outlives the release.
  existingClaim: ""
  className: ""
  size: 100Gi
  # More than one pod needs ReadWriteMany. With existingClaim, say here what that claim allows.
  accessMode: ReadWriteMany

# Settings for every pod, by their dotted names, such as
#   echocast.feeds.retention: 12h
settings: {}
# Further variables, volumes and mounts for every pod: JDK_JAVA_OPTIONS, a watched folder, an archive.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []

serving:
  # Used only without the autoscaler.
  replicas: 2
  autoscaling:
    enabled: true
    minReplicas: 2
    maxReplicas: 6
    # As in a HorizontalPodAutoscaler.
    metrics:
      - type: Resource
        resource:
          name: cpu
          target: {type: Utilization, averageUtilization: 70}
  # The disruption budget: how many pods an eviction may take at once.
  maxUnavailable: 1
  # A new pod is ready before an old one goes. With no GPU to spare for it, swap the two numbers.
  rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  # The longest that a nowcast may take, and so the longest that a stopping pod waits for those in hand.
  deadlineSeconds: 300
  # How long a stopping pod first goes on as usual, while the cluster takes it out of the Service.
  stopDelaySeconds: 10
  gpus: 0
  # The limits tell Java its cores and its heap, which is half of the memory.
  resources:
    requests: {cpu: 2, memory: 4Gi}
    limits: {cpu: 2, memory: 4Gi}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  podAnnotations: {}

worker:
  # With 0, the serving pods run the jobs.
  replicas: 1
  gpus: 0
  resources:
    requests: {cpu: 2, memory: 4Gi}
    limits: {cpu: 2, memory: 4Gi}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  podAnnotations: {}

gpu:
  resource: nvidia.com/gpu
  # The least memory that a pod with a GPU requests and may use: CUDA's libraries and context take host memory too.
  hostMemoryGi: 8
  # For clusters whose default runtime has no GPU support, often "nvidia".
  runtimeClassName: ""

service:
  type: ClusterIP
  port: 8080
  annotations: {}

monitoring:
  # A ServiceMonitor and a PrometheusRule, which need the Prometheus Operator, and the dashboard as a ConfigMap.
  enabled: false
  interval: 15s
  # The labels by which your Prometheus selects the first two.
  labels: {}
  # The labels by which your Grafana finds the third.
  dashboardLabels: {grafana_dashboard: "1"}
