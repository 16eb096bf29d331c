import { BuildError, CacheableTask, Input, type Lazy, TaskAction } from '@treadle/core';
import { type Attributes, formatManifest } from './manifest.ts';
import { type ArchiveItem, writeArchive } from './write-archive.ts';
import { Zip } from './zip.ts';

const MANIFEST = 'META-INF/MANIFEST.MF';

/** A jar's manifest. */
export interface Manifest {
  /** Adds main attributes, such as `Main-Class`. */
  attributes(attributes: Readonly<Record<string, Lazy<string | number | boolean>>>): void;
}

/** Packs files into a jar: a zip that starts with a manifest. */
@CacheableTask
export class Jar extends Zip {
  @Input protected readonly manifestAttributes = this.project.objects.mapProperty<string | number | boolean>();

  readonly manifest: Manifest = {
    attributes: (attributes) => {
      for (const [name, value] of Object.entries(attributes)) this.manifestAttributes.put(name, value);
    },
  };

  constructor() {
    super();
    this.archiveExtension.convention('jar');
    this.destinationDirectory.convention(this.project.layout.buildDirectory.dir('libs'));
  }

  protected override get skipsWhenEmpty(): boolean {
    return false;
  }

  @TaskAction
  protected override async pack(): Promise<void> {
    await writeArchive(this.project, 'zip', await this.items(), this.archiveFile.get().path);
  }

  /** The manifest, with these attributes unless the script sets them, and then the sources. */
  protected async items(defaults: Attributes = {}): Promise<ArchiveItem[]> {
    const planned = await this.plan();
    const copied = planned.find(({ path }) => path === MANIFEST);
    const attributes = this.manifestAttributes.get();
    const strategy = this.duplicatesStrategy.get();
    // A manifest among the sources is the one that the user means, unless attributes are set here as well.
    const isContested = copied !== undefined && Object.keys(attributes).length > 0;
    if (isContested && strategy === 'fail' && copied.kind !== 'directory') {
      throw new BuildError({
        code: 'duplicate-entry',
        message: `The jar has manifest attributes, and also a ${MANIFEST} among its sources.`,
        location: { file: copied.origin },
        hint: 'Keep the attributes in one of the two places.',
      });
    }
    const usesCopied = copied && !(isContested && strategy === 'keep-first');
    const manifest: ArchiveItem = usesCopied
      ? copied
      : { kind: 'generated', path: MANIFEST, content: formatManifest({ ...defaults, ...attributes }) };
    const rest = planned.filter(({ path }) => path !== MANIFEST && path !== 'META-INF');
    return [{ kind: 'directory', path: 'META-INF' }, manifest, ...rest];
  }
}
