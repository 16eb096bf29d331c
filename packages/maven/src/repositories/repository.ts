import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BuildError, type Directory, type Project } from '@treadle/core';

/** A Maven repository. */
export interface Repository {
  /** What `settings.xml` calls it, for mirrors and credentials. */
  readonly id: string;
  /** Left out for Maven's default repository. */
  readonly url?: string;
}

/** The user's Maven settings. */
export function settingsFile(): string {
  return join(homedir(), '.m2', 'settings.xml');
}

/** Maven's local repository. The settings say where it is, so they are part of its address. */
export function mavenLocal(): Repository {
  return { id: 'mavenLocal', url: `maven-local:${settingsFile()}` };
}

/** Where the command line puts Maven's local repository, whatever the settings say. */
export function mavenLocalOverride({ providers, context }: Project): string | undefined {
  const folder = providers.property('maven.repo.local').orUndefined();
  return folder ? resolve(context.rootDirectory, folder) : undefined;
}

/** Reads a URL or a folder. The default id is the host's name. */
export function parseRepository(
  project: Project,
  address: string | URL | Directory,
  id?: string,
): Required<Repository> {
  // An unset variable must not become a folder named 'undefined'.
  const isAddress = address && (typeof address === 'string' || address instanceof URL || 'path' in Object(address));
  if (!isAddress) throw badAddress();
  const url = parseUrl(project, String(address));
  return { id: id ?? (url.hostname || 'local'), url: url.href.replace(/\/?$/, '/') };
}

function parseUrl(project: Project, text: string): URL {
  // One letter before the colon is a Windows drive. 'file:repo' is relative, though a URL parser would not say so.
  if (!/^[a-z][\w+.-]+:/i.test(text) || /^file:[^/]/.test(text)) {
    return pathToFileURL(project.file(text.replace(/^file:/, '')).path);
  }
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !['https:', 'http:', 'file:'].includes(url.protocol)) throw badAddress();
  if (url.username || url.password) {
    throw new BuildError({
      code: 'bad-repository',
      message: `The URL of the repository at ${url.host} holds credentials, which would end up in logs.`,
      // Without a line, which would be shown.
      location: { file: project.file('build.treadle.ts').path },
      hint: `Put them in ~/.m2/settings.xml, as a <server> with the id '${url.hostname}'.`,
    });
  }
  return url;
}

function badAddress(): BuildError {
  return new BuildError({
    code: 'bad-repository',
    message: 'The address of a repository must be an https:, http: or file: URL, or a folder.',
  });
}
