import type { Code } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';
import type { Settings } from '../model/plugin-settings.ts';
import { codeOfLazyValue, ONLY_MAVEN_KNOWS } from './values.ts';

/** The main attributes that `<archive>` asks for. Those that only describe Maven and the machine are left out. */
export async function manifestOf(module: Module, settings: Settings): Promise<[name: string, value: Code][]> {
  const { version } = module.pom;
  const [title, vendor] = [module.value('project.name'), module.value('project.organization.name')];
  const defaults = (kind: string, shownVersion: string | undefined): Record<string, string | undefined> =>
    settings.flag(`archive/manifest/addDefault${kind}Entries`)
      ? { [`${kind}-Title`]: title, [`${kind}-Version`]: shownVersion, [`${kind}-Vendor`]: vendor }
      : {};
  const [, major = 0, minor = 0] = /^(\d+)(?:\.(\d+))?/.exec(version) ?? [];
  const attributes = {
    ...(await attributesInFile(module, settings)),
    ...defaults('Specification', `${Number(major)}.${Number(minor)}`),
    ...defaults('Implementation', version),
  };
  for (const [setting, name] of Object.entries({ mainClass: 'Main-Class', packageName: 'Package' }))
    attributes[name] = settings.text(`archive/manifest/${setting}`) ?? attributes[name];
  Object.assign(attributes, Object.fromEntries(settings.entries('archive/manifestEntries')));

  if (settings.flag('archive/manifest/addClasspath'))
    settings.leaveOut('archive/manifest/addClasspath', "The plugin 'application' writes start scripts instead.");
  settings.ignore('archive/addMavenDescriptor archive/compress archive/forced archive/manifest/addDefaultEntries');
  return Object.entries(attributes).flatMap(([name, value]): [string, Code][] => {
    if (value === undefined || name === 'Manifest-Version') return [];
    const code = codeOfLazyValue(module, value.replace(/\s*\n\s*/g, ' '));
    const isValid = /^[A-Za-z0-9][\w-]{0,69}$/.test(name);
    if (code && isValid) return [[name, code]];
    const why = isValid ? ONLY_MAVEN_KNOWS : 'A manifest cannot have this name.';
    settings.leaveOut('archive/manifestEntries', `'${name}' is dropped. ${why}`);
    return [];
  });
}

async function attributesInFile(module: Module, settings: Settings): Promise<Record<string, string | undefined>> {
  const named = settings.text('archive/manifestFile');
  if (!named) return {};
  const output = `${module.relative(module.value('project.build.outputDirectory') ?? '')}/`;
  const path = module.relative(named);
  const candidates = path.startsWith(output)
    ? module.pom.resources.map(({ directory }) => `${directory}/${path.slice(output.length)}`)
    : [path];
  for (const file of candidates) {
    if (module.isGenerated(file) || !(await module.exists(file))) continue;
    const unfolded = (await module.read(file)).replace(/\r\n?/g, '\n').replaceAll('\n ', '');
    const [main = '', ...sections] = Buffer.from(unfolded, 'latin1').toString().trim().split('\n\n');
    const copied = `Its main attributes are copied into the script${sections.length > 0 ? ', and its sections lost' : ''}.`;
    settings.leaveOut('archive/manifestFile', copied);
    const withValues = main.replace(/\$\{([^}]+)\}/g, (whole, name) => module.value(name) ?? whole);
    return Object.fromEntries([...withValues.matchAll(/^([^:\n]+): ?(.*)$/gm)].map(([, name, value]) => [name, value]));
  }
  settings.leaveOut('archive/manifestFile', 'A plugin writes that file.');
  return {};
}
