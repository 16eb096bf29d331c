import { bundle } from '../../../scripts/bundle.js';

await bundle(
  { index: 'src/index.ts' },
  { 'build-files': 'src/build-files.ts' },
  { 'resolve-hook': 'src/packages/resolve-hook.ts' },
  { 'thread-main': 'src/thread-main.ts' },
);
