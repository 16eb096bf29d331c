// Installs the pinned Treadle under TREADLE_HOME, or builds its checkout. 'treadle wrapper' wrote this file. Commit it.
const { spawnSync } = require('node:child_process');
const { createHash, randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const { commandOf, folderOf, isReady, problem } = require('./launch.cjs');

const MINUTE = 60_000;
const NPM = 'npm install --prefix=. --no-global --save-exact --include=optional --ignore-scripts --no-audit --no-fund';

/** An installation appears whole, by a rename. That makes it safe: the lock only spares doing the work twice. */
async function install(pin, root, isOffline) {
  const folder = folderOf(pin);
  const isInstalled = () => isReady(pin, root);
  const [lock, staging] = [`${folder}.lock`, `${folder}.${randomUUID().slice(0, 8)}.part`];
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  await acquire(lock, 5 * MINUTE);
  try {
    if (isInstalled()) return;
    console.error(`Installing Treadle ${pin.version ?? `from ${pin.tarball}`} in ${folder}`);
    sweep(path.dirname(folder));
    // What is there has lost its command, and would be in the way.
    if (fs.existsSync(folder) && !isInstalled()) remove(folder);
    fs.mkdirSync(staging);
    await fill(staging, pin, root, isOffline);
    try {
      fs.renameSync(staging, folder);
    } catch (error) {
      if (!isInstalled()) throw error;
    }
  } finally {
    remove(staging);
    remove(lock);
  }
}

async function build(pin, root, isOffline) {
  const checkout = path.resolve(root, pin.checkout);
  const unusable = (reason, hint) => problem(`The wrapper runs Treadle from '${checkout}', ${reason}.`, hint);
  if (!fs.existsSync(commandOf(pin, root))) {
    throw unusable('which is not a checkout of it', "Clone Treadle there, or pin another with 'treadle wrapper'.");
  }
  const byHand = "Run 'npm run build' there. It needs a JDK, Maven and the network.";
  if (isOffline) throw unusable('which is not built yet', byHand);
  const lock = path.join(checkout, '.build.lock');
  await acquire(lock, 30 * MINUTE);
  try {
    if (isReady(pin, root)) return;
    console.error(`Building Treadle in ${checkout}, once.`);
    // Standard output is for the command that was asked for.
    const { status } = spawnSync('npm run build', { cwd: checkout, shell: true, stdio: ['ignore', 2, 2] });
    if (status !== 0) throw unusable('whose build failed', byHand);
  } finally {
    remove(lock);
  }
}

async function fill(staging, pin, root, isOffline) {
  const write = (name, content) => fs.writeFileSync(path.join(staging, name), content);
  const npmInstall = (spec) => {
    // The command has only fixed words and checked versions. Windows needs a shell to start npm.
    const line = [NPM, '--loglevel=error', ...(isOffline ? ['--offline'] : []), spec].join(' ');
    if (spawnSync(line, { cwd: staging, shell: true, stdio: ['ignore', 'ignore', 'inherit'] }).status === 0) return;
    throw problem(
      `npm could not install Treadle ${pin.version ?? `from ${pin.tarball}`}.`,
      'Check that npm is on the PATH, that its registry can be reached, and that what is pinned exists.',
    );
  };
  write('package.json', '{ "private": true }\n');
  const [settings, link] = [root, staging].map((folder) => path.join(folder, '.npmrc'));
  // The build may name a registry. A link leaves no copy of a token behind, but Windows may refuse to make one.
  if (fs.existsSync(settings)) (process.platform === 'win32' ? fs.copyFileSync : fs.symlinkSync)(settings, link);

  if (pin.tarball) {
    write('treadle.tgz', verified(await readTarball(pin.tarball, root, isOffline), pin));
    npmInstall('./treadle.tgz');
    if (!fs.existsSync(path.join(staging, 'node_modules/@treadle/cli/bin/treadle.js'))) {
      throw problem(`'${pin.tarball}' is not a tarball of @treadle/cli.`, 'Pin treadle-cli-<version>.tgz.');
    }
  } else {
    npmInstall(`@treadle/cli@${pin.version}`);
  }
  for (const name of ['.npmrc', 'treadle.tgz']) remove(path.join(staging, name));
}

function isUrl(location) {
  return /^https?:\/\//i.test(location);
}

async function readTarball(location, root, isOffline) {
  try {
    if (!isUrl(location)) return fs.readFileSync(path.resolve(root, location));
    if (isOffline) throw new Error('--offline forbids a download');
    const response = await fetch(location, { signal: AbortSignal.timeout(10 * MINUTE) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    const message = `Cannot get the tarball '${location}': ${error.cause?.message || error.message}`;
    throw problem(message, "Put it there, or pin another with 'treadle wrapper --tarball <file or URL>'.");
  }
}

function checksumOf(bytes) {
  return createHash('sha256').update(bytes).digest('hex');
}

function verified(bytes, { tarball, sha256 }) {
  if (checksumOf(bytes) === sha256.toLowerCase()) return bytes;
  throw problem(
    `The SHA-256 of '${tarball}' is ${checksumOf(bytes)}, but ${sha256} is pinned. Nothing was installed.`,
    "If you trust the new file, pin it with 'treadle wrapper --tarball <file or URL>'.",
  );
}

/** A lock whose owner seems to live is taken after `patience`, since process ids are used again. */
async function acquire(lock, patience) {
  for (let round = 0; ; round++) {
    try {
      return fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    if (isAbandoned(lock, patience)) remove(lock);
    if (round === 10) console.error('Waiting for another process, which is preparing the same Treadle.');
    await delay(100);
  }
}

function isAbandoned(lock, patience) {
  try {
    const owner = Number(fs.readFileSync(lock, 'utf8'));
    if (owner > 0) process.kill(owner, 0);
    return owner === process.pid || ageOf(lock) > (owner > 0 ? patience : 1000);
  } catch (error) {
    return error.code === 'ESRCH' || ageOf(lock) > patience;
  }
}

/** Clears away what killed installations left, once none of them can still be at work. */
function sweep(parent) {
  for (const name of fs.readdirSync(parent)) {
    if (name.endsWith('.part') && ageOf(path.join(parent, name)) > 24 * 60 * MINUTE) remove(path.join(parent, name));
  }
}

function ageOf(file) {
  return Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
}

function remove(file) {
  fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
}

module.exports = { build, checksumOf, install, isUrl, readTarball };
