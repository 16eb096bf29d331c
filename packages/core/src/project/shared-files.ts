import type { DefaultFileCollection } from '../files/file-collection.ts';
import { describeValue } from '../problems/describe-value.ts';
import { captureOrigin, type Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import { didYouMean } from '../problems/suggest.ts';
import { ComputedProvider, type Provider } from '../providers/provider.ts';

/** The files that the projects of one build offer each other, by name. */
export class SharedFiles {
  readonly #projectPaths: readonly string[];
  /** By name, then by project. */
  readonly #offers = new Map<string, Map<string, DefaultFileCollection[]>>();
  readonly #requests: [user: string, sources: readonly string[]][] = [];
  #isComplete = false;

  constructor(projectPaths: readonly string[]) {
    this.#projectPaths = projectPaths;
  }

  /** Called when all scripts have run. Offers come before and reads after, so the order of projects cannot matter. */
  complete(): void {
    this.#isComplete = true;
  }

  offer(projectPath: string, name: string, files: DefaultFileCollection): void {
    requireName(name, "project.share('name', …files)");
    if (this.#isComplete) {
      throw new BuildError({
        code: 'shared-too-late',
        message: `Project '${projectPath}' shares '${name}' too late, as all scripts have run.`,
        hint: "Call project.share in the script or the plugin itself, not in a task's configuration or action.",
      });
    }
    const offers = this.#offers.get(name) ?? new Map<string, DefaultFileCollection[]>();
    this.#offers.set(name, offers.set(projectPath, [...(offers.get(projectPath) ?? []), files]));
  }

  request(user: string, name: string, projectPaths: readonly string[]): Provider<DefaultFileCollection[]> {
    requireName(name, "project.sharedFiles('name', ':project')");
    const origin = captureOrigin();
    this.#requests.push([user, projectPaths]);
    return new ComputedProvider({ read: () => this.#find(name, projectPaths, origin) });
  }

  /** Who has asked whom so far. Asking all is asking each, since any may have had something to share. */
  *uses(): Generator<[user: string, source: string]> {
    for (const [user, sources] of this.#requests) {
      for (const source of sources.length > 0 ? sources : this.#projectPaths) yield [user, source];
    }
  }

  #find(name: string, projectPaths: readonly string[], location: Origin): DefaultFileCollection[] {
    const reject = (message: string, hint: string): BuildError =>
      new BuildError({ code: 'not-shared', message, location, hint });
    if (!this.#isComplete) {
      throw reject(
        `The shared files '${name}' are read before all scripts have run.`,
        'Make them an input of a task, and read them in its action.',
      );
    }
    const offers = this.#offers.get(name);
    const howToShare = (where: string): string => `Call project.share('${name}', …) in ${where}.`;
    if (projectPaths.length === 0) {
      if (offers) return this.#projectPaths.flatMap((path) => offers.get(path) ?? []);
      throw reject(
        `No project shares files named '${name}'.`,
        didYouMean(name, this.#offers.keys()) ?? howToShare('the projects that have them'),
      );
    }
    return projectPaths.flatMap((path) => {
      const files = offers?.get(path);
      if (files) return files;
      if (!this.#projectPaths.includes(path)) {
        throw reject(
          `The files '${name}' are wanted from '${path}', which is not a project of this build.`,
          didYouMean(String(path), this.#projectPaths) ?? "Run 'treadle projects' to list the projects.",
        );
      }
      const names = [...this.#offers].flatMap(([other, byProject]) => (byProject.has(path) ? other : []));
      throw reject(
        `Project '${path}' shares no files named '${name}'.`,
        didYouMean(name, names) ?? howToShare('its build script'),
      );
    });
  }
}

function requireName(name: unknown, form: string): void {
  if (typeof name === 'string' && /^[^:]/.test(name)) return;
  throw new BuildError({
    code: 'bad-shared-name',
    message: `Shared files need a name first, but got ${typeof name === 'string' ? `'${name}'` : describeValue(name)}.`,
    hint: `Write ${form}.`,
  });
}
