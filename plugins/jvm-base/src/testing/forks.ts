import type { TestRun } from './test-events.ts';

export interface ForkResult {
  readonly run: TestRun;
  readonly exitCode: number;
}

/** Deals the classes out evenly. A nested class stays with the class around it, which may run it. */
export function shareOut(classNames: readonly string[], forks: number): string[][] {
  const outerOf = (name: string): string => name.split('$', 1)[0] as string;
  const outers = new Map([...new Set(classNames.map(outerOf))].map((name, index) => [name, index]));
  const count = Math.max(1, Math.min(Math.floor(forks), outers.size));
  const shares = Array.from({ length: count }, (): string[] => []);
  for (const name of classNames) shares[(outers.get(outerOf(name)) as number) % count]?.push(name);
  return shares;
}

/** All results together. If a JVM did not finish, the whole takes its fate. */
export function combine(forks: readonly ForkResult[]): ForkResult {
  const { run, exitCode } = (forks.find((fork) => !fork.run.isComplete) ?? forks[0]) as ForkResult;
  // A JUnit 4 suite may run a class that another JVM runs as well.
  const suites = new Map<string, TestRun['suites'][number]>();
  for (const suite of forks.flatMap((fork) => fork.run.suites)) {
    const earlier = suites.get(suite.className);
    if (!earlier) suites.set(suite.className, suite);
    else for (const part of ['cases', 'stdout', 'stderr'] as const) earlier[part].push(...(suite[part] as never[]));
  }
  return { exitCode, run: { ...run, suites: [...suites.values()] } };
}
