-<:include ../helpers.rx>-
apiVersion: v1
kind: ConfigMap
metadata:
  name: -<.fullName()>-
  labels:
    -<|.labels()>-
data:
  -<|.yaml({ motd })>-
