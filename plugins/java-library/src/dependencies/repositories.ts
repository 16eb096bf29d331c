import { pathToFileURL } from 'node:url';
import { BuildError, type Directory, type Project } from '@treadle/core';
import type { Repository } from '@treadle/maven';

/** Where a project's dependencies come from. They are asked in order. With none named, Maven's default is used. */
export interface Repositories {
  /**
   * Adds a repository by its `https:`, `http:` or `file:` URL, or by its folder.
   * `id` is what `~/.m2/settings.xml` calls it; the default is the URL's host name.
   */
  maven(url: string | URL | Directory, options?: { readonly id?: string }): void;
  /** Adds Maven's default repository. */
  central(): void;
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

  maven(address: string | URL | Directory, { id }: { readonly id?: string } = {}): void {
    const url = this.#parse(String(address));
    this.#named.push({ id: id ?? (url.hostname || 'local'), url: url.href.replace(/\/?$/, '/') });
  }

  #parse(text: string): URL {
    // One letter before the colon is a Windows drive. 'file:repo' is relative, though a URL parser would not say so.
    if (!/^[a-z][\w+.-]+:/i.test(text) || /^file:[^/]/.test(text)) {
      return pathToFileURL(this.project.file(text.replace(/^file:/, '')).path);
    }
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url || !['https:', 'http:', 'file:'].includes(url.protocol)) {
      throw new BuildError({
        code: 'bad-repository',
        message: 'The address of a repository must be an https:, http: or file: URL, or a folder.',
      });
    }
    if (url.username || url.password) {
      throw new BuildError({
        code: 'bad-repository',
        message: `The URL of the repository at ${url.host} holds credentials, which would end up in logs.`,
        // Without a line, which would be shown.
        location: { file: this.project.file('build.treadle.ts').path },
        hint: `Put them in ~/.m2/settings.xml, as a <server> with the id '${url.hostname}'.`,
      });
    }
    return url;
  }
}
