import { join } from 'node:path';
import { Readable } from 'node:stream';
import { BuildError, CacheableTask, Input, type InputChanges, isWithin, TaskAction } from '@treadle/core';
import { Tar } from '@treadle/plugin-archive';
import type { CopyItem } from '@treadle/plugin-base';
import { MANIFEST } from '../npm/manifest.ts';
import { packageOf } from '../packages/package-set.ts';
import { isData } from '../support/data-files.ts';
import { libraries } from '../support/libraries.ts';
import { foldersUp } from '../support/paths.ts';
import { obstacleToPacking, publishedManifest } from './published-manifest.ts';

const ROOT_LICENSES = ['LICENSE', 'LICENSE.md', 'LICENSE.txt', 'LICENCE', 'LICENCE.md', 'LICENCE.txt'];
/** Windows' rule holds everywhere, and no registry takes these either. */
const NOT_IN_FILE_NAMES = /[\p{Cc}<>:"/\\|?*]/u;

/** Makes the tarball for a registry, of the files that `npm pack` takes. It runs no `prepack` or `prepare` script. */
@CacheableTask
export class Pack extends Tar {
  readonly #package = packageOf(this.project);
  #changes: InputChanges | undefined;

  constructor() {
    super();
    const owner = this.#package;
    this.compression.convention('gzip');
    const { name, version, providers } = this.project;
    const baseName = (owner.manifest.name ?? name).replace(/^@/, '').replace('/', '-');
    this.archiveBaseName.convention(providers.of(() => this.#inFileName('name', baseName)));
    this.archiveVersion.convention(
      version.map((text) => (text === 'unspecified' ? undefined : this.#inFileName('version', text))),
    );
    this.into('package');
    this.dependsOn(owner.install);
    this.inputs.files(owner.sources(), owner.generatedSources, owner.artifacts).withName('package files');
    this.inputs.files(() => this.#filesAbove()).withName('files of the workspace');
  }

  protected override get skipsWhenEmpty(): boolean {
    return false;
  }

  @Input
  protected get manifest(): string {
    const { manifest, manifestFile } = this.#package;
    const version = this.archiveVersion.orUndefined();
    const obstacle = obstacleToPacking({ ...manifest, version });
    if (!obstacle) return `${JSON.stringify({ ...publishedManifest(this.#package), version }, undefined, 2)}\n`;
    throw new BuildError({
      code: 'cannot-pack',
      message: `The package cannot be packed, as ${obstacle}.`,
      location: { file: manifestFile },
    });
  }

  @TaskAction
  protected override pack(changes?: InputChanges): Promise<void> {
    this.#changes = changes;
    return super.pack();
  }

  protected override async plan(): Promise<CopyItem[]> {
    const { directory, workspace, manifestFile } = this.#package;
    const { fileSystem } = this.project.context;
    const text = this.inputs.properties.manifest as string;
    const manifest = JSON.parse(text);
    const origins = new Map((await this.#listFiles(manifest)).map((name) => [name, join(directory, name)]));
    if (workspace.manager === 'pnpm' && ![...origins.keys()].some((name) => /^licen[cs]e(\.|$)/i.test(name))) {
      for (const name of ROOT_LICENSES) origins.set(name, join(workspace.root, name));
    }
    this.#changes?.alsoRead(origins.values());

    const bins = Object.values(binsOf(manifest)).map((path) => join(directory, path));
    const items: CopyItem[] = [];
    for (const [name, origin] of [...origins].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const status = await fileSystem.stat(origin);
      if (!status) continue;
      const file = {
        kind: 'file',
        path: `package/${name}`,
        origin,
        originMode: status.mode,
        mode: bins.includes(origin) ? 0o755 : undefined,
      } as const;
      items.push(
        origin === manifestFile
          ? { ...file, size: undefined, open: () => Readable.from([Buffer.from(text)]) }
          : { ...file, size: status.size, open: () => fileSystem.openRead(origin) },
      );
    }
    return [...items, ...(await super.plan()).filter(({ kind }) => kind !== 'directory')];
  }

  #inFileName(field: string, text: string): string {
    const character = NOT_IN_FILE_NAMES.exec(text)?.[0];
    if (character === undefined) return text;
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    const shown = /\p{Cc}/u.test(character) ? `U+${code}` : `'${character}'`;
    throw new BuildError({
      code: 'cannot-pack',
      message: `The package cannot be packed, as its '${field}' has ${shown}, which cannot be in a file name.`,
      location: { file: this.#package.manifestFile },
      hint: `Take that character out of the ${field}.`,
    });
  }

  /** Of the build folder it takes only artifacts, since the rest depends on which tasks have run. */
  async #listFiles(manifest: Record<string, unknown>): Promise<string[]> {
    const { directory, workspace, artifacts } = this.#package;
    const tree = {
      path: directory,
      package: { ...manifest, bin: binsOf(manifest) },
      isProjectRoot: true,
      edgesOut: new Map(),
    };
    const isNpmMember = workspace.manager === 'npm' && workspace.root !== directory;
    const names = await libraries.packlist()(tree, {
      path: directory,
      ...(isNpmMember && { prefix: workspace.root, workspaces: [directory] }),
    });
    const built = (await artifacts.files()).map(({ path }) => path);
    const unwanted = [this.project.layout.buildDirectory.get().path, join(directory, '.treadle')];
    const isWanted = (path: string): boolean =>
      !unwanted.some((folder) => isWithin(folder, path)) || built.some((artifact) => isWithin(artifact, path));
    return [
      MANIFEST,
      ...names.map((name) => name.replace(/^\.\//, '')).filter((name) => isWanted(join(directory, name))),
    ];
  }

  #filesAbove(): string[] {
    const { directory, workspace } = this.#package;
    const folders = foldersUp(directory, workspace.root).slice(1);
    const ignoreFiles = folders.flatMap((folder) => [join(folder, '.npmignore'), join(folder, '.gitignore')]);
    return workspace.manager === 'pnpm' ? ROOT_LICENSES.map((name) => join(workspace.root, name)) : ignoreFiles;
  }
}

function binsOf({ name, bin }: Record<string, unknown>): Record<string, string> {
  return (typeof bin === 'string' ? { [String(name)]: bin } : isData(bin) ? bin : {}) as Record<string, string>;
}
