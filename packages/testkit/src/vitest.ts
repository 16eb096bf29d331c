import { transform } from 'esbuild';

/** The part of Vite's plugin type that is used here. */
export interface VitePlugin {
  readonly name: string;
  readonly enforce: 'pre';
  transform(code: string, id: string): Promise<{ code: string; map: string } | undefined>;
}

/** A Vitest plugin that compiles standard decorators, which Vitest itself leaves for Node to stumble over. */
export function decorators(): VitePlugin {
  return {
    name: 'treadle-decorators',
    enforce: 'pre',
    async transform(code, id) {
      if (!/\.m?ts$/.test(id) || !/^\s*@\w/m.test(code)) return undefined;
      const tsconfigRaw = { compilerOptions: { useDefineForClassFields: true } };
      return transform(code, {
        loader: 'ts',
        target: 'node20',
        sourcefile: id,
        sourcemap: true,
        keepNames: true,
        tsconfigRaw,
      });
    },
  };
}
