import { BuildError, type Directory, type TaskProvider } from '@treadle/core';
import { parseRepository, type Repository } from '@treadle/maven';
import { isSnapshot } from '../publication/coordinates.ts';
import { type Publication, publicationsOf } from '../publication/publication.ts';
import type { SignPublication } from '../signing/sign-publication.ts';
import { PublishToRepository } from './publish-to-repository.ts';

/** Where `publish` sends the project. */
export interface PublishingRepositories {
  /** Adds a repository by its `https:`, `http:` or `file:` URL, or by its folder, and returns the task for it alone. */
  maven(
    url: string | URL | Directory,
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
    const repository = parseRepository(project, url, id);
    const provider = this.register(this.#freeName(`${repository.id} ${only ?? ''}`), repository);
    provider.configure((task) => {
      if (only)
        task.onlyIf(
          () => isSnapshot(publication.coordinates.version) === (only === 'snapshots'),
          `the version is one of the ${only}`,
        );
      // Tasks run in parallel, and an upload cannot be taken back. A folder is exempt, since tests may read from it.
      if (repository.url.startsWith('file:')) return;
      task.mustRunAfter(
        project.providers.of(() => [...publicationsOf(project).values()].flatMap(({ checks }) => checks)),
      );
    });
    this.all.push(provider);
    return provider;
  }

  register(name: string, repository?: Required<Repository>): TaskProvider {
    const { publication, signTask } = this;
    return publication.project.tasks.register(name, PublishToRepository, (task) => {
      task.group = 'publishing';
      task.description = `Publishes the project to ${repository ? `the repository '${repository.id}'` : "Maven's local repository"}.`;
      Object.assign(task, { publication, signTask, repository });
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
