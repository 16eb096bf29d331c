import type { ListProperty, MapProperty, Project, Property } from '@treadle/core';

/** What the POM tells about the project. The names are those of its elements. */
export interface MavenPom {
  readonly name: Property<string>;
  readonly description: Property<string>;
  readonly url: Property<string>;
  readonly inceptionYear: Property<string>;
  readonly organization: Property<{ readonly name: string; readonly url?: string }>;
  readonly licenses: ListProperty<{
    readonly name: string;
    readonly url?: string;
    readonly distribution?: 'repo' | 'manual';
    readonly comments?: string;
  }>;
  readonly developers: ListProperty<{
    readonly id?: string;
    readonly name?: string;
    readonly email?: string;
    readonly url?: string;
    readonly organization?: string;
    readonly organizationUrl?: string;
  }>;
  readonly scm: Property<{
    readonly connection?: string;
    readonly developerConnection?: string;
    readonly tag?: string;
    readonly url?: string;
  }>;
  readonly issueManagement: Property<{ readonly system?: string; readonly url: string }>;
  readonly properties: MapProperty<string>;
}

export function createPom({ objects }: Project): MavenPom {
  return {
    name: objects.property("the POM's name"),
    description: objects.property("the POM's description"),
    url: objects.property("the POM's url"),
    inceptionYear: objects.property("the POM's inceptionYear"),
    organization: objects.property("the POM's organization"),
    licenses: objects.listProperty(),
    developers: objects.listProperty(),
    scm: objects.property("the POM's scm"),
    issueManagement: objects.property("the POM's issueManagement"),
    properties: objects.mapProperty(),
  };
}
