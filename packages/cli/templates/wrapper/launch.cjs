// Runs the Treadle that pin.json names, in this process. 'treadle wrapper' wrote this file. Commit it.
const fs = require('node:fs');
const path = require('node:path');

const PIN_FORMAT = 1;
const VERSION = /^\d+\.\d+\.\d+(-[\dA-Za-z.-]+)?$/;

/** A pin has a `version`, or a `tarball` with its `sha256`, or a `checkout`. Paths start at the build's root. */
function readPin(root) {
  const file = path.join(root, '.treadlew', 'pin.json');
  const hint = "Restore it from version control, or run 'treadle wrapper'.";
  const invalid = (message) => Object.assign(new Error(message), { hint });
  let pin;
  try {
    const bytes = fs.readFileSync(file);
    // Windows PowerShell saves UTF-16.
    pin = JSON.parse(bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw invalid(`Cannot read '${file}' as JSON in UTF-8: ${error.message}`);
  }
  if (pin?.format !== PIN_FORMAT) throw invalid(`'${file}' is not of format ${PIN_FORMAT}.`);
  const kinds = ['version', 'tarball', 'checkout'].filter((kind) => kind in pin);
  if (kinds.length !== 1 || typeof pin[kinds[0]] !== 'string' || !pin[kinds[0]]) {
    throw invalid(`'${file}' must have one of "version", "tarball" and "checkout", as text.`);
  }
  if (pin.version && !VERSION.test(pin.version)) throw invalid(`'${file}' needs an exact version, like 1.2.3.`);
  if (pin.tarball && !/^[\da-f]{64}$/i.test(pin.sha256)) throw invalid(`'${file}' needs the tarball's "sha256".`);
  return pin;
}

/** Where the pinned Treadle is installed. Some of its files differ by platform, and a home folder may be shared. */
function folderOf(pin) {
  const home = process.env.TREADLE_HOME || path.join(require('node:os').homedir(), '.treadle');
  const name = pin.version ?? pin.sha256.slice(0, 24).toLowerCase();
  return path.resolve(home, 'wrapper', `${name}-${process.platform}-${process.arch}`);
}

/** Where the pinned Treadle is or will be, and whether it can be run. */
function targetOf(pin, root) {
  const folder = pin.checkout ? path.resolve(root, pin.checkout) : folderOf(pin);
  const command = path.join(folder, pin.checkout ? 'packages/cli' : 'node_modules/@treadle/cli', 'bin/treadle.js');
  // A checkout has its command from the start. Its build leaves a mark once all else is there.
  const isReady = () => fs.existsSync(pin.checkout ? path.join(folder, 'node_modules/.built') : command);
  return { folder, command, isReady };
}

/** Installs or builds the pinned Treadle if need be, and returns the path of its command. */
async function provide(pin, root, isOffline) {
  const target = targetOf(pin, root);
  if (target.isReady()) return target.command;
  const { build, install } = require('./install.cjs');
  await (pin.checkout ? build(target, isOffline) : install(target, pin, root, isOffline));
  return target.command;
}

function launch(root, getPin) {
  const find = async () => {
    const pin = getPin(root);
    // A shell would hang on Tab, with nothing to show why.
    if (process.argv[2] === '__complete' && !targetOf(pin, root).isReady()) process.exit();
    return provide(pin, root, process.argv.includes('--offline'));
  };
  find().then(require, (error) => {
    const hint = error.hint ?? 'Check that TREADLE_HOME, by default ~/.treadle, is a folder that you may write in.';
    console.error(`${error.message}\n  ${hint}`);
    process.exitCode = 1;
  });
}

module.exports = { PIN_FORMAT, VERSION, launch, provide, readPin };

if (require.main === module) launch(path.dirname(__dirname), readPin);
