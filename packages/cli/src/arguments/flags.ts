export interface Flag {
  readonly short?: string;
  /** What `--help` calls the value, if the flag takes one. */
  readonly value?: string;
  readonly description: string;
}

export const FLAGS = {
  'project-dir': { short: 'p', value: 'folder', description: 'Runs as if started in that folder.' },
  'project-prop': { short: 'P', value: 'name=value', description: 'Sets a value for providers.property(name).' },
  'exclude-task': { short: 'x', value: 'task', description: 'Leaves out a task, and what only it needs.' },
  affected: { value: 'ref', description: 'Keeps to the projects changed since that Git ref, and their dependents.' },
  'dry-run': { short: 'm', description: 'Lists the tasks that would run, and runs none.' },
  continue: { description: 'After a failure, goes on with the tasks that do not need the failed one.' },
  'rerun-tasks': { description: 'Runs every task, even if it is up to date or in the cache.' },
  'max-workers': { value: 'n', description: 'Runs at most n tasks at once. Default: one for each processor.' },
  offline: { description: 'Uses only the dependencies that are already downloaded, and no remote cache.' },
  'refresh-dependencies': { description: 'Looks snapshots and version ranges up again now.' },
  'write-locks': { description: "Records the dependencies that are resolved in each project's treadle.lock." },
  'build-cache': { description: 'Uses the build cache. This is the default.' },
  'no-build-cache': { description: 'Neither reads nor writes the build cache.' },
  continuous: { short: 't', description: 'Builds again after each change, until Ctrl-C.' },
  daemon: { description: 'Builds in a daemon, which stays for later builds. This is the default.' },
  'no-daemon': { description: 'Builds in this process, and leaves nothing running.' },
  status: { description: 'Lists the daemons.' },
  stop: { description: 'Stops all daemons.' },
  why: { description: 'Says under each task why it did or did not run.' },
  report: { description: 'Writes an HTML report of the build, and a trace, to build/reports/build.' },
  strict: { description: 'Fails a task whose action uses project files that it does not declare.' },
  quiet: { short: 'q', description: 'Shows only errors and what tasks print.' },
  info: { short: 'i', description: 'Shows more, the reasons of --why included.' },
  stacktrace: { short: 's', description: 'Shows the stack of each failure.' },
  console: { value: 'mode', description: "'rich' shows live progress and colour, 'plain' neither. Default: 'auto'." },
  json: { description: 'Prints the build as events, one line of JSON each, and nothing else.' },
  help: { short: 'h', description: 'Shows this text.' },
  version: { short: 'v', description: 'Shows the version.' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export const LONG_FLAGS: readonly string[] = Object.keys(FLAGS).map((name) => `--${name}`);
