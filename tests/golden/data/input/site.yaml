base: &base
  country: no
service:
  <<: *base
  agent: 007
