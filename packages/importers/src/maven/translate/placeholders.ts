import type { FileEntry } from '@treadle/core';
import { type Code, quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';
import type { Settings } from '../model/plugin-settings.ts';
import { codeOfLazyValue } from './values.ts';

/** Maven or its plugins would supply these. Any other unknown name is the program's own, and Maven leaves it too. */
const SUPPLIED = /^(project|pom|maven|settings|session|user|java|os|git)\.|^(buildNumber|timestamp|scmBranch)$/;

const DEFAULT_DELIMITERS = [`\${*}`, '@'];

const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** Finds what Maven's filtering would replace in some files, and the code for each value. */
export async function replacementsIn(
  module: Module,
  settings: Settings,
  files: readonly FileEntry[],
): Promise<Map<string, Code>> {
  const named = settings.list('delimiters');
  const delimiters =
    named.length > 0 && settings.flag('useDefaultDelimiters') === false ? named : [...named, ...DEFAULT_DELIMITERS];
  const escapeString = settings.text('escapeString');
  const replacements = new Map<string, Code>();
  for (const { path } of files) {
    const text = await module.read(path);
    for (const delimiter of new Set(delimiters)) {
      const [begin = '', end = begin] = delimiter.split('*');
      const pattern = new RegExp(`(?=(${escapeRegExp(begin)}([\\w.-]+)${escapeRegExp(end)}))`, 'g');
      for (const { 1: token = '', 2: name = '', index } of text.matchAll(pattern)) {
        if (escapeString && text.endsWith(escapeString, index)) {
          replacements.set(escapeString + token, quoted(token));
          continue;
        }
        const code = codeFor(module, name, token);
        if (code) replacements.set(token, code);
        else if (SUPPLIED.test(name) || lookUp(module, name) !== undefined)
          module.leaveOut(`The value of ${token}, which only Maven knows. The text stays.`, { file: path });
      }
    }
  }
  return replacements;
}

function codeFor(module: Module, name: string, token: string): string | undefined {
  const value = lookUp(module, name);
  if (value !== undefined) return name === 'project.groupId' ? 'project.group' : codeOfLazyValue(module, value);
  return name.startsWith('env.')
    ? `project.providers.env(${quoted(name.slice(4))}).orElse(${quoted(token)})`
    : undefined;
}

function lookUp(module: Module, name: string, depth = 0): string | undefined {
  const filtered = module.pom.filters.findLast(({ values }) => values && Object.hasOwn(values, name))?.values?.[name];
  const value = module.value(name) ?? filtered ?? module.value(`project.${name.replace(/^pom\./, '')}`);
  // The POM's own values are complete, but those of a filter file may refer to others.
  return depth > 8
    ? value
    : value?.replace(/\$\{([^}]+)\}/g, (whole, inner) => lookUp(module, inner, depth + 1) ?? whole);
}
