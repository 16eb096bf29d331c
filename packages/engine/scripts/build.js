import { bundle } from '../../../scripts/bundle.js';

bundle({
  index: 'src/index.ts',
  system: 'src/system/index.ts',
  'bare-project': 'src/build/bare-project.ts',
  'outline-build': 'src/build/outline-build.ts',
  'serve-workers': 'src/host/threads/serve-workers.ts',
  'check-thread': 'src/files/reads/check-thread-main.ts',
});
