-<:include ../helpers.rx>-
apiVersion: apps/v1
kind: Deployment
metadata:
  name: -<.fullName()>-
  labels:
    -<|.labels()>-
spec:
  replicas: -<.replicas>-
  selector:
    matchLabels:
      -<|.labels()>-
  template:
    metadata:
      labels:
        -<|.labels()>-
    spec:
      containers:
        - name: -<.name>-
          image: -<.image.repository>-:-<.image.tag>-
          ports:
            -<:for { name, port } of ports>-
            - -<|.yaml({ name, containerPort: port })>-
            -<:else>-
            []
            -<:end>-
          env:
            -<:for [name, value] of Object.entries(env)>-
            - -<|.yaml({ name, value })>-
            -<:end>-
          resources:
            -<|.yaml(resources)>-
