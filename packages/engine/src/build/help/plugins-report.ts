import { dirname, join, relative, sep } from 'node:path';
import type { Plugin, SettingsPlugin } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { type DefaultProject, decodeText } from '@treadle/core/host';
import { withoutScope } from '../../host/scope/task-scope.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { describeProject, projectsFrom } from '../../model/configured-build.ts';
import { framesOf } from '../../model/stack.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import { underlined } from './reports.ts';

type AnyPlugin = Plugin | SettingsPlugin;

/** The plugins of the settings, of the current project and of those below it. */
export async function describePlugins(build: ConfiguredBuild): Promise<string> {
  const sources = new Map<AnyPlugin, string>();
  async function entry(plugin: AnyPlugin, appliers: readonly string[], tasks: readonly string[] = []): Promise<string> {
    // Outside the task's scope, since --strict would object to the manifests being read.
    if (!sources.has(plugin)) sources.set(plugin, await withoutScope(() => sourceOf(plugin, build)));
    const added = tasks.length > 0 ? `\n    tasks: ${tasks.join(', ')}` : '';
    return `${plugin.id} (${sources.get(plugin)})\n    applied by: ${appliers.join(', ')}${added}`;
  }

  const sections: string[][] = [];
  if (build.settingsPlugins.size > 0) {
    const lines = [underlined('Plugins of the settings')];
    for (const [plugin, owner] of build.settingsPlugins) lines.push(await entry(plugin, [describeLister(owner)]));
    sections.push(lines);
  }
  for (const project of projectsFrom(build, build.current)) {
    const lines = [underlined(`Plugins of ${describeProject(project)}`)];
    for (const { plugin, appliedBy } of project.plugins.entries.values()) {
      const direct = build.conventions.has(plugin) ? describeLister(build.conventions.get(plugin)) : 'the build script';
      const appliers = appliedBy.map((applier) => (applier ? `plugin '${applier.id}'` : direct));
      lines.push(await entry(plugin, appliers, tasksAddedBy(plugin, project)));
    }
    sections.push(lines.length > 1 ? lines : [...lines, 'None']);
  }
  return sections.map((lines) => lines.join('\n')).join('\n\n');
}

function describeLister(owner: SettingsPlugin | undefined): string {
  return owner ? `settings plugin '${owner.id}'` : 'the settings script';
}

function tasksAddedBy(plugin: Plugin, { tasks }: DefaultProject): string[] {
  return tasks.names.filter((name) => tasks.find(name)?.addedBy === plugin).sort();
}

/** The package that defines the plugin with its version, or else the file, if that is the build's own. */
async function sourceOf({ origin }: AnyPlugin, { current }: ConfiguredBuild): Promise<string> {
  const { rootDirectory, fileSystem } = current.context;
  // The first frame is that of definePlugin itself.
  const file = framesOf(origin.stack)[1]?.file;
  if (!file) return 'defined in no file';
  for (const folder of selfAndAncestors(dirname(file))) {
    const isOwn = isWithin(rootDirectory, file) && !file.includes(`${sep}node_modules${sep}`);
    if (isOwn && (folder === rootDirectory || folder === join(rootDirectory, 'buildSrc'))) break;
    const manifest = join(folder, 'package.json');
    if (!(await fileSystem.stat(manifest))) continue;
    const { name, version } = JSON.parse(decodeText(await fileSystem.read(manifest), manifest));
    if (name && version && !file.endsWith('.treadle.ts')) return `${name} ${version}`;
  }
  return relative(rootDirectory, file).replaceAll(sep, '/');
}
