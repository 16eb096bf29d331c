import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findRoot } from '@treadle/script-loader';
import type { Invocation } from '../../command/invocation.ts';
import { replaceFile } from '../../files.ts';
import { locateBuild } from '../../locate-build.ts';
import { choosePin } from './choose-pin.ts';
import { describePin, wrapperFiles } from './wrapper-files.ts';

export async function run(invocation: Invocation): Promise<number> {
  const root = rootFor(invocation.commandLine.projectDirectory ?? '.');
  const pin = await choosePin(invocation, root);
  for (const [name, content] of Object.entries(wrapperFiles(pin))) replaceFile(join(root, name), content);
  console.log(`Wrote treadlew, treadlew.bat and .treadlew/ in ${root}. Commit them.\n${describePin(pin)}`);
  const { packages } = invocation.runtime;
  const ownCli = packages.find('@treadle/cli', root);
  const installed = ownCli && packages.manifestOf(ownCli).version;
  if (pin.version && installed && installed !== pin.version) {
    console.error(
      `The build has Treadle ${installed} in its node_modules, which does the work whatever is pinned.\n  Run 'treadle add @treadle/cli@${pin.version}' too.`,
    );
  }
  return 0;
}

/** A wrapper may come before the build that it is for. */
function rootFor(folder: string): string {
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const start = isFolder ? realpathSync.native(folder) : undefined;
  return start && !findRoot(start) ? start : locateBuild(folder).rootDirectory;
}
