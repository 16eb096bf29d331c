import '../../../scripts/compile.js';
import { packPages } from '../../../scripts/pages/pack-pages.js';

const titles = { tests: 'Test report', coverage: 'Coverage report', dependencies: 'Dependency report' };
packPages({ folder: 'src/pages/browser', titles, libraries: ['preact'] });
