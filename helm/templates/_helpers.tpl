{{/* The release's name, short enough for a suffix within the 63 characters of a Service's. */}}
{{- define "echocast.name" -}}
{{- $name := contains "echocast" .Release.Name | ternary .Release.Name (printf "%s-echocast" .Release.Name) -}}
{{- $name | replace "." "-" | trunc 53 | trimSuffix "-" -}}
{{- end -}}

{{- define "echocast.selector" -}}
app.kubernetes.io/name: echocast
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "echocast.labels" -}}
{{ include "echocast.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{/* Not empty if two processes can run at once. */}}
{{- define "echocast.shared" -}}
{{- if and .Values.database.url (eq .Values.storage.accessMode "ReadWriteMany") }}true{{ end -}}
{{- end -}}

{{/* An amount of memory, raised to at least so many Gi. Takes a list of the two. */}}
{{- define "echocast.withGpuMemory" -}}
{{- $amount := first . | toJson | trimAll "\"" -}}
{{- $units := dict "" 1 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 -}}
{{- $unit := regexFind "[A-Za-z]*$" $amount -}}
{{- $bytes := mulf (trimSuffix $unit $amount | float64) (get $units $unit) -}}
{{- if lt $bytes (mulf (last .) 1073741824) }}{{ last . }}Gi{{ else }}{{ $amount }}{{ end -}}
{{- end -}}

{{/* The pod of a Deployment. Takes root, the chart's context, and role, "serving" or "worker". */}}
{{- define "echocast.pod" -}}
{{- $values := .root.Values -}}
{{- $own := get $values .role -}}
{{- $serving := eq .role "serving" -}}
{{- $resources := deepCopy $own.resources -}}
{{- if $own.gpus -}}
{{- $_ := set $resources.limits $values.gpu.resource $own.gpus -}}
{{- range $kind, $amounts := pick $resources "requests" "limits" -}}
{{- if $amounts.memory -}}
{{- $_ := set $amounts "memory" (include "echocast.withGpuMemory" (list $amounts.memory $values.gpu.hostMemoryGi)) -}}
{{- end -}}
{{- end -}}
{{- end -}}
{{- $args := $serving | ternary (list) (list "worker") -}}
{{- range $name, $value := $values.settings -}}
{{- /* toJson keeps a large number from turning into 1e+07. */ -}}
{{- $args = printf "--%s=%s" $name (kindIs "string" $value | ternary $value (toJson $value)) | append $args -}}
{{- end -}}
metadata:
  labels:
    {{- include "echocast.labels" .root | nindent 4 }}
    app.kubernetes.io/component: {{ .role }}
  {{- with $own.podAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  # Else a Service named echocast-device, say, would set variables that are read as settings.
  enableServiceLinks: false
  automountServiceAccountToken: false
  {{- /* The last minute is for a feed's nowcast, a job's step and the replies under way. */}}
  terminationGracePeriodSeconds: {{ if $serving }}{{ add $own.stopDelaySeconds $own.deadlineSeconds 60 }}{{ else }}60{{ end }}
  securityContext:
    runAsNonRoot: true
    runAsUser: 10001
    runAsGroup: 10001
    fsGroup: 10001
    fsGroupChangePolicy: OnRootMismatch
    seccompProfile: {type: RuntimeDefault}
  {{- if and $own.gpus $values.gpu.runtimeClassName }}
  runtimeClassName: {{ $values.gpu.runtimeClassName | quote }}
  {{- end }}
  {{- with $values.image.pullSecrets }}
  imagePullSecrets:
    {{- range . }}
    - name: {{ quote . }}
    {{- end }}
  {{- end }}
  {{- range $field := list "nodeSelector" "tolerations" "affinity" }}
  {{- with get $own $field }}
  {{ $field }}: {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- end }}
  {{- if $serving }}
  topologySpreadConstraints:
    - maxSkew: 1
      topologyKey: kubernetes.io/hostname
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels:
          {{- include "echocast.selector" .root | nindent 10 }}
          app.kubernetes.io/component: serving
  {{- end }}
  containers:
    - name: echocast
      image: "{{ $values.image.repository }}:{{ $values.image.tag | default .root.Chart.AppVersion }}{{ if $own.gpus }}-cuda{{ end }}"
      imagePullPolicy: {{ $values.image.pullPolicy }}
      args: {{ toJson $args }}
      env:
        - {name: ECHOCAST_DEVICE, value: {{ if $own.gpus }}gpu{{ else }}cpu{{ end }}}
        {{- if $serving }}
        - {name: ECHOCAST_JOBS_RUN, value: {{ not $values.worker.replicas | quote }}}
        - {name: ECHOCAST_QUEUE_DEADLINE, value: {{ int $own.deadlineSeconds }}s}
        - name: ECHOCAST_ADMIN_TOKEN
          valueFrom:
            secretKeyRef: {name: {{ quote $values.adminToken.secret }}, key: {{ quote $values.adminToken.key }}}
        {{- range $index, $push := $values.pushTokens }}
        - {name: ECHOCAST_ACCESS_PUSH_T{{ $index }}_FEEDS, value: {{ join "," $push.feeds | quote }}}
        - name: ECHOCAST_ACCESS_PUSH_T{{ $index }}_TOKEN
          valueFrom:
            secretKeyRef: {name: {{ quote $push.secret }}, key: {{ quote $push.key }}}
        {{- end }}
        {{- end }}
        {{- with $values.readToken.secret }}
        - {name: ECHOCAST_ACCESS_CLOSE_READS, value: {{ quote $values.closeReads }}}
        - name: ECHOCAST_ACCESS_READ_TOKENS
          valueFrom:
            secretKeyRef: {name: {{ quote . }}, key: {{ quote $values.readToken.key }}}
        {{- end }}
        {{- if $values.database.url }}
        - {name: SPRING_DATASOURCE_URL, value: {{ quote $values.database.url }}}
        - {name: SPRING_DATASOURCE_USERNAME, value: {{ quote $values.database.username }}}
        {{- with $values.database.secret }}
        - name: SPRING_DATASOURCE_PASSWORD
          valueFrom:
            secretKeyRef: {name: {{ quote . }}, key: {{ quote $values.database.key }}}
        {{- end }}
        {{- end }}
        {{- with $values.extraEnv }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      ports:
        - {name: http, containerPort: 8080}
      startupProbe:
        httpGet: {path: /actuator/health/readiness, port: http}
        periodSeconds: 5
        timeoutSeconds: 5
        failureThreshold: 120
      readinessProbe:
        httpGet: {path: /actuator/health/readiness, port: http}
        periodSeconds: 10
        timeoutSeconds: 5
        failureThreshold: 3
      # Patient, since a national mosaic keeps every core busy for minutes.
      livenessProbe:
        httpGet: {path: /actuator/health/liveness, port: http}
        periodSeconds: 20
        timeoutSeconds: 10
        failureThreshold: 9
      {{- if $serving }}
      lifecycle:
        preStop:
          exec:
            command: [sleep, {{ int $own.stopDelaySeconds | quote }}]
      {{- end }}
      resources: {{- toYaml $resources | nindent 8 }}
      securityContext:
        readOnlyRootFilesystem: true
        allowPrivilegeEscalation: false
        capabilities: {drop: [ALL]}
      volumeMounts:
        - {name: data, mountPath: /var/lib/echocast}
        - {name: tmp, mountPath: /tmp}
        {{- with $values.extraVolumeMounts }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
  volumes:
    - name: data
      persistentVolumeClaim:
        claimName: {{ $values.storage.existingClaim | default (include "echocast.name" .root) | quote }}
    - {name: tmp, emptyDir: {}}
    {{- with $values.extraVolumes }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end -}}
