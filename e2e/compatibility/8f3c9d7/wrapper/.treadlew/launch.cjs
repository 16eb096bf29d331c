// Runs the Treadle that pin.json names, in this process. 'treadle wrapper' wrote this file. Commit it.
const fs = require('node:fs');
const path = require('node:path');

const PIN_FORMAT = 1;
const VERSION = /^\d+\.\d+\.\d+(-[\dA-Za-z.-]+)?$/;

function problem(message, hint) {
  return Object.assign(new Error(message), { hint });
}

/** A pin has a `version`, or a `tarball` with its `sha256`, or a `checkout`. Paths start at the build's root. */
function readPin(root) {
  const file = path.join(root, '.treadlew', 'pin.json');
  const hint = "Restore it from version control, or run 'treadle wrapper'.";
  let pin;
  try {
    const bytes = fs.readFileSync(file);
    // Windows PowerShell saves UTF-16.
    pin = JSON.parse(bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw problem(`Cannot read '${file}' as JSON in UTF-8: ${error.message}`, hint);
  }
  if (pin?.format !== PIN_FORMAT) throw problem(`'${file}' is not of format ${PIN_FORMAT}.`, hint);
  const kinds = ['version', 'tarball', 'checkout'].filter((kind) => kind in pin);
  if (kinds.length !== 1 || typeof pin[kinds[0]] !== 'string' || !pin[kinds[0]]) {
    throw problem(`'${file}' must have one of "version", "tarball" and "checkout", as text.`, hint);
  }
  if (pin.version && !VERSION.test(pin.version)) throw problem(`'${file}' needs an exact version, like 1.2.3.`, hint);
  if (pin.tarball && !/^[\da-f]{64}$/i.test(pin.sha256)) throw problem(`'${file}' needs the tarball's "sha256".`, hint);
  return pin;
}

/** Where the pinned Treadle is installed. Some of its files differ by platform, and a home folder may be shared. */
function folderOf(pin) {
  const home = process.env.TREADLE_HOME || path.join(require('node:os').homedir(), '.treadle');
  const name = pin.version ?? pin.sha256.slice(0, 24).toLowerCase();
  return path.resolve(home, 'wrapper', `${name}-${process.platform}-${process.arch}`);
}

function commandOf(pin, root) {
  const cli = pin.checkout ? [root, pin.checkout, 'packages/cli'] : [folderOf(pin), 'node_modules/@treadle/cli'];
  return path.resolve(...cli, 'bin/treadle.js');
}

/** A checkout has its command from the start. Its build leaves a mark once all else is there. */
function isReady(pin, root) {
  return fs.existsSync(pin.checkout ? path.resolve(root, pin.checkout, 'node_modules/.built') : commandOf(pin, root));
}

/** Installs or builds the pinned Treadle if need be, and returns the path of its command. */
async function provide(pin, root, isOffline) {
  if (!isReady(pin, root)) await require('./install.cjs')[pin.checkout ? 'build' : 'install'](pin, root, isOffline);
  return commandOf(pin, root);
}

module.exports = { PIN_FORMAT, VERSION, commandOf, folderOf, isReady, problem, provide, readPin };

if (require.main === module) {
  const root = path.dirname(__dirname);
  const find = async () => {
    const pin = readPin(root);
    // A shell would hang on Tab, with nothing to show why.
    if (process.argv[2] === '__complete' && !isReady(pin, root)) process.exit();
    return provide(pin, root, process.argv.includes('--offline'));
  };
  find().then(require, (error) => {
    const hint = error.hint ?? 'Check that TREADLE_HOME, by default ~/.treadle, is a folder that you may write in.';
    console.error(`${error.message}\n  ${hint}`);
    process.exitCode = 1;
  });
}
