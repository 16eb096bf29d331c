import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { BuildError, type Project, type Property } from '@treadle/core';
import { defaultJdk, describeJdk, type Environment, type Jdk, OLDEST_SUPPORTED } from './jdk.ts';

const SYSTEM_FOLDERS = ['/usr/lib/jvm', '/usr/java', '/opt/java', '/Library/Java/JavaVirtualMachines'];
const USER_FOLDERS = [
  '.jdks',
  '.sdkman/candidates/java',
  '.asdf/installs/java',
  '.gradle/jdks',
  'Library/Java/JavaVirtualMachines',
];
const WINDOWS_VENDORS = ['Java', 'Eclipse Adoptium', 'Microsoft', 'Zulu', 'Amazon Corretto'];

/** The installed JDK of a Java version or, without one, the JDK in `JAVA_HOME` or on the `PATH`. */
export function jdkOf(project: Project, majorVersion?: number): Promise<Jdk> {
  return project.service<Promise<Jdk>>({
    id: `treadle.jdk ${majorVersion}`,
    create: (context) =>
      context.observe('the JDK', (environment) =>
        majorVersion === undefined ? defaultJdk(environment) : findToolchain(majorVersion, environment),
      ),
  });
}

/** The Java version of the installed JDK that a project is built with. Without a value, that is the default JDK. */
export function toolchainOf(project: Project): Property<number> {
  return project.service({
    id: `treadle.toolchain ${project.path}`,
    create: () => project.objects.property<number>(`the toolchain of project '${project.path}'`),
  });
}

/**
 * A JDK for a tool that needs at least this Java version: `preferred` if that will do, or else the oldest installed one
 * that does. The default for `preferred` is the project's toolchain.
 */
export async function jdkAtLeast(project: Project, oldest: number, preferred?: Jdk): Promise<Jdk> {
  const jdk = preferred ?? (await jdkOf(project, toolchainOf(project).orUndefined()));
  if (jdk.majorVersion >= oldest) return jdk;
  const installed = await project.service({
    id: 'treadle.installed-jdks',
    create: (context) => context.observe('the list of JDKs', installedJdks),
  });
  const found = installed.findLast(({ majorVersion }) => majorVersion >= oldest);
  if (found) return found;
  throw new BuildError({
    code: 'no-jdk',
    message: `The project can be built with JDK ${jdk.majorVersion}, but a tool that the build uses needs a JDK ${oldest} or later, and none was found.`,
    hint: `Install one beside it. If it is in an unusual place, name it in a variable such as JAVA_HOME_${oldest}.`,
  });
}

/** The newest comes first. */
async function installedJdks(environment: Environment): Promise<Jdk[]> {
  const all = await Promise.all(
    [defaultJdk(environment), ...candidateHomes(environment).map((home) => describeJdk(home, home, environment))].map(
      (jdk) => jdk.catch(() => undefined),
    ),
  );
  const distinct = new Map(all.filter((jdk) => jdk !== undefined).map((jdk) => [realpathSync(jdk.home), jdk]));
  const collator = new Intl.Collator('en', { numeric: true });
  return [...distinct.values()].sort((a, b) => collator.compare(b.version, a.version));
}

async function findToolchain(majorVersion: number, environment: Environment): Promise<Jdk> {
  const usual = await defaultJdk(environment).catch(() => undefined);
  if (usual?.majorVersion === majorVersion) return usual;
  const found = await installedJdks(environment);
  const best = found.find((jdk) => jdk.majorVersion === majorVersion);
  if (best) return best;

  throw new BuildError({
    code: 'no-jdk',
    message: `The project asks for a JDK ${majorVersion}, but ${majorVersion < OLDEST_SUPPORTED ? `Treadle needs ${OLDEST_SUPPORTED} or later` : 'none was found'}.`,
    detail: [
      found.length > 0 ? 'These were found:' : '',
      ...found.map(({ identity, home }) => `  ${identity} at ${home}`),
    ].join('\n'),
    hint:
      majorVersion < OLDEST_SUPPORTED
        ? `To compile for Java ${majorVersion} with a newer JDK, set release instead.`
        : `Install one. If it is in an unusual place, name it in a variable such as JAVA_HOME_${majorVersion}.`,
  });
}

/** Where package managers, IDEs and CI images put JDKs. */
function candidateHomes(environment: Environment): string[] {
  const { ProgramFiles } = environment;
  const parents = [
    ...SYSTEM_FOLDERS,
    ...USER_FOLDERS.map((folder) => join(homedir(), folder)),
    ...(ProgramFiles ? WINDOWS_VENDORS.map((vendor) => join(ProgramFiles, vendor)) : []),
  ];
  const named = Object.entries(environment).flatMap(([name, home]) =>
    name.startsWith('JAVA_HOME_') && home ? [home] : [],
  );
  return [
    ...named,
    ...parents.flatMap(childrenOf).flatMap((folder) => [folder, join(folder, 'Contents', 'Home')]),
    // Debian's JDK 8 has no release file.
  ].filter((home) => existsSync(join(home, 'release')) || existsSync(join(home, 'jre')));
}

function childrenOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}
