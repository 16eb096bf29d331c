import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { bundledPlugins } from '@treadle/cli/host';
import { BuildError, defineBuild, defineSettings, type Plugin, type Project, type Settings } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import type { BuildSource } from '@treadle/engine';
import type { BuildScripts } from '../model/test-build.ts';

export function scriptsByFolder(scripts: BuildScripts): Map<string, (project: Project) => unknown> {
  return new Map(Object.entries(typeof scripts === 'function' ? { '.': scripts } : scripts));
}

/** Supplies a build from functions, in place of script files. */
export function functionSource(root: string, scripts: BuildScripts, settings: Omit<Settings, 'include'>): BuildSource {
  const byFolder = scriptsByFolder(scripts);
  const byPath = new Map([...byFolder].map(([folder, configure]) => [join(root, folder, '.'), configure]));
  return {
    loadSettings: async () => defineSettings({ ...settings, include: [...byFolder.keys()] }),
    loadBuild: async (directory) => {
      const configure = byPath.get(directory);
      return configure && defineBuild(configure);
    },
    findPlugin: findBundledPlugin,
    isUserFile: (file) => !/^node:|[\\/](node_modules|dist)[\\/]/.test(file),
    // Code cannot change within one process.
    codeOfProject: async () => ({}),
    codeOfClass: async () => ({}),
  };
}

function findBundledPlugin(id: string): Plugin {
  const name = `@treadle/plugin-${id}`;
  const exported = bundledPlugins().includes(name) ? Object.values(loadBundled(name)) : [];
  const plugin = exported.filter(isPlugin).find((candidate) => candidate.id === id);
  if (plugin) return plugin;
  throw new BuildError({
    code: 'unknown-plugin',
    message: `A build in the test's own process has no buildSrc or packages to find the plugin '${id}' in.`,
    hint: 'Import the plugin and pass it to project.apply, or use cliBuild.',
  });
}

/** An installed copy comes first, since that is the one that the test and the plugin under test import. */
function loadBundled(name: string): object {
  const fromTests = createRequire(resolve('package.json'));
  const fromCli = createRequire(createRequire(import.meta.url).resolve('@treadle/cli/package.json'));
  let file: string;
  try {
    file = fromTests.resolve(name);
  } catch {
    file = fromCli.resolve(name);
  }
  return fromCli(file);
}
