apiVersion: 1
providers:
  - name: GridTwin
    folder: GridTwin
    type: file
    options:
      path: /etc/grafana/dashboards
