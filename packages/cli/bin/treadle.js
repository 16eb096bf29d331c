#!/usr/bin/env node
// This folder is CommonJS, which Node starts sooner than an ES module.
const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Treadle needs Node.js 20.19 or later, but this is ${process.version}.`);
  process.exit(1);
}

const argv = process.argv.slice(2);
require('../dist/client.cjs')
  .buildInDaemon(argv, require('node:path').dirname(__dirname))
  .then(() => import('../dist/main.js'))
  .then(({ main }) => main(argv));
