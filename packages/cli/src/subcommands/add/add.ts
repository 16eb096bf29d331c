import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isWithin } from '@treadle/core';
import { BUILD_FILE, nearestWith } from '@treadle/script-loader';
import { badOption, type Invocation } from '../../command/invocation.ts';
import { portablePath } from '../../files.ts';
import { locateBuild, locateOwnBuild } from '../../locate-build.ts';
import { howToApply } from './how-to-apply.ts';
import { dependenciesOf, install } from './package-manager.ts';

export async function run({ commandLine, operands, runtime }: Invocation): Promise<number> {
  const { rootDirectory, currentDirectory } = await locateOwnBuild(runtime, folderOf(commandLine.projectDirectory));
  const nearest = commandLine.projectDirectory ? currentDirectory : nearestWith(BUILD_FILE, currentDirectory);
  const directory = nearest && isWithin(rootDirectory, nearest) ? nearest : rootDirectory;

  const bundled = operands.filter((spec) => runtime.packages.bundled('public').includes(spec));
  for (const name of bundled) console.log(`${name} comes with Treadle, and need not be installed.`);
  const specs = operands.filter((spec) => !bundled.includes(spec)).map((spec) => seenFrom(directory, spec));
  const before = dependenciesOf(directory);
  if (specs.length > 0) await install(specs, { directory, rootDirectory }, commandLine.options.offline ?? false);

  // A path or a URL tells its package's name only by what it leaves in package.json.
  const added = Object.entries(dependenciesOf(directory)).flatMap(([name, range]) =>
    range !== before[name] || specs.some((spec) => mentions(spec, name, range)) ? name : [],
  );
  const script = join(directory, BUILD_FILE);
  for (const name of [...bundled, ...added]) console.log(`\n${await howToApply(runtime, name, script, rootDirectory)}`);
  return 0;
}

/** Here `-p` also takes the path of a project, such as `:libs:util`. */
function folderOf(project: string | undefined): string | undefined {
  return project?.startsWith(':') ? join(locateBuild().rootDirectory, ...project.split(':')) : project;
}

/** The package manager runs in the project's folder, but the user wrote the path where the command was typed. */
function seenFrom(directory: string, spec: string): string {
  if (spec === '' || spec.startsWith('-')) throw badOption(`'${spec}' is not a package.`, "Run 'treadle add --help'.");
  const path = spec.replace(/^file:(?!\/\/)/, '');
  const isPath = path !== spec || /^\.|\.(tgz|tar|tar\.gz)$/.test(path);
  if (isPath && existsSync(path)) return portablePath(directory, realpathSync.native(path));
  // A URL or an alias may end like a file. npm would look for any other `folder/file.tgz` on GitHub.
  if (!isPath || /[:@]/.test(path)) return spec;
  throw badOption(
    `There is no file or folder '${resolve(path)}'.`,
    'A path starts where the command is typed, also with -p.',
  );
}

function mentions(spec: string, name: string, range: string): boolean {
  const bare = (text: string): string => text.replace(/^(file:|link:)?(\.\/)?/, '');
  return spec === name || spec.startsWith(`${name}@`) || bare(spec) === bare(range);
}
