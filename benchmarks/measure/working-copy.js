import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLE } from '../generators/npm-build.js';
import { remove } from '../system/files.js';
import { waitUntilGone, withDescendants } from '../system/processes.js';
import { readZip } from '../system/zip.js';
import { classDigests, digest } from './outputs.js';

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
    for (const { folder } of this.build.projects) remove(join(this.folder, folder, this.tool.folders.outputs));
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

  /** The class file of the edited source, from its jar. */
  editedClass() {
    const entries = readZip(readFileSync(this.#artifact(this.build.projects[0])));
    return entries.find(({ name }) => name === `${this.build.editSite.className}.class`)?.read();
  }

  /** Changes when any jar or bundle is written again. */
  artifactTimes() {
    return this.build.projects.map((project) => statSync(this.#artifact(project)).mtimeMs).join();
  }

  /** @returns {import('./outputs.js').Digests} */
  digests() {
    return new Map(
      this.build.projects.flatMap((project) => {
        const content = readFileSync(this.#artifact(project));
        const digests =
          this.build.kind === 'java' ? classDigests(project.name, content) : [[project.name, digest(content)]];
        if (digests.length === 0) throw new Error(`The jar of ${project.name} holds no classes.`);
        return digests;
      }),
    );
  }

  get #editedFile() {
    const { projects, editSite } = this.build;
    return join(this.folder, projects[0].folder, 'src', 'main', 'java', `${editSite.className}.java`);
  }

  #artifact(project) {
    if (this.build.kind === 'npm') return join(this.folder, project.folder, BUNDLE.output);
    const folder = join(this.folder, project.folder, this.tool.folders.jars);
    const jars = readdirSync(folder).filter((name) => name.endsWith('.jar'));
    if (jars.length !== 1) throw new Error(`Expected one jar in ${folder}, but found ${jars.length}.`);
    return join(folder, jars[0]);
  }
}
