import { join } from 'node:path';
import { treadleScripts } from '../generators/treadle-scripts.js';
import { run } from '../system/commands.js';
import { actionableTasks } from './tool.js';

const CACHE_FLAGS = { on: ['--build-cache'], off: ['--no-build-cache'], default: [] };
const TASKS = { java: 'jar', npm: 'bundle', typescript: 'compileTypeScript' };

/**
 * @param {import('./tool.js').ToolContext} context
 * @returns {import('./tool.js').Tool & { runOnce: (folder: string, args: string[]) => Promise<unknown> }}
 */
export function treadle({ home, treadleBin }) {
  const call = (args, options) =>
    run([process.execPath, treadleBin, ...args], { cwd: home, env: { TREADLE_HOME: home }, ...options });
  return {
    name: 'treadle',
    title: 'Treadle',
    folders: { outputs: 'build', jars: join('build', 'libs'), state: '.treadle' },
    scripts: treadleScripts,
    work: actionableTasks,
    install: async () => (await call(['--version'])).output.trim().replace(/^treadle\W*/i, ''),
    prime: (cwd, { kind }) => call([TASKS[kind], '--dry-run'], { cwd }),
    build: (cwd, { kind }, cache) => call([TASKS[kind], ...CACHE_FLAGS[cache]], { cwd }),
    runOnce: (cwd, args) => call([...args, '--no-daemon'], { cwd }),
    daemon: {
      stop: () => call(['--stop'], { isCleanUp: true }),
      async pids() {
        const { output } = await call(['--status'], { isCleanUp: true });
        return [...output.matchAll(/^ *(\d+)\s/gm)].map(([, pid]) => Number(pid));
      },
    },
  };
}
