packages:
  - packages/*
  - plugins/*
  - e2e
  - tools/*

allowBuilds:
  esbuild: true
