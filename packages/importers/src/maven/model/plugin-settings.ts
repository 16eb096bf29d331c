import type { Module } from './module.ts';
import type { MavenExecution, MavenPlugin, PomElement, PomPlace } from './poms.ts';

/** A plugin that the POM names or, for one that Maven runs unasked, manages. */
export function pluginOf(module: Module, name: string, isImplied = false): MavenPlugin | undefined {
  const { plugins, managedPlugins } = module.pom;
  const plugin = [...plugins, ...(isImplied ? managedPlugins : [])].find((one) => one.name === name);
  if (plugin) module.handled.add(plugin);
  return plugin;
}

/** The settings of a goal that Maven runs unasked, such as the compiler's `compile`. */
export function settingsOfDefault(module: Module, name: string, goal: string): Settings {
  const plugin = pluginOf(module, name, true);
  const execution = plugin?.executions.find(({ id }) => id === `default-${goal}`);
  if (execution && execution.phase !== 'none') module.handled.add(execution);
  return new Settings(module, plugin, execution);
}

/** The settings of each execution that runs one of these goals. */
export function settingsOfGoal(module: Module, name: string, ...goals: string[]): Settings[] {
  const plugin = pluginOf(module, name, name === 'maven-jar-plugin');
  const executions = (plugin?.executions ?? []).filter(
    (execution) => execution.phase !== 'none' && execution.goals.some((goal) => goals.includes(goal)),
  );
  return executions.map((execution) => new Settings(module, plugin, execution, goals));
}

/** Splits a command line at white space. Quotes group words. */
export function wordsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
}

export function childOf(element: PomElement | undefined, name: string): PomElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** A list may be elements, or one text with commas. */
export function listOf(element: PomElement | undefined): string[] {
  const items = element?.children.length ? element.children.map(({ value }) => value) : element?.value?.split(',');
  return (items ?? []).map((item) => item?.trim() ?? '').filter(Boolean);
}

/** The configuration of one execution. It remembers what is read, so that the rest can be listed. */
export class Settings {
  readonly #root: PomElement | undefined;
  readonly place: PomPlace;

  constructor(
    private readonly module: Module,
    readonly plugin: MavenPlugin | undefined,
    readonly execution?: MavenExecution,
    handledGoals: readonly string[] = [],
  ) {
    this.#root = execution?.configuration ?? plugin?.configuration;
    this.place = execution?.place ?? plugin?.place ?? { file: module.pom.file };
    if (execution?.goals.length && execution.goals.every((goal) => handledGoals.includes(goal)))
      module.handled.add(execution);
  }

  /** `path` is a name, or names with `/` between them. */
  element(path: string): PomElement | undefined {
    const element = path.split('/').reduce(childOf, this.#root);
    if (element) this.module.handled.add(element);
    return element;
  }

  /** Maven takes a setting from `property` if the configuration does not have it. */
  text(path: string, property?: string): string | undefined {
    const text = this.element(path)?.value || (property && this.module.value(property));
    // An expression without a value counts as no setting at all.
    return text && !/^\$\{(?!env\.)[^}]*\}$/.test(text) ? text.trim() : undefined;
  }

  flag(path: string, property?: string): boolean | undefined {
    const text = this.text(path, property);
    return text === undefined ? undefined : text.toLowerCase() === 'true';
  }

  list(path: string): string[] {
    return listOf(this.element(path));
  }

  entries(path: string): [name: string, value: string][] {
    return (this.element(path)?.children ?? []).map(({ name, value }) => [name, value ?? '']);
  }

  /** These settings change nothing of what is built. */
  ignore(names: string): void {
    for (const name of names.trim().split(/\s+/)) this.element(name);
  }

  leaveOut(path: string, why = ''): void {
    const text = `<${path.split('/').at(-1)}> of ${this.plugin?.name ?? 'Maven'}. ${why}`;
    this.module.leaveOut(text.trim(), this.element(path)?.place ?? this.place);
  }

  /** Lists each setting that has not been read. */
  leaveOutRest(): void {
    const { handled } = this.module;
    const isTouched = (element: PomElement): boolean => handled.has(element) || element.children.some(isTouched);
    const visit = (element: PomElement, path: string): void => {
      if (handled.has(element)) return;
      if (isTouched(element)) for (const child of element.children) visit(child, `${path}/${child.name}`);
      else if (element.value || element.children.length > 0) this.leaveOut(path);
    };
    for (const element of this.#root?.children ?? []) visit(element, element.name);
  }
}
