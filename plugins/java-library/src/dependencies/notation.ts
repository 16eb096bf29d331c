import { randomUUID } from 'node:crypto';
import { BuildError, captureOrigin, type FileCollection, type FileSource, type Project } from '@treadle/core';
import { type Dependency, parseNotation, type Usage } from '@treadle/maven';
import { type CatalogEntry, notationsOf } from './catalog.ts';
import { findComponent } from './components.ts';

/** A BOM, which supplies versions for other dependencies. */
export interface Platform {
  readonly platform: string;
}

/** `'group:name:version'` (with `:classifier` or `@extension`), a project path such as `':lib'`, a platform, files, or an entry of the version catalog. */
export type DependencyNotation = string | Platform | FileCollection | CatalogEntry;

/** Marks `'group:name:version'`, or a library of the version catalog, as a BOM. */
export function platform(notation: string | CatalogEntry): Platform {
  return { platform: notationsOf(notation)?.[0] ?? (notation as string) };
}

/** A dependency as declared. What it stands for depends on whether it is compiled against or run with. */
export type Declared = (usage: Usage) => Dependency<FileSource>;

export function declare(project: Project, notation: DependencyNotation): Declared[] {
  const notations = notationsOf(notation) ?? [notation as Exclude<DependencyNotation, CatalogEntry>];
  return notations.map((one) => declareOne(project, one));
}

function declareOne(project: Project, notation: Exclude<DependencyNotation, CatalogEntry>): Declared {
  const origin = captureOrigin();
  if (typeof notation === 'string' && notation.startsWith(':')) {
    return (usage) => {
      const component = findComponent(project, notation, origin);
      const dependencies = (): readonly Dependency<FileSource>[] => component.dependencies(usage);
      return { kind: 'local', id: `project '${notation}'`, files: component.files(usage), dependencies };
    };
  }
  if (typeof notation === 'string') {
    const module = { ...parseNotation(notation), origin };
    return () => module;
  }
  if (typeof notation !== 'object' || notation === null) {
    throw new BuildError({
      code: 'bad-dependency',
      message: `${String(notation)} is not a dependency.`,
      hint: "Give 'group:name:version', a project path such as ':lib', platform(…) or project.files(…).",
    });
  }
  if ('platform' in notation) {
    const module = { ...parseNotation(notation.platform), kind: 'platform', origin } as const;
    return () => module;
  }
  const files = { kind: 'local', id: randomUUID(), files: project.files(notation), dependencies: () => [] } as const;
  return () => files;
}
