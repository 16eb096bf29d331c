import { join } from 'node:path';
import { BUNDLE, packageManifest, workspaceManifest } from '../generators/npm-build.js';
import { run } from '../system/commands.js';
import { json } from '../system/files.js';
import { installFromNpm } from './npm-install.js';
import { numbersIn } from './tool.js';

/**
 * @param {import('./tool.js').ToolContext} context
 * @returns {import('./tool.js').Tool}
 */
export function wireit({ installs }) {
  let installed;
  return {
    name: 'wireit',
    title: 'Wireit',
    scripts: manifests,
    async install() {
      installed = await installFromNpm(installs, 'wireit', '0.14');
      return installed.version;
    },
    build: (cwd) => run([process.execPath, installed.bin], { cwd, env: npmRunEnvironment(cwd) }),
    work: (output) => ({ executed: numbersIn(/Ran (\d+) scripts? and skipped/, output)[0], fromCache: 0 }),
  };
}

/** What `npm run build` would tell Wireit. Calling it directly spares it npm's start, as for the other tools. */
function npmRunEnvironment(folder) {
  return {
    npm_lifecycle_event: 'build',
    npm_package_json: join(folder, 'package.json'),
    npm_config_user_agent: 'npm/10.0.0',
    WIREIT_LOGGER: 'quiet-ci',
    WIREIT_CACHE: 'local',
  };
}

function* manifests({ name, projects }) {
  const withScript = (manifest, build) => json({ ...manifest, scripts: { build: 'wireit' }, wireit: { build } });
  const everyPackage = projects.map(({ folder }) => `./${folder}:build`);
  yield ['package.json', withScript(workspaceManifest(name), { dependencies: everyPackage })];
  for (const project of projects) {
    yield [
      `${project.folder}/package.json`,
      withScript(packageManifest(project), {
        command: BUNDLE.command.join(' '),
        files: [...BUNDLE.inputs, 'package.json'],
        output: [BUNDLE.output],
        dependencies: project.parent ? [`../${project.parent}:build`] : [],
      }),
    ];
  }
}
