#!/usr/bin/env node
// This folder is CommonJS, which Node starts sooner than an ES module.
const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Treadle needs Node.js 20.19 or later, but this is ${process.version}.`);
  process.exit(1);
}

const fs = require('node:fs');
const { dirname, join } = require('node:path');

const { TREADLE_HOME, HOME } = process.env;
const home = process.getuid && (TREADLE_HOME || (HOME && join(HOME, '.treadle')));
// The daemon of a folder watches this file, and checks the build's files while the client loads.
const startFileNameOf = (folder) => `${folder.replace(/\W/g, '_').slice(-80)}.start`;
if (home) attempt(() => fs.lutimesSync(`${home}/daemons/${startFileNameOf(process.cwd())}`, 0, 0));

const argv = process.argv.slice(2);
const cliDirectory = dirname(__dirname);
const { client, saveCode } = loadClient(join(cliDirectory, 'dist', 'client.cjs'));
client.buildInDaemon(argv, cliDirectory, startFileNameOf).then((exitCode) => {
  if (exitCode === undefined) return import('../dist/code/main.js').then(({ main }) => main(argv));
  saveCode();
  process.exit(exitCode);
});

/** Like `require`, but with the code that V8 compiled in an earlier command. */
function loadClient(filename) {
  const source = fs.readFileSync(filename);
  const cacheFile = home && join(home, 'daemons', `client-${source.length}-${process.version}.code`);
  const cachedData = cacheFile ? attempt(() => codeIn(readIfPrivate(cacheFile), source)) : undefined;
  const script = new (require('node:vm').Script)(`(module, require) => {${source}\n}`, { filename, cachedData });
  const loaded = {};
  script.runInThisContext()(loaded, process.getBuiltinModule);

  function saveCode() {
    if (!cacheFile || (cachedData && !script.cachedDataRejected)) return;
    const temporary = `${cacheFile}.${process.pid}`;
    attempt(() => {
      const code = script.createCachedData();
      fs.writeFileSync(temporary, Buffer.concat([source, code, code]), { mode: 0o600 });
      fs.renameSync(temporary, cacheFile);
    });
    attempt(() => fs.unlinkSync(temporary));
  }
  return { client: loaded.exports, saveCode };
}

/** V8 notices neither other source nor damage, and a hash is slow to load: the file holds the source, and the code twice. */
function codeIn(saved, source) {
  const middle = (saved.length + source.length) >> 1;
  const code = saved.subarray(source.length, middle);
  return saved.subarray(0, source.length).equals(source) && code.equals(saved.subarray(middle)) ? code : undefined;
}

/** Code is taken from no file that another user could have written. */
function readIfPrivate(file) {
  const descriptor = fs.openSync(file, 'r');
  try {
    const { uid, mode } = fs.fstatSync(descriptor);
    return uid === process.getuid() && (mode & 0o077) === 0 ? fs.readFileSync(descriptor) : Buffer.alloc(0);
  } finally {
    fs.closeSync(descriptor);
  }
}

function attempt(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}
