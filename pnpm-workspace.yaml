packages:
  - packages/*
  - plugins/*
  - e2e
  - tools/*

allowBuilds:
  esbuild: true

# Every package's tests use it. The root cannot depend on it: npm reads that manifest too, and knows no `workspace:`.
publicHoistPattern:
  - "@treadle/testkit"
