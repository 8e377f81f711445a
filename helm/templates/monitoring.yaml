{{- if .Values.monitoring.enabled }}
{{- $name := include "echocast.name" . -}}
{{- /* Every selector in the two files begins with job="echocast. That becomes this release's Service. */ -}}
{{- $scope := printf `namespace="%s", job="%s` .Release.Namespace $name -}}
{{- $rules := .Files.Get "monitoring/alerts.yml" | replace `job="echocast` $scope -}}
{{- $dashboard := .Files.Get "monitoring/dashboard.json" | replace `job=\"echocast` (replace `"` `\"` $scope) | mustFromJson -}}
{{- $release := printf "%s/%s" .Release.Namespace $name -}}
{{- $_ := set $dashboard "title" (printf "Echocast (%s)" $release) -}}
{{- $_ := set $dashboard "uid" (printf "echocast-%s" (sha1sum $release | trunc 12)) }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | fromYaml | merge (deepCopy .Values.monitoring.labels) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "echocast.selector" . | nindent 6 }}
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ .Values.monitoring.interval }}
      {{- with .Values.readToken.secret }}
      authorization:
        credentials: {name: {{ quote . }}, key: {{ quote $.Values.readToken.key }}}
      {{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  labels: {{- include "echocast.labels" . | fromYaml | merge (deepCopy .Values.monitoring.labels) | toYaml | nindent 4 }}
spec: {{- fromYaml $rules | toYaml | nindent 2 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-dashboard
  labels: {{- include "echocast.labels" . | fromYaml | merge (deepCopy .Values.monitoring.dashboardLabels) | toYaml | nindent 4 }}
data:
  {{ .Release.Namespace }}-{{ $name }}.json: {{ toJson $dashboard | quote }}
{{- end }}
