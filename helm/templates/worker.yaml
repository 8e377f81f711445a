{{- if .Values.worker.replicas }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "echocast.name" . }}-worker
  labels: {{- include "echocast.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.worker.replicas }}
  # Jobs resume from their checkpoints, so an upgrade needs no spare machine.
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "echocast.selector" . | nindent 6 }}
      app.kubernetes.io/component: worker
  template: {{- include "echocast.pod" (dict "root" . "role" "worker") | nindent 4 }}
---
# Only for Prometheus to find the workers.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "echocast.name" . }}-worker
  labels: {{- include "echocast.labels" . | nindent 4 }}
spec:
  clusterIP: None
  ports:
    - {name: http, port: 8080, targetPort: http}
  selector:
    {{- include "echocast.selector" . | nindent 4 }}
    app.kubernetes.io/component: worker
{{- end }}
