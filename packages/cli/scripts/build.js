// Compiles the package, and packs the daemon's client into one file: each command pays for every module it loads.
import { buildSync } from 'esbuild';
import '../../../scripts/compile.js';
import './build-page.js';

buildSync({
  entryPoints: ['src/daemon/client/build-in-daemon.ts'],
  outfile: 'dist/client.cjs',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
});
