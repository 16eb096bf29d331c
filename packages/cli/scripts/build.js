import { buildSync } from 'esbuild';
import { bundle } from '../../../scripts/bundle.js';

bundle({
  main: 'src/main.ts',
  daemon: 'src/daemon/server/main.ts',
  host: 'src/host.ts',
  'resolve-hook': 'src/scripts/resolve-hook.ts',
  'thread-main': 'src/scripts/thread-main.ts',
});

// The daemon's client is one CommonJS file, which Node starts sooner.
buildSync({
  entryPoints: ['src/daemon/client/build-in-daemon.ts'],
  outfile: 'dist/client.cjs',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
});
