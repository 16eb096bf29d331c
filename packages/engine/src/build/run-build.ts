import { traceNodeFs } from '../files/reads/traced-node-fs.ts';
import { BuildOutcome } from '../host/build-outcome.ts';
import { EngineHost } from '../host/engine-host.ts';
import { ProcessGuard } from '../host/process-guard.ts';
import type { BuildRequest } from '../host/request.ts';
import { captureOutput } from '../host/scope/capture-output.ts';
import { currentRecord } from '../host/scope/task-scope.ts';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import type { BuildEvent, BuildListener, BuildResult } from '../model/events.ts';
import { describeGraph } from '../plan/describe-graph.ts';
import { executePlan } from '../plan/execute-plan.ts';
import { type Plan, planBuild } from '../plan/plan-build.ts';
import { configureBuild } from './configure/configure-build.ts';

/** A build that is configured and planned, and of which nobody has heard yet. */
export interface PreparedBuild {
  readonly host: EngineHost;
  readonly build: ConfiguredBuild;
  readonly plan: Plan;
  /** What its scripts have printed. */
  readonly events: readonly BuildEvent[];
}

/** Configures and plans ahead of the command. A failure is left for that command to find. */
export async function prepareBuild(request: BuildRequest): Promise<PreparedBuild | undefined> {
  const events: BuildEvent[] = [];
  const host = new EngineHost(request, (event) => void events.push(event));
  const restore = captureOutput();
  try {
    return await host.printing(async () => {
      const build = await configureBuild(host, request.currentDirectory);
      return { host, build, plan: await planFor(build, host), events };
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
  host.start(request, listener);
  for (const event of prepared?.events ?? []) host.emit(event);
  const buildOutcome = new BuildOutcome(host);
  const { signal } = host.context;
  const guard = new ProcessGuard(signal, (task, error) => buildOutcome.fail(error, task));
  const restorers = [captureOutput(), () => guard.release()];
  if (request.ownsProcess) restorers.push(guard.install());
  if (request.options.strict) restorers.push(traceNodeFs(currentRecord));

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
      const plan = prepared?.plan ?? (await guard.watch(undefined, () => planFor(build, host)));
      host.emit({ type: 'planned', tasks: plan.nodes.map(({ task }) => task.path) });
      if (request.options.describesTasks) host.emit({ type: 'task-graph', nodes: describeGraph(plan) });
      if (!request.options.dryRun) await executePlan(plan, build, host, guard, buildOutcome);
    });
  } catch (error) {
    buildOutcome.fail(error);
  }

  signal.removeEventListener('abort', stopProcesses);
  const [errors] = await Promise.all([host.services.closeAll(), stopping ?? host.processes.stopAll()]);
  if (!request.memory) errors.push(...(await host.memory.close()));
  for (const error of errors) buildOutcome.fail(error);
  for (const restore of restorers) restore();
  const { result, counts } = buildOutcome;
  for (const secret of host.scopes.secrets.values) request.secrets?.add(secret);
  host.emit({ type: 'build-finished', result, counts, durationMs: performance.now() - startedAt });
  await host.source.close?.();
  host.scopes.end();
  return result;
}

function planFor(build: ConfiguredBuild, host: EngineHost): Promise<Plan> {
  const { affectedSince } = host.request.options;
  return planBuild(build, host.request, async (requested) =>
    affectedSince === undefined
      ? requested
      : (await import('./affected/limit-to-affected.ts')).limitToAffected(requested, affectedSince, build, host),
  );
}
