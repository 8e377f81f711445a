{{- /* Values that fit the schema and still cannot work. This file makes no object. */ -}}
{{- $scaling := .Values.serving.autoscaling -}}
{{- $pods := add ($scaling.enabled | ternary $scaling.maxReplicas .Values.serving.replicas) .Values.worker.replicas -}}
{{- $single := "Or run one pod: serving.autoscaling.enabled=false, serving.replicas=1, worker.replicas=0." -}}

{{- if not .Values.adminToken.secret -}}
{{- fail "Set adminToken.secret to the name of a Secret that holds the admin token." -}}
{{- end -}}

{{- if and .Values.closeReads (not .Values.readToken.secret) -}}
{{- fail "closeReads needs readToken.secret, the name of a Secret that holds a read token." -}}
{{- end -}}

{{- if and (gt $pods 1) (not .Values.database.url) -}}
{{- fail (printf "Up to %d pods would run, and they cannot share the embedded database. Set database.url to a PostgreSQL. %s" $pods $single) -}}
{{- end -}}

{{- if and (gt $pods 1) (ne .Values.storage.accessMode "ReadWriteMany") -}}
{{- fail (printf "Up to %d pods would run, and they must share the data folder. Give storage a ReadWriteMany volume. %s" $pods $single) -}}
{{- end -}}

{{- if and $scaling.enabled (gt (int $scaling.minReplicas) (int $scaling.maxReplicas)) -}}
{{- fail "serving.autoscaling.minReplicas is above maxReplicas." -}}
{{- end -}}

{{- $owned := dict
  "echocast.access.close-reads" "closeReads"
  "echocast.access.read-tokens" "readToken"
  "echocast.admin-token" "adminToken"
  "echocast.data-dir" "storage"
  "echocast.device" "serving.gpus and worker.gpus"
  "echocast.jobs.run" "worker.replicas"
  "echocast.queue.deadline" "serving.deadlineSeconds"
  "server.port" "service.port"
  "spring.datasource.url" "database"
  "spring.datasource.username" "database"
  "spring.datasource.password" "database" -}}
{{- range $name, $_ := .Values.settings -}}
{{- with get $owned $name -}}
{{- fail (printf "The chart sets %s itself. Take it out of settings, and use %s." $name .) -}}
{{- end -}}
{{- end -}}
