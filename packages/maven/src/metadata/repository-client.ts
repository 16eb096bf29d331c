import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Project } from '@treadle/core';
import type { Jdk } from '@treadle/jvm';
import { describeModule, type Exclusion, type ModuleVersion } from '../coordinates/dependency.ts';
import { mavenLocalOverride, type Repository, settingsFile } from '../repositories/repository.ts';
import { askWorker } from '../worker/ask-worker.ts';
import type {
  AboutModule,
  Coordinates,
  PublishedModule,
  RepositoryAnswer,
  RepositoryQuestion,
  Requests,
} from '../worker/protocol.ts';
import { AnswerCache, sha256 } from './answer-cache.ts';
import { tellOfDownload } from './downloads.ts';
import { gradleVariant } from './gradle-variant.ts';
import { pomVariant } from './pom-variant.ts';
import { Unresolvable, type Variant, type VariantFile, type Wanted } from './variant.ts';

/** Where a dependency graph gets its facts. */
export interface ModuleSource {
  variantOf(module: ModuleVersion, wanted: Wanted): Promise<Variant>;
  versionsOf(module: Exclusion): Promise<readonly string[]>;
  /** The path of a file of `module`, or `undefined` for an optional one that is not there. */
  fileOf(module: ModuleVersion, file: VariantFile): Promise<string | undefined>;
}

type Method = 'readModule' | 'describeModule' | 'fetchFile' | 'listVersions';
type Places = RepositoryQuestion['repositories'];

const ONE_DAY_MS = 24 * 60 * 60 * 1000;
const MOST_REQUESTS_AT_ONCE = 8;

/** What all projects of a build share, so that each question is asked once. */
class Conversation {
  readonly answers = new Map<string, Promise<RepositoryAnswer<unknown>>>();
  readonly #waiting: (() => void)[] = [];
  #active = 0;

  async inTurn<T>(request: () => Promise<T>): Promise<T> {
    if (this.#active < MOST_REQUESTS_AT_ONCE) this.#active++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await request();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#active--;
    }
  }
}

/** Reads modules from real repositories, through the JVM worker unless the answer is already known. */
export class RepositoryClient implements ModuleSource {
  readonly #places: Places;
  readonly #conversation: Conversation;

  constructor(
    private readonly project: Project,
    repositories: readonly Repository[],
    private readonly findJdk: () => Promise<Jdk>,
  ) {
    this.#places = repositories.map(({ id, url }) => ({ id, url, directory: directoryOf(project, url) }));
    this.#conversation = project.service({ id: `treadle.maven ${import.meta.url}`, create: () => new Conversation() });
  }

  async variantOf(module: ModuleVersion, wanted: Wanted): Promise<Variant> {
    const { gradleMetadata = '', pom } = await this.#readModule(module);
    return pom ? pomVariant(module, pom, wanted) : gradleVariant(module, gradleMetadata, wanted);
  }

  async versionsOf({ group, name }: Exclusion): Promise<readonly string[]> {
    const answers = await Promise.all(this.#places.map((place) => this.#ask('listVersions', [place], { group, name })));
    const refusals = answers.flatMap((answer) => answer.refusals);
    if (refusals.length < answers.length && refusals.every(({ isAbsent }) => isAbsent)) {
      return answers.flatMap(({ found }) => found ?? []);
    }
    throw this.#unavailable(`the versions of ${group}:${name}`, refusals);
  }

  /** A file comes from the repository that described its module, never from another. */
  async fileOf(module: ModuleVersion, { isOptional, ...file }: VariantFile): Promise<string | undefined> {
    const { repository } = await this.#readModule(module);
    const { found, refusals } = await this.#ask(
      'fetchFile',
      this.#places.slice(repository, repository + 1),
      file,
      isOptional,
    );
    if (found || (isOptional && refusals.every(({ isAbsent }) => isAbsent))) return found;
    const fileName = `${[file.name, file.version, file.classifier].filter(Boolean).join('-')}.${file.extension}`;
    throw this.#unavailable(`${fileName} of ${describeModule(module)}`, refusals);
  }

  /** What its POM tells people. Resolving does not ask, as a module with Gradle's metadata needs no parent POM for that. */
  async about({ group, name, version }: ModuleVersion): Promise<AboutModule> {
    const { found, refusals } = await this.#ask('describeModule', this.#places, { group, name, version });
    if (found) return found;
    throw this.#unavailable(`the POM of ${describeModule({ group, name, version })}`, refusals);
  }

  async #readModule({ group, name, version }: ModuleVersion): Promise<PublishedModule> {
    const { found, refusals } = await this.#ask('readModule', this.#places, { group, name, version });
    if (found) return found;
    throw this.#unavailable(describeModule({ group, name, version }), refusals);
  }

  async #ask<M extends Method>(
    method: M,
    repositories: Places,
    coordinates: Coordinates,
    mayBeAbsent = false,
  ): Promise<Requests[M]['result']> {
    const { project } = this;
    const { offline, refreshDependencies } = project.context;
    // A POM's profiles may depend on the JDK and the system.
    const platform =
      method === 'readModule' ? [(await this.findJdk()).majorVersion, process.platform, process.arch] : [];
    const key = sha256(JSON.stringify([method, repositories, coordinates, platform]));

    const isChanging = coordinates.version?.endsWith('-SNAPSHOT') ?? true;
    const maxAge = !isChanging || offline ? Infinity : refreshDependencies ? -1 : ONE_DAY_MS;
    const find = async (): Promise<RepositoryAnswer<unknown>> => {
      const cache = new AnswerCache(project.context);
      const known = await cache.read(key, maxAge);
      if (known) return known;
      const askedAt = Date.now();
      const question = { repositories, coordinates, settingsFile: settingsFile(), offline };
      const answer: RepositoryAnswer<unknown> = await this.#conversation.inTurn(async () =>
        askWorker(project, await this.findJdk(), method as Method, question, (download) =>
          tellOfDownload(project, download),
        ),
      );
      for (const warning of answer.warnings) project.logger.warn(warning);
      // Offline, a repository that has the module may have been passed over.
      const isSettled = answer.refusals.every(({ isAbsent }) => isAbsent && !offline);
      if (isSettled && (answer.found !== undefined || mayBeAbsent)) await cache.write(key, answer, askedAt);
      return answer;
    };

    const answer = this.#conversation.answers.get(key) ?? find();
    this.#conversation.answers.set(key, answer);
    return (await answer) as Requests[M]['result'];
  }

  #unavailable(what: string, refusals: RepositoryAnswer<unknown>['refusals']): Unresolvable {
    const isAbsent = refusals.every((refusal) => refusal.isAbsent);
    const hint = this.project.context.offline
      ? 'Build once without --offline.'
      : isAbsent
        ? 'Check the name and the version, or add the repository that has it with repositories.maven(url).'
        : 'Check the repository, your connection, and the mirrors and credentials in ~/.m2/settings.xml.';
    const answers = refusals.map(({ repository, answer }) => `${repository}: ${answer}`);
    return new Unresolvable(`Could not ${isAbsent ? 'find' : 'get'} ${what}.`, answers.join('\n'), hint);
  }
}

function directoryOf(project: Project, url: string | undefined): string {
  if (url?.startsWith('file:')) return fileURLToPath(url);
  if (url?.startsWith('maven-local:')) return mavenLocalOverride(project) ?? '';
  return join(project.context.homeDirectory, 'maven', 'downloads', url ? sha256(url).slice(0, 16) : 'central');
}
