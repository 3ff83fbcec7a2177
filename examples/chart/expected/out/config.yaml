apiVersion: v1
kind: ConfigMap
metadata:
  name: shop-blue
  labels:
    app.kubernetes.io/name: shop
    app.kubernetes.io/instance: blue
data:
  motd: |
    Welcome.
    Backups are in C:\\backups.
