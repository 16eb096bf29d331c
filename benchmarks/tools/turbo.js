import { BUNDLE } from '../generators/npm-build.js';
import { run } from '../system/commands.js';
import { json } from '../system/files.js';
import { installFromNpm } from './npm-install.js';
import { numbersIn } from './tool.js';

const env = { TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1', NO_COLOR: '1' };

const CONFIGS = {
  npm: { tasks: { build: { dependsOn: ['^build'], inputs: BUNDLE.inputs, outputs: [BUNDLE.output] } } },
  typescript: {
    globalDependencies: ['tsconfig.base.json'],
    tasks: { build: { dependsOn: ['^build'], outputs: ['dist/**'] } },
  },
};

/**
 * @param {import('./tool.js').ToolContext} context
 * @returns {import('./tool.js').Tool}
 */
export function turbo({ installs }) {
  let installed;
  return {
    name: 'turbo',
    title: 'Turborepo',
    scripts: ({ kind }) => [['turbo.json', json(CONFIGS[kind])]],
    async install() {
      installed = await installFromNpm(installs, 'turbo', '2');
      return installed.version;
    },
    prime: commitEverything,
    build: (cwd, _build, cache) =>
      run([process.execPath, installed.bin, 'run', 'build', `--cache=local:${cache === 'off' ? '' : 'rw'}`], {
        cwd,
        env,
      }),
    work(output) {
      const [fromCache, total] = numbersIn(/Cached: +(\d+) cached, (\d+) total/, output);
      return { executed: total - fromCache, fromCache };
    },
  };
}

/** Turborepo takes the hashes of committed files from git. */
async function commitEverything(cwd) {
  const settings = ['user.name=Benchmark', 'user.email=benchmark@example.invalid', 'commit.gpgsign=false', 'gc.auto=0'];
  const git = ['git', ...settings.flatMap((setting) => ['-c', setting])];
  await run([...git, 'init', '--quiet'], { cwd });
  await run([...git, 'add', '.'], { cwd });
  await run([...git, 'commit', '--quiet', '--message', 'Add the packages'], { cwd });
}
