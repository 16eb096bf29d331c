import { forgetSecrets, knownSecrets, noteSecretRead } from '@treadle/core/host';
import { type ConfiguredBuild, configureBuild } from './configure/configure-build.ts';
import type { BuildEvent, BuildListener, BuildResult } from './events.ts';
import { executePlan } from './execute/execute-plan.ts';
import { ProcessGuard } from './faults/process-guard.ts';
import { captureOutput } from './host/capture-output.ts';
import { EngineHost } from './host/engine-host.ts';
import { describeGraph } from './plan/describe-graph.ts';
import { type Plan, planBuild } from './plan/plan-build.ts';
import type { BuildRequest } from './request.ts';
import { auditNodeFs } from './strict/audit-node-fs.ts';
import { Tally } from './tally.ts';

/** A build that is configured and planned, and of which nobody has heard yet. */
export interface PreparedBuild {
  readonly host: EngineHost;
  readonly build: ConfiguredBuild;
  readonly plan: Plan;
  /** What its scripts have printed. */
  readonly events: readonly BuildEvent[];
  /** What its scripts have read as secrets. A continuous build may come between, and forget them. */
  readonly secrets: readonly string[];
}

/** Configures and plans ahead of the command. A failure is left for that command to find. */
export async function prepareBuild(request: BuildRequest): Promise<PreparedBuild | undefined> {
  const events: BuildEvent[] = [];
  const host = new EngineHost(request, (event) => void events.push(event));
  const restore = captureOutput();
  try {
    return await host.printing(async () => {
      const build = await configureBuild(host, request.currentDirectory);
      return { host, build, plan: await planBuild(build, host), events, secrets: [...knownSecrets()] };
    });
  } catch {
    await discardBuild(host);
    return undefined;
  } finally {
    restore();
  }
}

/** For a build that was prepared, and will not run. */
export async function discardBuild(host: EngineHost): Promise<void> {
  await host.services.closeAll();
  host.scopes.end();
}

/** Loads, configures, plans and executes a build. It never throws and prints nothing: the listener hears it all. */
export async function runBuild(
  request: BuildRequest,
  listener: BuildListener,
  prepared?: PreparedBuild,
): Promise<BuildResult> {
  const startedAt = performance.now();
  const host = prepared?.host ?? new EngineHost(request, listener);
  host.attend(request, listener);
  for (const secret of prepared?.secrets ?? []) noteSecretRead(secret);
  for (const event of prepared?.events ?? []) host.emit(event);
  const tally = new Tally(host);
  const { signal } = host.context;
  const guard = new ProcessGuard(signal, (task, error) => tally.fail(error, task));
  const restorers = [captureOutput(), () => guard.release()];
  if (request.ownsProcess) restorers.push(guard.install());
  if (request.options.strict) restorers.push(auditNodeFs());

  let stopping: Promise<void> | undefined;
  const stopProcesses = (): void => {
    const { processes, memory } = host;
    stopping = request.ownsProcess ? processes.stopDescendants(memory.services.processIds) : processes.stopAll();
  };
  signal.addEventListener('abort', stopProcesses);

  try {
    await host.printing(async () => {
      const build =
        prepared?.build ?? (await guard.watch(undefined, () => configureBuild(host, request.currentDirectory)));
      const plan = prepared?.plan ?? (await guard.watch(undefined, () => planBuild(build, host)));
      host.emit({ type: 'planned', tasks: plan.nodes.map(({ task }) => task.path) });
      if (request.options.describesTasks) host.emit({ type: 'task-graph', nodes: describeGraph(plan) });
      if (!request.options.dryRun) await executePlan(plan, build, host, guard, tally);
    });
  } catch (error) {
    tally.fail(error);
  }

  signal.removeEventListener('abort', stopProcesses);
  const [errors] = await Promise.all([host.services.closeAll(), stopping ?? host.processes.stopAll()]);
  if (!request.memory) errors.push(...(await host.memory.close()));
  for (const error of errors) tally.fail(error);
  for (const restore of restorers) restore();
  const { result, counts } = tally;
  host.emit({ type: 'build-finished', result, counts, durationMs: performance.now() - startedAt });
  // Not before: a listener that stores what it has heard needs to know them.
  if (request.ownsProcess) forgetSecrets();
  await host.source.close?.();
  host.scopes.end();
  return result;
}
