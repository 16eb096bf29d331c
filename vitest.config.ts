import { treadle } from '@treadle/testkit/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [treadle()],
  test: {
    include: ['{packages,plugins}/*/test/**/*.test.ts', 'e2e/**/*.test.ts'],
    globalSetup: 'e2e/support/global-setup.ts',
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
