import { join } from 'node:path';
import { gradleScripts } from '../generators/gradle-scripts.js';
import { isOnPath, run } from '../system/commands.js';
import { actionableTasks } from './tool.js';

const CACHE_FLAGS = { on: ['--build-cache'], off: ['--no-build-cache'], default: [] };
const FIRST_WITH_CONFIGURATION_CACHE = 8;

/**
 * @param {import('./tool.js').ToolContext} context
 * @returns {import('./tool.js').Tool}
 */
export function gradle({ home }) {
  const jar = ['jar', '--daemon', '--parallel', '--offline'];
  const call = (args, options) => run(['gradle', ...args], { cwd: home, env: { GRADLE_USER_HOME: home }, ...options });
  return {
    name: 'gradle',
    title: 'Gradle',
    folders: { outputs: 'build', jars: join('build', 'libs'), state: '.gradle' },
    scripts: gradleScripts,
    work: actionableTasks,
    async install() {
      if (!isOnPath('gradle')) await installWithApt();
      const [, version] = /^Gradle (\S+)/m.exec((await call(['--version'])).output);
      if (Number.parseInt(version, 10) >= FIRST_WITH_CONFIGURATION_CACHE) jar.push('--configuration-cache');
      return version;
    },
    prime: (cwd) => call([...jar, '--dry-run'], { cwd }),
    build: (cwd, _build, cache) => call([...jar, ...CACHE_FLAGS[cache]], { cwd }),
    daemon: {
      stop: () => call(['--stop'], { isCleanUp: true }),
      async pids() {
        const { output } = await call(['--status'], { isCleanUp: true });
        return [...output.matchAll(/^ *(\d+) +(?:IDLE|BUSY|CANCELED)/gm)].map(([, pid]) => Number(pid));
      },
    },
  };
}

async function installWithApt() {
  if (process.getuid?.() !== 0 || !isOnPath('apt-get')) {
    throw new Error('gradle is not on the PATH, and installing it needs apt-get and root.');
  }
  // Killing apt half-way would leave the machine's packages broken, so Ctrl-C waits for it.
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' }, isCleanUp: true };
  await run(['apt-get', 'update'], options);
  await run(['apt-get', 'install', '--yes', '--no-install-recommends', 'gradle'], options);
}
