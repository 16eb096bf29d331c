import { treadle } from '@treadle/testkit/vitest';
import { defaultExclude, defineConfig } from 'vitest/config';
import { LongestFirst } from './e2e/support/longest-first.ts';

export default defineConfig({
  plugins: [treadle()],
  test: {
    include: ['{packages,plugins,tools}/*/test/**/*.test.ts', 'scripts/test/*.test.ts', 'e2e/**/*.test.ts'],
    // The tests in there belong to the builds of earlier releases.
    exclude: [...defaultExclude, 'e2e/compatibility/*/*/**'],
    globalSetup: 'e2e/support/global-setup.ts',
    // One more than CI has cores, since tests also wait for downloads and timeouts.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The default of a second is less than a busy machine may keep a process waiting.
    expect: { poll: { timeout: 60_000 } },
  },
});
