apiVersion: apps/v1
kind: Deployment
metadata:
  name: shop-blue
  labels:
    app.kubernetes.io/name: shop
    app.kubernetes.io/instance: blue
spec:
  replicas: 3
  selector:
    matchLabels:
      app.kubernetes.io/name: shop
      app.kubernetes.io/instance: blue
  template:
    metadata:
      labels:
        app.kubernetes.io/name: shop
        app.kubernetes.io/instance: blue
    spec:
      containers:
        - name: shop
          image: example/shop:1.10
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: COUNTRY
              value: 'no'
            - name: GREETING
              value: 'hello: world'
            - name: AGENT
              value: '007'
          resources:
            limits:
              cpu: 250m
              memory: 1Gi
