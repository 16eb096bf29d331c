import { type ModuleDependency, moduleKey, parseNotation, type Resolution } from '@treadle/maven';

const PLATFORM = 'org.junit.platform:junit-platform';
const TESTNG_ENGINE = 'org.junit.support:testng-engine';
// For TestNG, which does not depend on the JUnit Platform and so names no version of it.
const TESTNG_ENGINE_VERSION = '1.0.6';
const FALLBACK_PLATFORM_VERSION = '1.14.4';

/** What the project's test frameworks need to run and it has not declared, at the version of what it has. */
export function missingTestFramework({ downloads }: Resolution): ModuleDependency[] {
  const versions = new Map(downloads.map(({ module }) => [moduleKey(module), module.version]));
  const add = (module: string, version: string | undefined, ...excluded: string[]): ModuleDependency[] => {
    const exclusions = excluded.map((group) => ({ group, name: '*' }));
    return version && !versions.has(module) ? [{ ...parseNotation(`${module}:${version}`), exclusions }] : [];
  };
  const usesTestNg = versions.has('org.testng:testng');
  const platformVersion = versions.get(`${PLATFORM}-commons`) ?? (usesTestNg ? FALLBACK_PLATFORM_VERSION : undefined);
  return [
    ...add(`${PLATFORM}-launcher`, platformVersion),
    ...add('org.junit.jupiter:junit-jupiter-engine', versions.get('org.junit.jupiter:junit-jupiter-api')),
    ...add(
      TESTNG_ENGINE,
      usesTestNg ? TESTNG_ENGINE_VERSION : undefined,
      'org.testng',
      'org.junit.platform',
      'org.junit',
    ),
  ];
}
