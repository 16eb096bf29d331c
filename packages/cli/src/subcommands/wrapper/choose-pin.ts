import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isInstalled } from '@treadle/script-loader';
import { badOption, type Invocation } from '../../command/invocation.ts';
import { portablePath, readText } from '../../files.ts';
import { CLI_DIRECTORY, cliManifest } from '../../installation/cli-package.ts';
import { installer, launcher, type Pin, rethrowAsProblem } from './launcher.ts';
import { isSelfContained, repack } from './repack.ts';

/**
 * What the options name, or else the running Treadle. What the options name is
 * installed first: a wrapper with a wrong pin could not be run to correct it.
 */
export async function choosePin({ options, commandLine }: Invocation, root: string): Promise<Pin> {
  const isOffline = commandLine.options.offline ?? false;
  const { 'treadle-version': version, tarball, checkout } = options;
  const given = [version, tarball, checkout].filter(Boolean).length;
  if (given > 1) throw badPin('Give only one of --treadle-version, --tarball and --checkout.');
  if (version && !launcher.VERSION.test(version)) throw badPin(`'${version}' is not an exact version, like 1.2.3.`);
  if (tarball && installer.isUrl(tarball) && /^[^/]*\/\/[^/]*@/.test(tarball)) {
    throw badPin('The URL has a user name or password in it, which would be committed with the pin.');
  }

  const pin = given > 0 ? seenFrom(root, { version, tarball, checkout }, process.cwd()) : runningTreadle(root);
  const bytes = pin.tarball && !pin.sha256 && installer.readTarball(pin.tarball, root, isOffline);
  const complete = bytes ? { ...pin, sha256: installer.checksumOf(await bytes.catch(rethrowAsProblem)) } : pin;
  if (given > 0) await launcher.provide(complete, root, isOffline).catch(rethrowAsProblem);
  return complete;
}

function runningTreadle(root: string): Pin {
  const startedIn = dirname(process.argv[1] ?? '');
  const wrapped = basename(startedIn) === '.treadlew' ? realpathSync.native(dirname(startedIn)) : undefined;
  if (wrapped) return seenFrom(root, launcher.readPin(wrapped), wrapped);
  if (!isInstalled(CLI_DIRECTORY) && existsSync(join(CLI_DIRECTORY, 'src'))) {
    return seenFrom(root, { checkout: '../..' }, CLI_DIRECTORY);
  }
  const owner = CLI_DIRECTORY.split(`${sep}node_modules${sep}`, 1)[0] as string;
  const manifest = JSON.parse(readText(join(owner, 'package.json')) ?? '{}');
  const spec: string = { ...manifest.dependencies, ...manifest.devDependencies }['@treadle/cli'] ?? '';
  const file = /^file:(.*\.tgz)$/.exec(spec)?.[1];
  if (file && existsSync(resolve(owner, file))) return seenFrom(root, { tarball: file }, owner);
  const { version } = cliManifest();
  if (!isSelfContained()) return { version };
  const content = repack();
  return { tarball: `./.treadlew/treadle-cli-${version}.tgz`, sha256: installer.checksumOf(content), content };
}

/** Rewrites paths that start at `base` so that they start at the root. */
function seenFrom(root: string, { version, tarball, sha256, checkout }: Pin, base: string): Pin {
  const move = (path: string): string => portablePath(root, resolve(base, path));
  if (tarball) return { tarball: installer.isUrl(tarball) ? tarball : move(tarball), sha256 };
  return checkout ? { checkout: move(checkout) } : { version };
}

function badPin(message: string): Error {
  return badOption(message, "Run 'treadle wrapper --help'.");
}
