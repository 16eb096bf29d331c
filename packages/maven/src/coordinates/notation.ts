import { BuildError } from '@treadle/core';
import { parseVersion } from '../versions/request.ts';
import type { Exclusion, ModuleDependency } from './dependency.ts';

const NOTATION = /^([\w.-]+):([\w.-]+)(?::([^:@/\\]*)(?::([\w.-]+))?)?(?:@([\w.-]+))?$/;

/** Reads `group:name:version`, where the version may be left out, and `:classifier` and `@extension` may follow. */
export function parseNotation(notation: string): ModuleDependency {
  const [, group, name, version, classifier, extension] = NOTATION.exec(notation.trim()) ?? [];
  if (!group || !name) {
    throw new BuildError({
      code: 'bad-dependency',
      message: `'${notation}' is not a dependency.`,
      hint: "Write 'group:name:version', a project path such as ':lib', or project.files(…).",
    });
  }
  return {
    kind: 'library',
    group,
    name,
    ...parseVersion(version ?? ''),
    artifact: classifier || extension ? { classifier, extension: extension ?? 'jar' } : undefined,
    // As in Gradle, naming an extension asks for that file alone.
    exclusions: extension ? [{ group: '*', name: '*' }] : undefined,
  };
}

/** Reads `group:name`, where either part may be `*`. A group alone stands for all its modules. */
export function parseExclusion(text: string): Exclusion {
  const [, group, name = '*'] = /^([\w.-]+|\*)(?::([\w.-]+|\*))?$/.exec(text) ?? [];
  if (group) return { group, name };
  throw new BuildError({
    code: 'bad-dependency',
    message: `'${text}' cannot be excluded.`,
    hint: "Write 'group:name', without a version. Either part may be '*'.",
  });
}
