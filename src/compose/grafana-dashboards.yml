apiVersion: 1
providers:
  - name: echocast
    type: file
    options: {path: /etc/grafana/dashboards}
