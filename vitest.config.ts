import { decorators } from '@treadle/testkit/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [decorators()],
  test: {
    include: ['{packages,plugins}/*/test/**/*.test.ts', 'e2e/**/*.test.ts'],
    globalSetup: 'e2e/support/global-setup.ts',
    // Node loads the built packages itself, so that each exists once, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
