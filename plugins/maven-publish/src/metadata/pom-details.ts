import { BuildError, didYouMean } from '@treadle/core';
import type { MavenPom } from '../publication/maven-pom.ts';
import type { Elements } from './xml.ts';

/** Scripts run without a type check, and Maven refuses a POM with an element that it does not know. */
const MEMBERS = {
  organization: ['name', 'url'],
  license: ['name', 'url', 'distribution', 'comments'],
  developer: ['id', 'name', 'email', 'url', 'organization', 'organizationUrl'],
  scm: ['connection', 'developerConnection', 'tag', 'url'],
  issueManagement: ['system', 'url'],
};

/** The elements that describe the project, in the order of Maven's schema. */
export function pomDetails(pom: MavenPom): Elements {
  return {
    name: pom.name.orUndefined(),
    description: pom.description.orUndefined(),
    url: pom.url.orUndefined(),
    inceptionYear: pom.inceptionYear.orUndefined(),
    organization: checked('organization', pom.organization.orUndefined()),
    licenses: { license: pom.licenses.get().map((license) => checked('license', license)) },
    developers: { developer: pom.developers.get().map((developer) => checked('developer', developer)) },
    scm: checked('scm', pom.scm.orUndefined()),
    issueManagement: checked('issueManagement', pom.issueManagement.orUndefined()),
    properties: pom.properties.get(),
  };
}

function checked(element: keyof typeof MEMBERS, given: Elements = {}): Elements {
  const members = MEMBERS[element];
  const isObject = typeof given === 'object' && given !== null;
  const unknown = isObject ? Object.keys(given).find((name) => !members.includes(name)) : undefined;
  if (isObject && unknown === undefined) return Object.fromEntries(members.map((name) => [name, given[name]]));
  throw new BuildError({
    code: 'bad-publication',
    message: `A POM's ${element} ${isObject ? `has no '${unknown}'` : 'must be an object'}.`,
    hint: (unknown && didYouMean(unknown, members)) ?? `Give any of { ${members.join(', ')} }.`,
  });
}
