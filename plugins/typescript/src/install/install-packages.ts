import { createHash } from 'node:crypto';
import { join } from 'node:path';
import {
  BuildError,
  DefaultTask,
  type InputChanges,
  InputFiles,
  Internal,
  OutputFile,
  type Project,
  type Provider,
  type RegularFile,
  TaskAction,
  type TaskProvider,
} from '@treadle/core';
import { type Command, findInstalled } from '../npm/installed.ts';
import { MANIFEST, readManifest, requiredPackages } from '../npm/manifest.ts';
import { findMembers, LOCK_FILES, PNPM_SETTINGS, type Workspace } from '../npm/workspace.ts';
import { packageSet } from '../packages/package-set.ts';
import { textReader } from '../support/data-files.ts';
import { libraries } from '../support/libraries.ts';
import { once } from '../support/once.ts';
import { foldersUp, pathFrom } from '../support/paths.ts';
import { installCommands, isOnPath, NPM_INSTALL_RECORD } from './install-command.ts';

const RECORD_VERSION = 1;
const SETTINGS = ['.npmrc', PNPM_SETTINGS, '.pnpmfile.cjs', '.pnpmfile.mjs', 'patches'];
/** What npm and pnpm last installed, also when someone else ran them. */
const INSTALL_RECORDS = [NPM_INSTALL_RECORD, 'node_modules/.pnpm/lock.yaml'];

interface Requirement {
  readonly directory: string;
  readonly name: string;
  readonly range: string;
}

/** Installs the packages of a workspace with npm or pnpm, unless they are as its last run left them. */
export class InstallPackages extends DefaultTask {
  /** The root of the workspace. */
  @Internal readonly workspaceDirectory = this.project.objects.directoryProperty().convention('.');

  readonly #read = textReader(this.project);
  readonly #folders = once(async (): Promise<string[]> => {
    const workspace = this.#workspace;
    const members = await findMembers(this.project.context, workspace);
    return [...new Set([workspace.root, ...members])];
  });

  constructor() {
    super();
    this.onlyIf(() => ['npm', 'pnpm'].includes(this.#workspace.manager), 'only npm and pnpm are run');
    this.onlyIf(async () => (await this.#requirements(true)).length > 0, 'there is nothing to install');
    this.outputs.upToDateWhen(async () => !(await this.#findMissing()));
  }

  @InputFiles
  protected get settings(): () => Promise<string[]> {
    return async () => [
      ...(await this.#folders()).map((folder) => join(folder, MANIFEST)),
      ...SETTINGS.map((name) => join(this.#workspace.root, name)),
    ];
  }

  /** It is in `node_modules`, so that it goes when that does, and outlasts Treadle's own state. */
  @OutputFile
  protected get record(): Provider<RegularFile> {
    return this.workspaceDirectory.file('node_modules/.treadle-installed');
  }

  @TaskAction
  protected async install(changes: InputChanges): Promise<void> {
    const { context } = this.project;
    const workspace = this.#workspace;
    const record = this.record.get();
    const missing = await this.#findMissing();
    if (missing)
      changes.explain(
        `'${missing.name}' is not installed for '${pathFrom(context.rootDirectory, missing.directory) || '.'}'.`,
      );

    const hasLock = LOCK_FILES[workspace.manager].some((name) => this.#read(join(workspace.root, name)) !== undefined);
    const isRecorded = (await record.exists()) && (await record.readText()) === (await this.#describeState());
    if (missing || !(hasLock ? isRecorded : await this.#fitsRanges())) await this.#runManager(hasLock);
    await context.fileSystem.makeDirectory(join(workspace.root, 'node_modules'));
    await record.writeText(await this.#describeState());
  }

  get #workspace(): Workspace {
    const root = this.workspaceDirectory.get().path;
    const workspace = this.project.service(packageSet).workspaceAt(this.project, root);
    if (workspace) return workspace;
    throw new BuildError({ code: 'missing-manifest', message: `There is no ${MANIFEST} in '${root}'.` });
  }

  async #runManager(hasLock: boolean): Promise<void> {
    const { context } = this.project;
    const { root, manager } = this.#workspace;
    const commands = await installCommands(context, this.#workspace, hasLock);
    const command = commands.pop() as Command;
    const fail = (message: string, hint: string): BuildError =>
      new BuildError({ code: 'install-failed', message, location: { file: join(root, MANIFEST) }, hint });
    if (!(await isOnPath(context, command.command))) {
      const pin = manager === 'pnpm' ? `, or name its version under 'packageManager' in ${MANIFEST}` : '';
      throw fail(`The packages cannot be installed, as '${command.command}' is not on the PATH.`, `Install it${pin}.`);
    }
    const options = { workingDirectory: root, ignoreExitCode: true };
    for (const attempt of commands) {
      const { exitCode, stdout, stderr } = await this.project.exec({ ...attempt, ...options, captureOutput: true });
      this.logger[exitCode === 0 ? 'lifecycle' : 'info'](`${stderr}${stdout}`.trim());
      if (exitCode === 0) return;
    }
    const { exitCode } = await this.project.exec({ ...command, ...options });
    if (exitCode === 0) return;
    throw fail(
      `${manager} could not install the packages, and ended with exit code ${exitCode}.`,
      `Its output says why. To build with the packages as they are, add '-x ${this.path}'.`,
    );
  }

  /** Installing changes the lock file and the records of npm and pnpm, so they count as they are read here, and not as inputs. */
  async #describeState(): Promise<string> {
    const { root, manager } = this.#workspace;
    const hash = createHash('sha256');
    for (const { path, status } of await this.project.files(this.settings).entries()) {
      if (status.kind === 'file')
        hash.update(`${pathFrom(root, path)}\0`).update(await this.project.context.fileSystem.read(path));
    }
    for (const name of [...LOCK_FILES[manager], ...INSTALL_RECORDS])
      hash.update(`${name}\0${this.#read(join(root, name))}`);
    return `${RECORD_VERSION} ${process.platform} ${process.arch} ${hash.digest('hex')}\n`;
  }

  async #requirements(withOptional = false): Promise<Requirement[]> {
    return (await this.#folders()).flatMap((directory) => {
      const manifest = readManifest(this.#read, directory) ?? {};
      const optional = withOptional ? { ...manifest.optionalDependencies, ...manifest.peerDependencies } : {};
      return Object.entries({ ...optional, ...requiredPackages(manifest) }).map(([name, range]) => ({
        directory,
        name,
        range,
      }));
    });
  }

  async #findMissing(): Promise<Requirement | undefined> {
    const { root, manager } = this.#workspace;
    const { fileSystem } = this.project.context;
    const present = new Set<string>();
    for (const requirement of await this.#requirements()) {
      const { directory, name } = requirement;
      const isIsolated = manager === 'pnpm' && !this.#isHoisted();
      const places = (isIsolated ? [directory] : foldersUp(directory, root)).map((folder) =>
        join(folder, 'node_modules', name),
      );
      // The link itself, since a package of the workspace changes with every build.
      for (const place of places) if (!present.has(place) && (await fileSystem.lstat(place))) present.add(place);
      if (!places.some((place) => present.has(place))) return requirement;
    }
    return undefined;
  }

  readonly #isHoisted = once((): boolean => {
    const { root, pnpmSettings } = this.#workspace;
    return (
      pnpmSettings.nodeLinker === 'hoisted' ||
      /^node-linker\s*=\s*hoisted/m.test(this.#read(join(root, '.npmrc')) ?? '')
    );
  });

  /** Without a lock file, any version will do that the manifests allow. */
  async #fitsRanges(): Promise<boolean> {
    return (await this.#requirements()).every(({ directory, name, range }) => {
      const version = findInstalled(this.#read, name, directory)?.manifest.version;
      return (
        !version || !libraries.validRange()(range) || libraries.satisfies()(version, range, { includePrerelease: true })
      );
    });
  }
}

/** The one task of a workspace. It belongs to the first project that asks, which is the outermost. */
export function registerInstall(project: Project, workspace: Workspace): TaskProvider<InstallPackages> {
  const { installs } = project.service(packageSet);
  if (!installs.has(workspace)) {
    const install = project.tasks.register('installPackages', InstallPackages, (task) => {
      task.group = 'build';
      task.description = 'Installs the packages of the workspace, if they are missing or out of date.';
      task.workspaceDirectory.convention(workspace.root);
    });
    installs.set(workspace, install);
  }
  return installs.get(workspace) as TaskProvider<InstallPackages>;
}
