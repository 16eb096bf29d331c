import type { Directory, Project } from '@treadle/core';
import { mavenLocal, parseRepository, type Repository } from './repository.ts';

/** Where a project's dependencies come from. They are asked in order. With none named, Maven's default is used. */
export interface Repositories {
  /**
   * Adds a repository by its `https:`, `http:` or `file:` URL, or by its folder.
   * `id` is what `~/.m2/settings.xml` calls it; the default is the URL's host name.
   */
  maven(url: string | URL | Directory, options?: { readonly id?: string }): void;
  /** Adds Maven's default repository. */
  central(): void;
  /** Adds Maven's local repository, where `publishToMavenLocal` and `mvn install` put modules. */
  mavenLocal(): void;
}

const CENTRAL: Repository = { id: 'central' };

export class RepositoryList implements Repositories {
  readonly #named: Repository[] = [];

  constructor(private readonly project: Project) {}

  get all(): readonly Repository[] {
    return this.#named.length > 0 ? this.#named : [CENTRAL];
  }

  central(): void {
    this.#named.push(CENTRAL);
  }

  mavenLocal(): void {
    this.#named.push(mavenLocal());
  }

  maven(address: string | URL | Directory, { id }: { readonly id?: string } = {}): void {
    this.#named.push(parseRepository(this.project, address, id));
  }
}
