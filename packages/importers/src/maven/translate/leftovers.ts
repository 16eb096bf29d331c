import type { Module } from '../model/module.ts';
import type { MavenExecution, MavenPlugin } from '../model/poms.ts';

/** Maven runs these unasked, and Treadle has tasks for what they do. */
const STANDARD = /^maven-(clean|install|deploy|site|compiler|surefire|jar|resources)-plugin$/;
/** In a POM without sources these do nothing. The modules that inherit them answer for them. */
const FOR_JAVA =
  /^(maven-(compiler|surefire|jar|resources|source|javadoc)-plugin|(build-helper|templating)-maven-plugin)$/;
/** The settings that can be given as properties, and are not carried over. */
const PROPERTIES =
  /^(maven\.compiler\.(executable|implicit|skip)|maven\.(main|resources)\.skip|maven\.test\.(failure\.ignore|skip\.exec)|surefire\.(?!timeout$|version$|plugin).*|test|parallel)$/;

const ADVICE: Readonly<Record<string, string>> = {
  'maven-shade-plugin': 'A FatJar task packs a jar with its libraries.',
  'maven-assembly-plugin': "Use a Zip or FatJar task, or the plugin 'application'.",
  'spring-boot-maven-plugin': "The plugin 'application' runs and packs a program.",
  'exec-maven-plugin': 'Use a JavaExec or Exec task.',
  'maven-antrun-plugin': 'Write a task.',
  'maven-failsafe-plugin': 'Its tests do not run. sourceSets.createTests(…) adds a suite.',
  'maven-bundle-plugin': 'The jar has no OSGi headers.',
  'bnd-maven-plugin': 'The jar has no OSGi headers.',
  'moditect-maven-plugin': 'The jar has no module descriptor from it.',
  'maven-toolchains-plugin': 'java.toolchain chooses a JDK.',
};

/** Lists all that no other step has dealt with. */
export function listLeftovers(module: Module): void {
  const { plugins, managedPlugins, profiles, otherParts, values, packaging } = module.pom;
  const implied = managedPlugins.filter((plugin) => module.handled.has(plugin));
  for (const plugin of [...plugins, ...implied])
    if (packaging !== 'pom' || !FOR_JAVA.test(plugin.name)) listPlugin(module, plugin);

  for (const { id, isActive, dependsOnMachine, place } of profiles) {
    if (!isActive) module.leaveOut(`The profile '${id}', which is not active.`, place);
    else if (dependsOnMachine) module.leaveOut(`The condition of the profile '${id}'. It now always holds.`, place);
  }
  for (const { name, place } of otherParts) {
    const advice = name === 'distributionManagement' ? " The plugin 'mavenPublish' publishes." : '';
    module.leaveOut(`${name.includes(' ') ? `The ${name}` : `<${name}>`}.${advice}`, place);
  }
  for (const [name, value] of packaging === 'pom' ? [] : Object.entries(values))
    if (PROPERTIES.test(name) && value && value !== 'false') module.leaveOut(`The property ${name}.`);
}

function listPlugin(module: Module, plugin: MavenPlugin): void {
  const { name, executions, place } = plugin;
  const goalsOf = (some: readonly MavenExecution[]): string =>
    [...new Set(some.flatMap(({ goals }) => goals))].join(', ');
  const running = executions.filter(({ phase, goals }) => phase !== 'none' && goals.length > 0);
  if (module.handled.has(plugin)) {
    for (const execution of executions.filter((one) => !module.handled.has(one))) {
      const { id, phase } = execution;
      if (running.includes(execution))
        module.leaveOut(`The execution '${id}' of ${name} (${goalsOf([execution])}).`, execution.place);
      else if (phase === 'none' && id.startsWith('default-'))
        module.leaveOut(`That '${id}' of ${name} is switched off.`, execution.place);
    }
    if (plugin.hasDependencies) module.leaveOut(`The dependencies of ${name}.`, place);
    const isIdle = running.length === 0 && plugin.configuration && !STANDARD.test(name);
    if (isIdle) module.leaveOut(`${name}, which runs only on request.`, place);
  } else if (running.length > 0 || plugin.isExtension) {
    const goals = running.length > 0 ? ` (${goalsOf(running)})` : '';
    module.leaveOut(`${name}${goals}. ${Object.hasOwn(ADVICE, name) ? ADVICE[name] : ''}`.trim(), place);
  } else if (!STANDARD.test(name)) module.leaveOut(`${name}, which runs only on request.`, place);
  else if (plugin.configuration) module.leaveOut(`The settings of ${name}.`, place);
}
