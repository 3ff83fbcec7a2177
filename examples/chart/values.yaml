name: shop
replicas: 1
image: { repository: example/shop, tag: "1.10" }
ports: [{ name: http, port: 8080 }]
env: { COUNTRY: no, GREETING: "hello: world" }
resources:
  limits: { cpu: 250m, memory: 128Mi }
motd: |
  Welcome.
  Backups are in C:\\backups.
