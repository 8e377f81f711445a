{{- $name := include "echocast.name" . -}}
{{- $serving := .Values.serving -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | nindent 4 }}
spec:
  {{- if not $serving.autoscaling.enabled }}
  replicas: {{ $serving.replicas }}
  {{- end }}
  strategy:
    {{- if include "echocast.shared" . }}
    type: RollingUpdate
    rollingUpdate: {{- toYaml $serving.rollingUpdate | nindent 6 }}
    {{- else }}
    # The old pod must let go of the database and the volume first.
    type: Recreate
    {{- end }}
  selector:
    matchLabels:
      {{- include "echocast.selector" . | nindent 6 }}
      app.kubernetes.io/component: serving
  template: {{- include "echocast.pod" (dict "root" . "role" "serving") | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | nindent 4 }}
  {{- with .Values.service.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
  selector:
    {{- include "echocast.selector" . | nindent 4 }}
    app.kubernetes.io/component: serving
{{- if $serving.autoscaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | nindent 4 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ $name }}}
  minReplicas: {{ $serving.autoscaling.minReplicas }}
  maxReplicas: {{ $serving.autoscaling.maxReplicas }}
  metrics: {{- toYaml $serving.autoscaling.metrics | nindent 4 }}
  behavior:
    # Load comes with each radar scan, up to 15 minutes apart.
    scaleDown: {stabilizationWindowSeconds: 900}
{{- end }}
{{- if include "echocast.shared" . }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | nindent 4 }}
spec:
  maxUnavailable: {{ $serving.maxUnavailable }}
  selector:
    matchLabels:
      {{- include "echocast.selector" . | nindent 6 }}
      app.kubernetes.io/component: serving
{{- end }}
