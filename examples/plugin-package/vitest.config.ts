import { treadle } from '@treadle/testkit/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({ plugins: [treadle()] });
