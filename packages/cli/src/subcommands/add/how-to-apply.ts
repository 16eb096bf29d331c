import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BuildError, DefaultTask, type SettingsPlugin } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import { errorMessage } from '@treadle/engine';
import { ImportResolver, type ScriptRuntime, SETTINGS_FILE } from '@treadle/script-loader';

/** Loads a package as the script would, and writes the lines that use what it exports. */
export async function howToApply(runtime: ScriptRuntime, name: string, script: string, root: string): Promise<string> {
  if (name === '@treadle/cli') return describeOwnCli(script, root);
  const exports = Object.entries(await load(runtime, name, script, root));
  const distinct = exports.filter(
    ([key, value]) => key !== 'default' || !exports.some(([k, v]) => k !== key && v === value),
  );
  const keysOf = (test: (value: unknown) => boolean): string[] =>
    distinct.filter(([, value]) => test(value)).map(([key]) => key);
  const plugins = keysOf(isPlugin);
  const settingsPlugins = keysOf((value) => (value as SettingsPlugin | undefined)?.kind === 'settings-plugin');
  const taskTypes = keysOf((value) => (value as { prototype?: unknown } | undefined)?.prototype instanceof DefaultTask);

  const advise = (file: string, keys: string[], defaultName: string, use: (names: string[]) => string): string[] => {
    if (keys.length === 0) return [];
    const imports = keys.map((key) => (key === 'default' ? `default as ${defaultName}` : key));
    const code = use(keys.map((key) => (key === 'default' ? defaultName : key)));
    return [
      `To use ${name}, write in ${relative('.', file)}:\n\n  import { ${imports.join(', ')} } from '${name}';\n\n  export default ${code};`,
    ];
  };
  const inBuild = (lines: string[]): string =>
    `defineBuild((project) => {\n${lines.map((line) => `    ${line};\n`).join('')}  })`;
  const applying = (names: string[]): string => inBuild(names.map((plugin) => `project.apply(${plugin})`));
  const registering = (names: string[]): string =>
    inBuild(names.map((type) => `project.tasks.register('my${type}', ${type})`));
  const inSettings = (names: string[]): string => `defineSettings({ plugins: [${names.join(', ')}] })`;
  const advice = [
    ...advise(join(root, SETTINGS_FILE), settingsPlugins, 'plugin', inSettings),
    ...(plugins.length > 0
      ? advise(script, plugins, 'plugin', applying)
      : advise(script, taskTypes, 'PackageTask', registering)),
  ];
  return advice.join('\n\n') || `${name} exports no plugin or task type that Treadle can see. Scripts can import it.`;
}

function describeOwnCli(script: string, root: string): string {
  return dirname(script) === root
    ? 'The build now runs with the Treadle in its node_modules.'
    : 'Only a Treadle that is installed in the root of the build takes it over.';
}

async function load(runtime: ScriptRuntime, name: string, script: string, root: string): Promise<object> {
  try {
    const { kind, file } = await new ImportResolver(runtime, root).resolve(name, script);
    // A package of TypeScript sources runs only as part of a build.
    return kind === 'package' ? await import(pathToFileURL(file).href) : {};
  } catch (error) {
    const { detail, hint } = error instanceof BuildError ? error.problem : { detail: undefined, hint: undefined };
    throw new BuildError({
      code: 'import-failed',
      message: `${name} is installed, but a build script cannot import it.`,
      detail: [errorMessage(error), detail].filter(Boolean).join('\n'),
      hint: hint ?? 'Try another version of it, or remove it with the package manager.',
    });
  }
}
