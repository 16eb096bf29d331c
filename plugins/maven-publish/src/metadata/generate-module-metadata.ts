import { createHash } from 'node:crypto';
import {
  DefaultTask,
  type FileCollection,
  Input,
  InputFiles,
  Optional,
  OutputFile,
  type RegularFileProperty,
  TaskAction,
} from '@treadle/core';
import { fileNameOf, type PublishedFile } from '../publication/artifacts.ts';
import { type Coordinates, isSnapshot } from '../publication/coordinates.ts';
import { type PublishedDependency, publishedDependencies } from '../publication/dependencies.ts';
import type { Publication } from '../publication/publication.ts';
import { moduleDependencies } from './module-dependencies.ts';

const DIGESTS = ['sha512', 'sha256', 'sha1', 'md5'];

/** Writes Gradle Module Metadata 1.1, which says what a POM cannot: rich versions, and the Java that is needed. */
export class GenerateModuleMetadata extends DefaultTask {
  publication!: Publication;
  @OutputFile readonly destination!: RegularFileProperty;

  @Input
  protected get coordinates(): Coordinates {
    return this.publication.coordinates;
  }

  @Input
  protected get apiDependencies(): Promise<PublishedDependency[]> {
    return publishedDependencies(this.publication, 'api');
  }

  @Input
  protected get runtimeDependencies(): Promise<PublishedDependency[]> {
    return publishedDependencies(this.publication, 'runtime');
  }

  @Optional
  @Input
  protected get javaVersion(): Promise<number> | undefined {
    return this.publication.component?.library?.javaVersion();
  }

  @InputFiles
  protected get jars(): FileCollection {
    return this.publication.collectionOf('jars');
  }

  @TaskAction
  protected async generate(): Promise<void> {
    const { group, name, version } = this.coordinates;
    const [jar, ...documentation] = await this.publication.files('jars');
    const metadata = {
      formatVersion: '1.1',
      component: {
        group,
        module: name,
        version,
        attributes: attributes({ status: isSnapshot(version) ? 'integration' : 'release' }),
      },
      variants: [
        ...(await this.#mainVariants(jar)),
        ...(await Promise.all(documentation.map((file) => this.#documentationVariant(file)))),
      ],
    };
    await this.destination.get().writeText(`${JSON.stringify(metadata, undefined, 2)}\n`);
  }

  async #mainVariants(jar: PublishedFile | undefined): Promise<object[]> {
    const files = jar && [await this.#describe(jar)];
    const shared = jar
      ? {
          category: 'library',
          'dependency.bundling': 'external',
          'jvm.version': await this.javaVersion,
          libraryelements: 'jar',
        }
      : { category: 'platform' };
    const usages = { api: await this.apiDependencies, runtime: await this.runtimeDependencies };
    return Object.entries(usages).map(([usage, dependencies]) => ({
      name: `${usage}Elements`,
      attributes: attributes({ ...shared, usage: `java-${usage}` }),
      ...moduleDependencies(dependencies),
      files,
    }));
  }

  async #documentationVariant(file: PublishedFile): Promise<object> {
    return {
      name: `${file.classifier}Elements`,
      attributes: attributes({
        category: 'documentation',
        'dependency.bundling': 'external',
        docstype: file.classifier,
        usage: 'java-runtime',
      }),
      files: [await this.#describe(file)],
    };
  }

  async #describe(file: PublishedFile): Promise<object> {
    const hashes = DIGESTS.map((algorithm) => [algorithm, createHash(algorithm)] as const);
    let size = 0;
    for await (const chunk of this.project.context.fileSystem.openRead(file.path)) {
      size += chunk.length;
      for (const [, hash] of hashes) hash.update(chunk);
    }
    const name = fileNameOf(this.coordinates, file);
    return { name, url: name, size, ...Object.fromEntries(hashes.map(([key, hash]) => [key, hash.digest('hex')])) };
  }
}

function attributes(values: Readonly<Record<string, unknown>>): object {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [`org.gradle.${name}`, value]));
}
