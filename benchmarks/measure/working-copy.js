import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remove } from '../system/files.js';
import { waitUntilGone, withDescendants } from '../system/processes.js';
import { ARTIFACTS } from './artifacts.js';

/** One tool's copy of one build, and what the cases do to it. */
export class WorkingCopy {
  /** Whether the running daemon has compiled every source. */
  hasCompiledEverything = false;
  #uneditedSource;

  /**
   * @param {import('../tools/tool.js').Tool} tool
   * @param {import('../builds.js').Build} build
   * @param {string} folder
   */
  constructor(tool, build, folder) {
    this.tool = tool;
    this.build = build;
    this.folder = folder;
    this.artifacts = ARTIFACTS[build.kind];
  }

  /** All that comes before the first case, untimed. */
  async prepare() {
    await this.stopDaemon();
    await this.build.install?.(this.folder);
    await this.tool.prime?.(this.folder, this.build);
  }

  /** @param {import('../tools/tool.js').Cache} cache */
  async run(cache = 'default') {
    const { milliseconds, output } = await this.tool.build(this.folder, this.build, cache);
    // Only builds without outputs turn the cache off.
    if (cache === 'off') this.hasCompiledEverything = true;
    return { milliseconds, work: this.tool.work?.(output) };
  }

  async stopDaemon() {
    const { daemon } = this.tool;
    if (!daemon) return;
    this.hasCompiledEverything = false;
    let pids = [];
    try {
      pids = withDescendants(await daemon.pids()).map(({ pid }) => pid);
    } finally {
      // Gradle's --stop returns while its daemon is still leaving.
      await daemon.stop().finally(() => waitUntilGone(pids));
    }
  }

  /** The process id of the one daemon that should be running, if the tool has daemons. */
  async daemonPid() {
    const pids = await this.tool.daemon?.pids();
    if (pids && pids.length !== 1) throw new Error(`Expected one daemon, but found ${pids.length}.`);
    return pids?.[0];
  }

  deleteOutputs() {
    for (const project of this.build.projects) {
      for (const name of this.artifacts.folders(this.tool)) remove(join(this.#folderOf(project), name));
    }
  }

  deleteState() {
    if (this.tool.folders.state) remove(join(this.folder, this.tool.folders.state));
  }

  /** @param {(source: string) => string} change Gets the source as it is now, and as it was generated. */
  edit(change) {
    const source = readFileSync(this.#editedFile, 'utf8');
    this.#uneditedSource ??= source;
    writeFileSync(this.#editedFile, change(source, this.#uneditedSource));
  }

  undoEdits() {
    if (this.#uneditedSource) writeFileSync(this.#editedFile, this.#uneditedSource);
    this.#uneditedSource = undefined;
  }

  /** What the edited source was compiled to. */
  editedOutput() {
    return this.artifacts.editedOutput(this.build.editSite, this.#folderOf(this.build.projects[0]), this.tool);
  }

  /** Changes when any output is written again. */
  artifactTimes() {
    return this.build.projects
      .flatMap((project) => this.#filesOf(project).map((file) => statSync(file).mtimeMs))
      .join();
  }

  /** @returns {import('./outputs.js').Digests} */
  digests() {
    return new Map(
      this.build.projects.flatMap((project) => {
        const digests = this.#filesOf(project).flatMap((file) => this.artifacts.digests(project.name, file));
        if (digests.length === 0) throw new Error(`Nothing was compiled in ${project.name}.`);
        return digests;
      }),
    );
  }

  get #editedFile() {
    return join(this.#folderOf(this.build.projects[0]), this.artifacts.editedSource(this.build.editSite));
  }

  #folderOf(project) {
    return join(this.folder, project.folder);
  }

  #filesOf(project) {
    return this.artifacts.files(this.#folderOf(project), this.tool);
  }
}
