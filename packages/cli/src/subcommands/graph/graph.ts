import { didYouMean } from '@treadle/core';
import { type GraphNode, runBuild } from '@treadle/engine';
import { EXIT_CODES } from '../../command/exit-codes.ts';
import { badOption, type Invocation } from '../../command/invocation.ts';
import { requestToLook } from '../../command/outline.ts';
import { isShownAt } from '../../console/plain-console.ts';
import { renderProblem } from '../../console/render-problem.ts';
import { locateOwnBuild } from '../../locate-build.ts';
import { GRAPH_FORMATS, type GraphTask } from './formats.ts';

/** Plans the tasks, and prints nothing but their graph on standard output. */
export async function run({ commandLine, options, operands, runtime }: Invocation): Promise<number> {
  const { format = 'tree' } = options;
  const render = GRAPH_FORMATS.get(format);
  if (!render) {
    const known = [...GRAPH_FORMATS.keys()];
    const hint = didYouMean(format, known) ?? `Use one of ${known.join(', ')}.`;
    throw badOption(`'${format}' is not a format of 'graph'.`, hint);
  }
  const place = await locateOwnBuild(runtime, commandLine.projectDirectory);

  let nodes: readonly GraphNode[] = [];
  const request = requestToLook(runtime, place, { ...commandLine.options, dryRun: true, describesTasks: true });
  const result = await runBuild({ ...request, taskArguments: operands, ownsProcess: true }, (event) => {
    if (event.type === 'task-graph') nodes = event.nodes;
    else if (event.type === 'failure') process.stderr.write(renderProblem(event.problem));
    else if (event.type === 'output' && isShownAt(commandLine.console.level, event.level))
      process.stderr.write(event.text);
  });
  await runtime.compiler.stop();
  if (result === 'success') for (const line of render(tasksOf(nodes))) process.stdout.write(`${line}\n`);
  return EXIT_CODES[result];
}

function tasksOf(nodes: readonly GraphNode[]): GraphTask[] {
  const finalizers = new Map(nodes.map(({ task, finalizedBy }) => [task, finalizedBy]));
  return nodes.map(({ task, dependsOn, runsAfter, finalizedBy }) => ({
    path: task,
    dependsOn,
    finalizedBy,
    mustRunAfter: runsAfter.filter((other) => !finalizers.get(other)?.includes(task)),
  }));
}
