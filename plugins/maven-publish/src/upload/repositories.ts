import { BuildError, type Directory, isProvider, type Provider, type TaskProvider } from '@treadle/core';
import { parseRepository, type Repository } from '@treadle/maven';
import { isSnapshot } from '../publication/coordinates.ts';
import { type Publication, publicationsOf } from '../publication/publication.ts';
import type { SignPublication } from '../signing/sign-publication.ts';
import { PublishToRepository } from './publish-to-repository.ts';

/** Where `publish` sends the project. */
export interface PublishingRepositories {
  /** Adds a repository by its `https:`, `http:` or `file:` URL, or by its folder, and returns the task for it alone. */
  maven(
    url: string | URL | Directory | Provider<string | Directory>,
    options?: {
      /** What `~/.m2/settings.xml` calls it. Default: the URL's host name, or `local` for a folder. */
      readonly id?: string;
      /** Default: it takes every version. */
      readonly only?: 'releases' | 'snapshots';
    },
  ): TaskProvider;
}

export class RepositoryTasks implements PublishingRepositories {
  readonly all: TaskProvider[] = [];

  constructor(
    private readonly publication: Publication,
    private readonly signTask: TaskProvider<SignPublication>,
  ) {}

  maven(...[url, { id, only } = {}]: Parameters<PublishingRepositories['maven']>): TaskProvider {
    const { publication } = this;
    const { project } = publication;
    if (![undefined, 'releases', 'snapshots'].includes(only)) {
      const message = `A repository can take only 'releases' or only 'snapshots', not '${only}'.`;
      throw new BuildError({ code: 'bad-repository', message });
    }
    const parse = (address: string | URL | Directory): Required<Repository> => parseRepository(project, address, id);
    const known = isProvider(url) ? undefined : parse(url as string | URL | Directory);
    const repository = isProvider(url)
      ? (url as Provider<string | Directory>).map(parse)
      : project.providers.of(() => known);
    const label = known?.id ?? id;
    const provider = this.#register(this.#freeName(`${label ?? 'repository'} ${only ?? ''}`), repository);
    provider.configure((task) => {
      task.description = `Publishes the project${only ? `'s ${only}` : ''} to ${label ? `'${label}'` : 'a repository'}.`;
      const isTaken = (): boolean => isSnapshot(publication.coordinates.version) === (only === 'snapshots');
      if (only) task.onlyIf(isTaken, `the version is one of the ${only}`);
      // Tasks run in parallel, and an upload cannot be taken back. A folder is exempt, since tests may read from it.
      const isRemote = repository.map((given) => !given.url.startsWith('file:')).orElse(false);
      const checks = (): TaskProvider[] => [...publicationsOf(project).values()].flatMap((one) => one.checks);
      task.mustRunAfter(isRemote.map((waits) => (waits ? checks() : [])));
    });
    this.all.push(provider);
    return provider;
  }

  mavenLocal(): TaskProvider {
    const provider = this.#register('publishToMavenLocal');
    provider.configure((task) => {
      task.description = "Publishes the project to Maven's local repository.";
    });
    return provider;
  }

  #register(name: string, repository?: Provider<Required<Repository>>): TaskProvider {
    const { publication, signTask } = this;
    return publication.project.tasks.register(name, PublishToRepository, (task) => {
      Object.assign(task, { group: 'publishing', publication, signTask, repository });
    });
  }

  #freeName(text: string): string {
    const words = text.match(/[A-Za-z0-9]+/g) ?? ['repository'];
    const stem = `publishTo${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')}`;
    const { names } = this.publication.project.tasks;
    let name = stem;
    for (let number = 2; names.includes(name); number++) name = `${stem}${number}`;
    return name;
  }
}
