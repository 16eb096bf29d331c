import { recordLoaded } from './loaded-files.ts';

interface ModuleGraph {
  readonly fileToModulesMap: ReadonlyMap<string, unknown>;
}

interface ViteServer {
  readonly config: { readonly configFileDependencies?: readonly string[] };
  readonly moduleGraph: ModuleGraph;
  readonly environments?: Readonly<Record<string, { readonly moduleGraph: ModuleGraph }>>;
}

/** The server is `server` before Vitest 3, and `vite` since. */
interface Served {
  readonly vite?: ViteServer;
  readonly server?: ViteServer;
}

/** Lists the configs and the modules that Vite has loaded. */
export default class LoadedFilesReporter {
  #vitest: (Served & { readonly projects: readonly Served[] }) | undefined;

  onInit(vitest: Served & { readonly projects: readonly Served[] }): void {
    this.#vitest = vitest;
  }

  onTestRunEnd(): void {
    for (const served of this.#vitest ? [this.#vitest, ...this.#vitest.projects] : []) {
      const server = served.vite ?? served.server;
      if (!server) continue;
      const graphs = Object.values(server.environments ?? { server }).map(({ moduleGraph }) => moduleGraph);
      const modules = graphs.flatMap(({ fileToModulesMap }) => [...fileToModulesMap.keys()]);
      recordLoaded([...(server.config.configFileDependencies ?? []), ...modules]);
    }
  }

  /** The name of that event before Vitest 3. */
  onFinished(): void {
    this.onTestRunEnd();
  }
}
