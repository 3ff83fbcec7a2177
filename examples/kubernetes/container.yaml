- name: -<.name>-
  image: -<.service.image>-
  -<:if service.port>-
  ports:
    - containerPort: -<.service.port>-
  -<:end>-
  env:
    -<:for [key, value] of Object.entries(service.env)>-
    - name: -<.key>-
      value: -<.JSON.stringify(value)>-
    -<:end>-
