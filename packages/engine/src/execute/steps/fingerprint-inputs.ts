import type { FilesFingerprint } from '../../model/fingerprint.ts';
import { fingerprintImplementation } from '../inputs/implementation.ts';
import { fingerprintFiles } from '../inputs/input-files.ts';
import type { Fingerprinted, Step, Validated } from '../work.ts';

/** Takes the fingerprint of all that the result depends on. */
export function fingerprintInputs(next: Step<Fingerprinted>): Step<Validated> {
  return async (work) => {
    const { task, state, host, values, outputs } = work;
    const files: [string, FilesFingerprint][] = [];
    for (const input of state.inputs.fileInputs) {
      files.push([input.name, await fingerprintFiles(task, input, await work.list(input), host)]);
    }
    const holdsCode = [...values.values()].some((value) => value.holdsCode);
    const inputs = {
      ...(await fingerprintImplementation(task, holdsCode, host.source)),
      values: Object.fromEntries([...values].map(([name, { fingerprint }]) => [name, fingerprint])),
      files: Object.fromEntries(files),
      outputs: Object.fromEntries(
        outputs.map(({ name, kind, path }) => [
          name,
          `${kind === 'file' ? 'file' : 'folder'} '${host.paths.of(path)}'`,
        ]),
      ),
    };
    return next({ ...work, inputs });
  };
}
