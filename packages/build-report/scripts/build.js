import { bundle } from '../../../scripts/bundle.js';
import { packPages } from '../../../scripts/pages/pack-pages.js';

await bundle({ index: 'src/index.ts' });
packPages({ folder: 'src/page', titles: { main: 'Build report' }, libraries: ['preact', '@dagrejs/dagre'] });
