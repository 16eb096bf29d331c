import { relative, resolve, sep } from 'node:path';
import { decodeText } from '../files/text.ts';
import { currentConfigurationReads } from '../providers/configuration-scope.ts';
import { DefaultProperty } from '../providers/property.ts';
import { noteSecretRead } from '../providers/secrecy.ts';
import type { BuildHost } from './build-host.ts';

/**
 * A setting is a value that code can reach without declaring it. Each read is recorded under a key, such as
 * `env:HOME`, so that the engine can tell whose result depends on it.
 */
export type SettingKind = 'env' | 'property' | 'file' | 'project';

/** Reads the settings of one project. */
export class SettingReader {
  readonly #host: BuildHost;
  readonly #own = new Map<string, () => string | undefined>();

  constructor(host: BuildHost) {
    this.#host = host;
  }

  /** Makes one of the project's own values a setting. */
  define(name: string, peek: () => string | undefined): void {
    this.#own.set(name, peek);
  }

  read(key: string): string | undefined {
    const value = this.peek(key);
    (currentConfigurationReads() ?? this.#host.currentReads())?.set(key, value);
    if (key.startsWith('env:')) noteSecretRead(value);
    return value;
  }

  /** Reads without leaving a record. */
  peek(key: string): string | undefined {
    const [kind, name] = splitKey(key);
    const { context, properties } = this.#host;
    if (kind === 'env') return context.environment[name];
    if (kind === 'property') return properties.get(name);
    if (kind === 'project') return this.#own.get(name)?.();
    const path = resolve(context.rootDirectory, name);
    const bytes = this.#host.readFileNow(path);
    return bytes && decodeText(bytes, path);
  }

  keyOfFile(path: string): string {
    return `file:${relative(this.#host.context.rootDirectory, path).replaceAll(sep, '/')}`;
  }
}

/** A property of the project, such as its version, that is also a setting. */
export class SettingProperty extends DefaultProperty<string> {
  readonly #read: () => string | undefined;

  constructor(name: string, projectPath: string, settings: SettingReader) {
    super(`the ${name} of project '${projectPath}'`);
    settings.define(name, () => super.orUndefined());
    this.#read = () => settings.read(`project:${name}`);
  }

  override orUndefined(): string | undefined {
    return this.#read();
  }
}

export function describeSetting(key: string): string {
  const [kind, name] = splitKey(key);
  return {
    env: `environment variable '${name}'`,
    property: `command-line property '-P${name}'`,
    file: `the file '${name}'`,
    project: `the project's ${name}`,
  }[kind];
}

function splitKey(key: string): [SettingKind, string] {
  const cut = key.indexOf(':');
  return [key.slice(0, cut) as SettingKind, key.slice(cut + 1)];
}
