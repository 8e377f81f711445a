global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

# The rules and the dashboard select by these two job names.
scrape_configs:
  - job_name: echocast
    metrics_path: /actuator/prometheus
    authorization: {credentials_file: read-token}
    dns_sd_configs:
      - {names: [echocast], type: A, port: 8080}
  - job_name: echocast-worker
    metrics_path: /actuator/prometheus
    authorization: {credentials_file: read-token}
    dns_sd_configs:
      - {names: [echocast-worker], type: A, port: 8080}
