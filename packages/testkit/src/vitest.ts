import { transform } from 'esbuild';

/** The part of Vite's plugin type that the preset uses. */
export interface VitestPreset {
  readonly name: string;
  readonly enforce: 'pre';
  config(config: object): object;
  transform(code: string, id: string): Promise<{ code: string; map: string } | undefined>;
}

const TIMEOUT_MS = 120_000;

/**
 * Sets Vitest up for testing a plugin, as in `defineConfig({ plugins: [treadle()] })`. It compiles standard decorators,
 * keeps to one copy of `@treadle/core`, and gives a test two minutes unless `testTimeout` is set.
 */
export function treadle(): VitestPreset {
  return {
    name: 'treadle',
    enforce: 'pre',
    config: ({ test }: { test?: { testTimeout?: number } }) => ({
      test: {
        testTimeout: test?.testTimeout ?? TIMEOUT_MS,
        // Vitest would load its own copy of a linked package, beside the one that Node loads.
        server: { deps: { external: [/\/dist\/.*\.m?js$/] } },
      },
    }),
    async transform(code, id) {
      if (!/\.m?ts$/.test(id) || !/(^|[\s{};(=])@[\p{ID_Start}_$(]/u.test(code)) return undefined;
      return transform(code, {
        loader: 'ts',
        target: 'node20',
        sourcefile: id,
        sourcemap: true,
        keepNames: true,
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
      });
    },
  };
}
