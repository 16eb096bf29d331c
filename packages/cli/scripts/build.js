import { buildSync } from 'esbuild';
import { bundle } from '../../../scripts/bundle.js';

await bundle(
  { main: 'src/main.ts' },
  { daemon: 'src/daemon.ts' },
  { host: 'src/host.ts' },
  {
    'run-command': 'src/subcommands/run-command.ts',
    complete: 'src/subcommands/completion/complete.ts',
    usage: 'src/subcommands/help/usage.ts',
  },
);

// The daemon's client is one CommonJS file, which Node starts sooner.
buildSync({
  entryPoints: ['src/client.ts'],
  outfile: 'dist/client.cjs',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
});
