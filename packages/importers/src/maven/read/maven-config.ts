import type { Project } from '@treadle/core';
import type { LeftOut } from '../model/left-out.ts';
import { wordsOf } from '../model/plugin-settings.ts';
import type { MavenBuildQuestion } from '../model/poms.ts';

/** The properties and profiles that `.mvn/maven.config` gives every run of Maven. */
export async function readMavenConfig(
  project: Project,
  leftOut: LeftOut,
): Promise<Pick<MavenBuildQuestion, 'properties' | 'profiles'>> {
  for (const name of ['extensions.xml', 'jvm.config']) {
    const file = project.file(`.mvn/${name}`);
    if (await file.exists()) leftOut.add({ file: file.path }, 'It is for Maven itself.');
  }
  const config = project.file('.mvn/maven.config');
  const text = (await config.exists()) ? await config.readText() : '';
  const words = wordsOf(text.replace(/^\s*#.*/gm, ''));
  const properties = new Map<string, string>();
  const profiles: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, attached] = /^(-D|-P|--define=?|--activate-profiles=?)(.*)/s.exec(word) ?? [];
    if (!flag) {
      if (word.startsWith('-')) leftOut.add({ file: config.path }, `The option ${word.split('=')[0]}.`);
      continue;
    }
    const value = attached || words.shift() || '';
    const [name = '', ...rest] = value.split('=');
    if (/^-(D|-d)/.test(flag)) properties.set(name, rest.length > 0 ? rest.join('=') : 'true');
    else profiles.push(...value.split(',').map((id) => id.replace(/^-/, '!').replace(/^\+/, '')));
  }
  return { properties: Object.fromEntries(properties), profiles };
}
