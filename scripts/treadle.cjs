// Runs the command of this checkout as a wrapper would, and so builds it first if need be. The examples call it.
const { dirname } = require('node:path');
const { launch } = require('../packages/cli/templates/wrapper/launch.cjs');

launch(dirname(__dirname), () => ({ checkout: '.' }));
