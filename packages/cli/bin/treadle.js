#!/usr/bin/env node
const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Treadle needs Node.js 20.19 or later, but this is ${process.version}.`);
  process.exit(1);
}

import('../dist/main.js').then(({ main }) => main(process.argv.slice(2)));
