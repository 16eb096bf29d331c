import { bundle } from '../../../scripts/bundle.js';

await bundle({ index: 'src/index.ts' }, { client: 'src/client.ts' });
