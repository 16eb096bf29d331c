import { basename } from 'node:path';
import type { Project } from '@treadle/core';
import { includedSources } from './included-sources.ts';
import type { TsConfig } from './tsconfig.ts';

const SOURCE = /(?<!\.d)\.([cm]?)ts(x?)$/;

/**
 * Whether tsc is to write each output beside its source. Without an `outDir`, that is taken as meant only by a
 * composite project, which others need the declarations of. Most others are built by another tool.
 */
export function emitsBesideSources({ options }: TsConfig): boolean {
  const { composite, noEmit, outDir, outFile, declarationDir, allowJs, checkJs } = options;
  return !!composite && !(noEmit || outDir || outFile || declarationDir || (allowJs ?? checkJs));
}

/** What tsc writes for such tsconfigs. A composite project has to include all that it compiles. */
export async function outputsBesideSources(
  project: Project,
  configs: readonly TsConfig[],
  unread: readonly string[],
): Promise<string[]> {
  const outputs = new Set<string>();
  for (const config of configs) {
    const sources = (await project.files(includedSources(project, config, unread)).files()).map(({ path }) => path);
    for (const output of outputsBeside(config, sources)) outputs.add(output);
  }
  return [...outputs];
}

function outputsBeside({ options, files }: TsConfig, sources: readonly string[]): string[] {
  const { emitDeclarationOnly, sourceMap, declarationMap, jsx } = options;
  return sources.flatMap((source) => {
    const [extension, kind, x] = SOURCE.exec(source) ?? [];
    if (!extension || (basename(source).startsWith('.') && !files?.includes(source))) return [];
    const stem = source.slice(0, -extension.length);
    const [code, types] = [`${stem}.${kind}js${jsx === 'preserve' ? x : ''}`, `${stem}.d.${kind}ts`];
    return [
      ...(emitDeclarationOnly ? [] : [code, ...(sourceMap ? [`${code}.map`] : [])]),
      ...[types, ...(declarationMap ? [`${types}.map`] : [])],
    ];
  });
}
