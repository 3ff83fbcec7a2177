replicas: 3
env: { AGENT: "007" }
resources:
  limits: { memory: 1Gi }
