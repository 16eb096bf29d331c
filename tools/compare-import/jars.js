import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise } from 'yauzl';

const MANIFEST = 'META-INF/MANIFEST.MF';
const ABOUT_THE_TOOL = /^(Created-By|Built-By|Build-Jdk(-Spec)?|Java-Version|Archiver-Version):/;
const OSGI =
  /^(Bundle-\w+|(Export|Import|Private|DynamicImport)-Package|(Require|Provide)-Capability|Bnd-\w+|Tool|Include-Resource):/;

/** What only Maven's jar may have. Where a plugin is the reason, it counts only if the import has listed that plugin. */
const REASONS = [
  { entry: /^META-INF\/maven\//, reason: "Maven's own descriptor" },
  { entry: /package-info\.class$/, reason: 'Maven adds an empty class where javac writes none' },
  { entry: /^META-INF\/(DEPENDENCIES|LICENSE|NOTICE)$/, plugin: 'maven-remote-resources-plugin' },
  { entry: /module-info\.class$|^Multi-Release:/, plugin: 'moditect-maven-plugin' },
  { entry: /^META-INF\/build-info\.properties$/, plugin: 'spring-boot-maven-plugin' },
  { entry: /^META-INF\/sbom\//, plugin: 'cyclonedx-maven-plugin' },
  { entry: /^git\.properties$/, plugin: 'git-commit-id-maven-plugin' },
  { entry: OSGI, plugin: 'maven-bundle-plugin' },
  { entry: OSGI, plugin: 'bnd-maven-plugin' },
];

/** These replace the jar, and keep the plain one under another name. */
const REPACKERS = [
  { plugin: 'spring-boot-maven-plugin', original: (name) => `${name}.original` },
  { plugin: 'maven-shade-plugin', original: (name) => `original-${name}` },
];

const isListed = (plugin, leftOut) => leftOut.includes(`: ${plugin}`);
const listed = (plugin) => `${plugin} is listed as not carried over`;

/** Compares the files of the main and test jars byte for byte, and their manifests by attribute. */
export async function compareJars(ours, theirs, leftOut) {
  const isCompared = (name) => name.endsWith('.jar') && !/^original-|-(sources|javadoc)\.jar$/.test(name);
  const names = existsSync(theirs.target) ? readdirSync(theirs.target).filter(isCompared) : [];
  const built = new Map(ours.jars.map((path) => [basename(path), path]));
  const differences = [];
  let count = 0;
  for (const name of new Set([...names, ...built.keys()])) {
    if (!names.includes(name) || !built.has(name)) {
      differences.push({ text: `only ${built.has(name) ? 'Treadle' : 'Maven'} builds ${name}` });
      continue;
    }
    const repacker = REPACKERS.find(
      (one) => isListed(one.plugin, leftOut) && existsSync(join(theirs.target, one.original(name))),
    );
    if (repacker)
      differences.push({ text: `${name} is compared as it was before repacking`, reason: listed(repacker.plugin) });
    const theirJar = join(theirs.target, repacker?.original(name) ?? name);
    const [found, wanted] = await Promise.all([built.get(name), theirJar].map(contentOf));
    count += wanted.size;
    const lacking = new Map();
    for (const [entry, content] of wanted) {
      const reason = found.has(entry) ? undefined : reasonFor(entry, leftOut);
      if (reason) lacking.set(reason, [...(lacking.get(reason) ?? []), entry.split(':')[0].split('/').at(-1)]);
      else if (!found.has(entry)) differences.push({ text: `${name} lacks ${entry}` });
      // Maven's plugins write the project's version and packages into a module descriptor.
      else if (!content.equals(found.get(entry)) && entry !== 'module-info.class')
        differences.push({ text: `${name} has other bytes in ${entry}` });
    }
    for (const [reason, entries] of lacking)
      differences.push({ text: `${name} lacks ${[...new Set(entries)].join(', ')}`, reason });
    for (const entry of found.keys()) if (!wanted.has(entry)) differences.push({ text: `${name} also has ${entry}` });
  }
  return { summary: `${count} jar entries`, differences };
}

function reasonFor(entry, leftOut) {
  const known = REASONS.find((one) => one.entry.test(entry) && (!one.plugin || isListed(one.plugin, leftOut)));
  return known && (known.reason ?? listed(known.plugin));
}

/** The bytes of each file by its name. Each attribute of the manifest is an entry of its own. */
async function contentOf(jar) {
  const content = new Map();
  const zip = await openPromise(jar);
  for await (const entry of zip.eachEntry())
    if (!entry.fileName.endsWith('/'))
      content.set(entry.fileName, await buffer(await zip.openReadStreamPromise(entry)));
  const unfolded = (content.get(MANIFEST)?.toString('latin1') ?? '').replace(/\r?\n /g, '');
  content.delete(MANIFEST);
  for (const line of Buffer.from(unfolded, 'latin1').toString().split(/\r?\n/))
    if (line && !ABOUT_THE_TOOL.test(line)) content.set(line, Buffer.alloc(0));
  return content;
}
