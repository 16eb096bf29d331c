import { BuildError, type Project } from '@treadle/core';

export interface Coordinates {
  readonly group: string;
  readonly name: string;
  readonly version: string;
}

/** These become paths in a repository, so none may lead out of its folder. */
const ID = /^[\w-]+(\.[\w-]+)*$/;
const VERSION = /^\w[\w.+~-]*$/;

export function isSnapshot(version: string): boolean {
  return version.endsWith('SNAPSHOT');
}

export function checkCoordinates(project: Project, coordinates: Coordinates): Coordinates {
  const { group, name, version } = coordinates;
  if (!group) throw cannotPublish(project, 'it has no group', "Add project.group.set('org.example').");
  if (!version || version === 'unspecified') {
    throw cannotPublish(project, 'it has no version', "Add project.version.set('1.0').");
  }
  checkId(project, 'groupId', group);
  checkId(project, 'artifactId', name);
  if (!VERSION.test(version) || /^(LATEST|RELEASE)$|[.+]$/.test(version)) {
    const hint = "Name one version, in letters, digits and '. - _ + ~'.";
    throw cannotPublish(project, `${JSON.stringify(version)} is not a valid version`, hint);
  }
  return coordinates;
}

export function checkId(project: Project, role: string, id: string): void {
  if (ID.test(id)) return;
  const hint = `Set the ${role} to ASCII letters, digits, '-' and '_', with single dots between.`;
  throw cannotPublish(project, `${JSON.stringify(id)} is not a valid ${role}`, hint);
}

export function cannotPublish(project: Project, reason: string, hint: string): BuildError {
  return new BuildError({
    code: 'bad-publication',
    message: `Project '${project.path}' cannot be published, because ${reason}.`,
    hint,
  });
}
