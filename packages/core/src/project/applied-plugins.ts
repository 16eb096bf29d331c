import { isPlugin, type Plugin } from '../model/definitions.ts';
import type { Project } from '../model/project.ts';
import { describeValue } from '../problems/describe-value.ts';
import { BuildError } from '../problems/problem.ts';
import { adoptExtension } from './extension.ts';

/** A plugin in one project. */
export interface AppliedPlugin {
  readonly plugin: Plugin;
  /** Those that asked for it, first to last. `undefined` stands for a script. */
  readonly appliedBy: (Plugin | undefined)[];
  isDone: boolean;
  handles?: unknown;
}

interface Reaction {
  readonly target: Plugin | string;
  readonly owner: Plugin | undefined;
  react(handles: unknown): unknown;
}

/** The plugins of one project, and the code that waits for them. */
export class AppliedPlugins {
  /** By id, in the order in which they were asked for. */
  readonly entries = new Map<string, AppliedPlugin>();
  /** The plugin whose code is running. */
  current: Plugin | undefined;
  readonly #project: Project;
  #waiting: Reaction[] = [];

  constructor(project: Project) {
    this.#project = project;
  }

  apply(plugin: Plugin): unknown {
    if (!isPlugin(plugin)) throw notAPlugin('apply', plugin);
    const earlier = this.entries.get(plugin.id);
    if (earlier) return this.#applyAgain(earlier, plugin);

    const entry: AppliedPlugin = { plugin, appliedBy: [this.current], isDone: false };
    this.entries.set(plugin.id, entry);
    entry.handles = this.#runAs(plugin, `Plugin '${plugin.id}'`, () => plugin.apply(this.#project));
    adoptExtension(entry.handles, plugin.id, this.#project.path);
    entry.isDone = true;

    const due = this.#waiting.filter(({ target }) => idOf(target) === plugin.id);
    this.#waiting = this.#waiting.filter((reaction) => !due.includes(reaction));
    for (const reaction of due) this.#react(reaction, entry);
    return entry.handles;
  }

  whenApplied(target: Plugin | string, react: Reaction['react']): void {
    if (typeof target !== 'string' && !isPlugin(target)) throw notAPlugin('withPlugin', target);
    if (typeof react !== 'function') {
      throw pluginError(
        `project.withPlugin needs a function, but got ${describeValue(react)}.`,
        'Write project.withPlugin(plugin, (handles) => { … }).',
      );
    }
    const reaction = { target, owner: this.current, react };
    const entry = this.entries.get(idOf(target));
    if (entry?.isDone) this.#react(reaction, entry);
    else this.#waiting.push(reaction);
  }

  #applyAgain(entry: AppliedPlugin, plugin: Plugin): unknown {
    this.#requireSame(entry, plugin);
    if (!entry.isDone) {
      const chain = [...this.entries].filter(([, { isDone }]) => !isDone).map(([id]) => id);
      throw pluginError(
        `Plugins apply each other in a circle: ${[...chain, plugin.id].join(' -> ')}.`,
        'Move what they share into a third plugin that both apply.',
      );
    }
    if (!entry.appliedBy.includes(this.current)) entry.appliedBy.push(this.current);
    return entry.handles;
  }

  #react({ target, owner, react }: Reaction, entry: AppliedPlugin): void {
    if (typeof target !== 'string') this.#requireSame(entry, target);
    this.#runAs(owner, `The function that waits for plugin '${entry.plugin.id}'`, () => react(entry.handles));
  }

  #runAs(owner: Plugin | undefined, subject: string, configure: () => unknown): unknown {
    const outer = this.current;
    this.current = owner;
    try {
      const result = configure();
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      throw pluginError(`${subject} is async.`, 'Register tasks at once, and do async work in their actions.');
    } finally {
      this.current = outer;
    }
  }

  #requireSame({ plugin: applied }: AppliedPlugin, plugin: Plugin): void {
    if (applied === plugin) return;
    throw pluginError(
      `Two different plugins with the id '${plugin.id}' are applied to project '${this.#project.path}'.`,
      'Give one of them another id, or install a single version of it.',
    );
  }
}

function idOf(target: Plugin | string): string {
  return typeof target === 'string' ? target : target.id;
}

function notAPlugin(method: string, value: unknown): BuildError {
  if ((value as { kind?: string } | undefined)?.kind === 'settings-plugin') {
    return pluginError(
      `'${(value as Plugin).id}' is a plugin for the settings, not for a project.`,
      "List it under 'plugins' in settings.treadle.ts.",
    );
  }
  return pluginError(
    `project.${method} needs a plugin or its id, but got ${describeValue(value)}.`,
    'Check the name that is imported, and that the plugin was made with definePlugin.',
  );
}

function pluginError(message: string, hint: string): BuildError {
  return new BuildError({ code: 'bad-plugin', message, hint });
}
