import { bundle } from '../../../scripts/bundle.js';

bundle({
  index: 'src/index.ts',
  system: 'src/system/index.ts',
  'bare-project': 'src/bare-project.ts',
  'outline-build': 'src/outline-build.ts',
  'serve-workers': 'src/workers/serve-workers.ts',
  'sweep-thread': 'src/reuse/sweep-thread.ts',
});
