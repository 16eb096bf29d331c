packages:
  - packages/*
  - plugins/*
  - e2e

allowBuilds:
  esbuild: true
