-<:strict>-
-<:for [name, service] of Object.entries(services)>-
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: -<.name>-
spec:
  replicas: -<.service.replicas>-
  selector:
    matchLabels: { app: -<.name>- }
  template:
    metadata:
      labels: { app: -<.name>- }
    spec:
      containers:
        -<|:include container.yaml>-
-<:end>-
