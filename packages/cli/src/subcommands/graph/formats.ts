/** A task of the plan, with its edges to others of the plan. */
export interface GraphTask {
  readonly path: string;
  readonly dependsOn: readonly string[];
  readonly mustRunAfter: readonly string[];
  readonly finalizedBy: readonly string[];
}

type Relation = Exclude<keyof GraphTask, 'path'>;

const LABELS: Readonly<Record<Relation, string>> = {
  dependsOn: '',
  mustRunAfter: 'must run after',
  finalizedBy: 'finalized by',
};

/** Each takes the tasks in the order in which they run, and returns lines. */
export const GRAPH_FORMATS: ReadonlyMap<string, (tasks: readonly GraphTask[]) => string[]> = new Map(
  Object.entries({ tree, mermaid, dot }),
);

/** It uses no recursion, since a chain may be thousands of tasks long. */
function tree(tasks: readonly GraphTask[]): string[] {
  const byPath = new Map(tasks.map((task) => [task.path, task]));
  const childrenOf = (path: string): [string, string][] =>
    edgesOf(byPath.get(path) as GraphTask).filter(([, label]) => label !== LABELS.mustRunAfter);
  const children = new Set(tasks.flatMap(({ path }) => childrenOf(path).map(([child]) => child)));
  const [lines, expanded]: [string[], Set<string>] = [[], new Set()];
  let hasRepeats = false;

  // A finalizer may depend on the task that it finalizes. Then neither is at the top, and the second pass finds them.
  for (const { path: top } of [...tasks.filter(({ path }) => !children.has(path)), ...tasks]) {
    const stack = expanded.has(top) ? [] : [{ path: top, label: '', branch: '', margin: '' }];
    for (let row = stack.pop(); row; row = stack.pop()) {
      const { path, label, branch, margin } = row;
      const below = childrenOf(path);
      const isRepeat = expanded.has(path) && below.length > 0;
      lines.push(`${branch}${label && `${label} `}${printable(path)}${isRepeat ? ' (*)' : ''}`);
      hasRepeats ||= isRepeat;
      expanded.add(path);
      for (const [index, [path, label]] of (isRepeat ? [] : below).reverse().entries()) {
        const [twig, trunk] = index === 0 ? ['\\--- ', '     '] : ['+--- ', '|    '];
        stack.push({ path, label, branch: margin + twig, margin: margin + trunk });
      }
    }
  }
  return hasRepeats ? [...lines, '', '(*) What it needs is shown above.'] : lines;
}

function mermaid(tasks: readonly GraphTask[]): string[] {
  const ids = new Map(tasks.map(({ path }, index) => [path, `t${index}`]));
  // A label may hold HTML and Markdown, so all else is written by its number.
  const quote = (path: string): string =>
    `"${printable(path).replace(/[^\p{L}\p{N}:.-]/gu, (one) => `#${one.codePointAt(0)};`)}"`;
  return [
    'flowchart TD',
    ...tasks.map(({ path }) => `  ${ids.get(path)}[${quote(path)}]`),
    ...tasks.flatMap((task) =>
      edgesOf(task).map(([to, label]) => `  ${ids.get(task.path)} ${label ? `-.->|${label}|` : '-->'} ${ids.get(to)}`),
    ),
  ];
}

function dot(tasks: readonly GraphTask[]): string[] {
  const quote = (path: string): string => `"${printable(path).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const styleOf = (label: string): string => label && ` [style=dashed, label="${label}"]`;
  return [
    'digraph tasks {',
    '  node [shape=box];',
    ...tasks.map(({ path }) => `  ${quote(path)};`),
    ...tasks.flatMap((task) =>
      edgesOf(task).map(([to, label]) => `  ${quote(task.path)} -> ${quote(to)}${styleOf(label)};`),
    ),
    '}',
  ];
}

function edgesOf(task: GraphTask): [target: string, label: string][] {
  return Object.entries(LABELS).flatMap(([relation, label]) =>
    task[relation as Relation].map((target): [string, string] => [target, label]),
  );
}

function printable(path: string): string {
  return path.replace(/[\p{Cc}\u2028\u2029]/gu, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
