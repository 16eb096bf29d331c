import { bundle } from '../../../scripts/bundle.js';

bundle({ index: 'src/index.ts', client: 'src/client.ts' });
