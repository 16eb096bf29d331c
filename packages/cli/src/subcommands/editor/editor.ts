import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Invocation } from '../../command/invocation.ts';
import { tryOutline } from '../../command/outline.ts';
import { isTaken } from '../../files.ts';
import { locateOwnBuild } from '../../locate-build.ts';
import { GENERATED_CONFIG, ROOT_CONFIG, useOfScriptConfig, writeScriptConfig } from '../../script-config.ts';

const HOW_TO_COMBINE = `The build has a tsconfig.json of its own, which was left as it is. To cover the build scripts too,
rename it to tsconfig.sources.json, and write this as tsconfig.json:

  { "files": [], "references": [{ "path": "./tsconfig.sources.json" }, { "path": "${GENERATED_CONFIG}" }] }`;

export async function run({ commandLine, runtime }: Invocation): Promise<number> {
  const place = await locateOwnBuild(runtime, commandLine.projectDirectory);
  const root = place.rootDirectory;
  writeScriptConfig(runtime.packages, root);
  // Plugins write their types while the scripts run.
  await tryOutline(runtime, place, commandLine.options);

  const file = join(root, 'tsconfig.json');
  if (!isTaken(file)) {
    writeFileSync(file, ROOT_CONFIG, { flag: 'wx' });
    console.log(`Wrote ${file}. Commit it: the paths of this machine stay in .treadle.`);
  } else console.log(useOfScriptConfig(root) ? 'The types for editors are up to date.' : HOW_TO_COMBINE);
  return 0;
}
