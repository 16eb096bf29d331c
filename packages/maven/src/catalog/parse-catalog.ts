import { createRequire } from 'node:module';
import { BuildError, didYouMean } from '@treadle/core';
import type * as Toml from 'smol-toml';
import type { ModuleDependency } from '../coordinates/dependency.ts';
import { parseNotation } from '../coordinates/notation.ts';
import { EVERY_VERSION, parseVersion, type VersionRequest } from '../versions/request.ts';

/** By accessor: `a.b` has a library, `bundles.a` its members, and `versions.a` a version. */
export type Catalog = ReadonlyMap<string, CatalogValue>;

export type CatalogValue =
  | { readonly modules: readonly ModuleDependency[]; readonly version?: undefined }
  | { readonly version: VersionRequest; readonly modules?: undefined };

type Table = Readonly<Record<string, unknown>>;

const TABLES = ['versions', 'libraries', 'bundles', 'plugins', 'metadata'];
const ALIAS = /^[a-z][A-Za-z0-9_.-]+$/;

/** Reads a version catalog in Gradle's format. Its `[plugins]` are Gradle's, and are passed over. */
export function parseCatalog(text: string, file: string): Catalog {
  const document = parseToml(text, file);
  const catalog = new Map<string, CatalogValue>();
  const lines = text.split('\n');

  function reject(table: string, alias: string, message: string, hint?: string): never {
    const start = lines.findIndex((line) => line.trim().startsWith(`[${table}]`));
    const line = lines.findIndex(
      (text, index) => index > start && text.split('=')[0]?.replaceAll('"', '').trim() === alias,
    );
    const location = { file, line: (line < 0 ? start : line) + 1 || undefined };
    throw new BuildError({ code: 'bad-catalog', message, location, hint });
  }

  function readTable(table: string, read: (value: unknown, fail: Fail) => CatalogValue): void {
    const entries = document[table] ?? {};
    if (!isTable(entries)) reject(table, '', `'${table}' in the version catalog must be a table.`);
    for (const [alias, value] of Object.entries(entries)) {
      const fail: Fail = (reason, hint) => reject(table, alias, `'${alias}' in [${table}] ${reason}.`, hint);
      const accessor = (table === 'libraries' ? '' : `${table}.`) + accessorOf(alias);
      if (!ALIAS.test(alias))
        fail('is not a valid alias', "Start with a small letter, and go on with letters, digits, '-', '_' or '.'.");
      if (table === 'libraries' && /^(bundles|versions|plugins)($|\.)/.test(accessor))
        fail('starts with a reserved word');
      if (catalog.has(accessor)) fail("differs from another alias only in its '-', '_' or '.'");
      catalog.set(accessor, read(value, fail));
    }
  }

  function lookUp(table: string, alias: unknown, fail: Fail): CatalogValue {
    const found = catalog.get((table === 'libraries' ? '' : `${table}.`) + accessorOf(String(alias)));
    return (
      found ??
      fail(
        `refers to '${alias}', which is not in [${table}]`,
        didYouMean(String(alias), Object.keys(document[table] ?? {})),
      )
    );
  }

  for (const table of Object.keys(document)) {
    if (!TABLES.includes(table))
      reject(table, '', `A version catalog has no table [${table}].`, didYouMean(table, TABLES));
  }
  readTable('versions', (value, fail) => ({ version: versionOf(value, fail) }));
  readTable('libraries', (value, fail) => ({
    modules: [libraryOf(value, fail, (alias) => lookUp('versions', alias, fail).version ?? {})],
  }));
  readTable('bundles', (value, fail) =>
    Array.isArray(value)
      ? { modules: value.flatMap((alias) => lookUp('libraries', alias, fail).modules ?? []) }
      : fail('must be a list of aliases'),
  );
  return catalog;
}

type Fail = (reason: string, hint?: string) => never;

function parseToml(text: string, file: string): Table {
  const { parse, TomlError }: typeof Toml = createRequire(import.meta.url)('smol-toml');
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const location = { file, line: error.line, column: error.column };
    const invisible = /[^\S \t]|\p{Cf}/u.exec(text.split(/\r?\n/)[error.line - 1] ?? '')?.[0];
    const code = invisible?.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    const hint = code && `The line holds the invisible character U+${code}. Replace it with a space or a line feed.`;
    throw new BuildError({ code: 'bad-catalog', message: error.message.split('\n')[0] as string, location, hint });
  }
}

function libraryOf(value: unknown, fail: Fail, versionNamed: (alias: unknown) => VersionRequest): ModuleDependency {
  let notation = value;
  let request: VersionRequest = {};
  if (isTable(value)) {
    onlyKeys(value, ['module', 'group', 'name', 'version'], fail);
    const { module, group, name, version } = value;
    if (version !== undefined)
      request = isTable(version) && 'ref' in version ? versionNamed(version.ref) : versionOf(version, fail);
    notation = `${module ?? `${group ?? ''}:${name ?? ''}`}:${request.version ?? request.preferred ?? ''}`;
  }
  if (typeof notation !== 'string' || notation.split(':').length !== 3 || !isNotation(notation)) {
    fail('is not a library', 'Write "group:name:version", or { module = "group:name", version.ref = "…" }.');
  }
  return isTable(value) ? { ...parseNotation(notation), version: undefined, ...request } : parseNotation(notation);
}

function versionOf(value: unknown, fail: Fail): VersionRequest {
  if (!isTable(value)) return parseVersion(textOf(value, fail));
  onlyKeys(value, ['strictly', 'require', 'prefer', 'reject', 'rejectAll'], fail);
  const { reject = [], rejectAll = false } = value;
  if (!Array.isArray(reject)) fail("has a 'reject' that is not a list", 'Write reject = ["1.0", "[2.0,3.0)"].');
  if (typeof rejectAll !== 'boolean') fail("has a 'rejectAll' that is not true or false", 'Write rejectAll = true.');
  if (rejectAll) return { rejected: [EVERY_VERSION] };

  const [strictly, required, preferred] = [value.strictly, value.require, value.prefer].map(
    (part) => textOf(part ?? '', fail) || undefined,
  );
  const rejected = reject.map((part) => textOf(part, fail));
  if (!(strictly || required || preferred || rejected.length > 0)) fail('has an empty version');
  return strictly
    ? { version: strictly, isStrict: true, preferred: preferred ?? required, rejected }
    : { preferred, rejected, ...parseVersion(required ?? '') };
}

function textOf(value: unknown, fail: Fail): string {
  // TOML reads 1.10 as the number 1.1.
  return typeof value === 'string' ? value.trim() : fail('has a version that is not text', 'Put it in quotes.');
}

function onlyKeys(table: Table, keys: readonly string[], fail: Fail): void {
  const other = Object.keys(table).find((key) => !keys.includes(key));
  if (other)
    fail(`has '${other}', which Treadle does not support`, didYouMean(other, keys) ?? `Use: ${keys.join(', ')}.`);
}

function isNotation(text: string): boolean {
  try {
    parseNotation(text);
    return true;
  } catch {
    return false;
  }
}

function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function accessorOf(alias: string): string {
  return alias.replace(/[-_]/g, '.');
}
