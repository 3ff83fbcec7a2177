defaults: &defaults
  replicas: 2
  env: { COUNTRY: no }

services:
  web:
    <<: *defaults
    image: shop/web:1.10
    port: 8080
  worker:
    <<: *defaults
    image: shop/worker:2.3
    replicas: 1
    env: { QUEUE: "orders: new", AGENT: 007 }
