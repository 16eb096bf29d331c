import { posix } from 'node:path';
import { describeModule, type ModuleDependency, type ModuleVersion, moduleKey } from '../coordinates/dependency.ts';
import { Unresolvable, type Variant, type VariantFile, type Wanted } from './variant.ts';

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

interface PublishedDependency {
  readonly group: string;
  readonly module: string;
  readonly version?: {
    readonly strictly?: string;
    readonly requires?: string;
    readonly prefers?: string;
    readonly rejects?: readonly string[];
  };
  readonly endorseStrictVersions?: boolean;
  readonly attributes?: Attributes;
  readonly excludes?: readonly { readonly group: string; readonly module: string }[];
  readonly thirdPartyCompatibility?: {
    readonly artifactSelector?: { readonly classifier?: string; readonly extension?: string };
  };
}

interface PublishedVariant {
  readonly name: string;
  readonly attributes?: Attributes;
  readonly capabilities?: readonly { readonly group: string; readonly name: string }[];
  readonly 'available-at'?: { readonly group: string; readonly module: string; readonly version: string };
  readonly dependencies?: readonly PublishedDependency[];
  readonly dependencyConstraints?: readonly PublishedDependency[];
  readonly files?: readonly { readonly url: string }[];
}

/** Chooses from Gradle Module Metadata the variant that Gradle would. */
export function gradleVariant(module: ModuleVersion, text: string, wanted: Wanted): Variant {
  const variant = choose(module, parse(module, text), wanted);
  const capabilities = variant.capabilities?.length ? variant.capabilities.map(moduleKey) : undefined;
  const elsewhere = variant['available-at'];
  if (elsewhere) {
    const { group, module: name, version } = elsewhere;
    return { dependencies: [{ kind: wanted.kind, group, name, version }], files: [], capabilities };
  }
  return {
    dependencies: [
      ...(variant.dependencies ?? []).map((dependency) => toDependency(dependency, kindOf(dependency.attributes))),
      ...(variant.dependencyConstraints ?? []).map((constraint) => toDependency(constraint, 'constraint')),
    ],
    files: (variant.files ?? []).map(({ url }) => toFile(module, url)),
    capabilities,
  };
}

function parse(module: ModuleVersion, text: string): readonly PublishedVariant[] {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '')).variants ?? [];
  } catch (error) {
    throw new Unresolvable(
      `The Gradle metadata of ${describeModule(module)} is not valid JSON.`,
      (error as Error).message,
    );
  }
}

function choose(module: ModuleVersion, variants: readonly PublishedVariant[], wanted: Wanted): PublishedVariant {
  const get = ({ attributes }: PublishedVariant, name: string): string | undefined =>
    attributes?.[`org.gradle.${name}`]?.toString();
  const allows = (variant: PublishedVariant, name: string, ...values: string[]): boolean =>
    [undefined, ...values].includes(get(variant, name));
  // Old releases of Gradle wrote 'java-api-jars'.
  const usageOf = (variant: PublishedVariant): string | undefined => get(variant, 'usage')?.replace(/-jars$/, '');
  const javaOf = (variant: PublishedVariant): number => Number(get(variant, 'jvm.version') ?? 0);
  const isMain = ({ capabilities = [] }: PublishedVariant): boolean =>
    capabilities.length === 0 || capabilities.some(({ group, name }) => group === module.group && name === module.name);

  const fitting = variants.filter(
    (variant) =>
      isMain(variant) &&
      [`java-${wanted.usage}`, 'java-runtime'].includes(usageOf(variant) ?? '') &&
      allows(variant, 'category', wanted.kind) &&
      allows(variant, 'libraryelements', 'jar'),
  );
  const ranking: ((variant: PublishedVariant) => number)[] = [
    (variant) => Number(allows(variant, 'jvm.environment', 'standard-jvm')),
    (variant) => Number(usageOf(variant) === `java-${wanted.usage}`),
    javaOf,
    (variant) => Number(allows(variant, 'dependency.bundling', 'external')),
    (variant) => -Object.keys(variant.attributes ?? {}).length,
  ];
  const [best] = fitting
    .filter((variant) => javaOf(variant) <= wanted.javaVersion)
    .sort((a, b) => ranking.map((score) => score(b) - score(a)).find((difference) => difference !== 0) ?? 0);
  if (best) return best;

  const name = describeModule(module);
  if (fitting.length > 0) {
    throw new Unresolvable(
      `${name} needs Java ${Math.min(...fitting.map(javaOf))}, but the project is built for Java ${wanted.javaVersion}.`,
      undefined,
      'Use an older version of it, or a newer JDK and release.',
    );
  }
  const isPlatform = wanted.kind === 'library' && variants.some((variant) => get(variant, 'category') === 'platform');
  // A POM may depend on a platform as it does on a library. It then has nothing to add but its constraints.
  if (isPlatform) return choose(module, variants, { ...wanted, kind: 'platform' });
  throw new Unresolvable(
    `${name} is not published as a Java ${wanted.kind}.`,
    `Its variants are: ${variants.map((variant) => variant.name).join(', ') || 'none'}.`,
  );
}

function kindOf(attributes: Attributes | undefined): 'library' | 'platform' {
  return String(attributes?.['org.gradle.category']).endsWith('platform') ? 'platform' : 'library';
}

function toDependency(dependency: PublishedDependency, kind: ModuleDependency['kind']): ModuleDependency {
  const { group, module: name, version, excludes = [], thirdPartyCompatibility } = dependency;
  const selector = thirdPartyCompatibility?.artifactSelector;
  return {
    kind,
    group,
    name,
    version: version?.strictly || version?.requires || undefined,
    isStrict: !!version?.strictly,
    preferred: version?.prefers || undefined,
    rejected: version?.rejects,
    endorsesStrictVersions: dependency.endorseStrictVersions,
    artifact: selector && { classifier: selector.classifier, extension: selector.extension ?? 'jar' },
    exclusions: excludes.map((exclusion) => ({ group: exclusion.group, name: exclusion.module })),
  };
}

/** The URL is relative to the metadata, and may lead into another version's folder. */
function toFile(module: ModuleVersion, url: string): VariantFile {
  const steps = posix.join(...module.group.split('.'), module.name, module.version, url).split('/');
  const [name = '', version = '', file = ''] = steps.splice(-3);
  const stem = `${name}-${version}`;
  const [, classifier, extension] =
    (file.startsWith(stem) && /^(?:-([^.]+))?\.(.+)$/.exec(file.slice(stem.length))) || [];
  if (!extension || steps.includes('..')) {
    throw new Unresolvable(`${describeModule(module)} names the file '${url}', which is not laid out as Maven's are.`);
  }
  return { group: steps.join('.'), name, version, classifier, extension };
}
