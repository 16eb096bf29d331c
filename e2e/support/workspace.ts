import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, inject, onTestFinished } from 'vitest';
import { killDaemonsIn } from './daemons.ts';
import { sendSignal } from './processes.ts';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const TREADLE = join(REPOSITORY, 'packages/cli/bin/treadle.js');

/** A build in a temporary folder outside the checkout, run by the real command. */
export class Workspace {
  #homesInUse = new Set();

  constructor(files = {}, { name = 'demo', sharedDownloads = true } = {}) {
    this.base = fs.mkdtempSync(join(inject('scratch'), 'build-'));
    this.root = join(this.base, name);
    this.home = join(this.base, 'treadle-home');
    this.env = {};
    fs.mkdirSync(this.root);
    fs.mkdirSync(this.home);
    for (const shared of sharedDownloads ? ['maven', 'jvm'] : [])
      fs.symlinkSync(join(inject('scratch'), shared), join(this.home, shared), 'junction');
    this.write(files);
  }

  static example(name, options = {}) {
    const workspace = new Workspace({}, { name, ...options });
    const filter = (path) => !['build', '.treadle', 'dist', 'node_modules'].includes(basename(path));
    fs.cpSync(join(REPOSITORY, 'examples', name), workspace.root, { recursive: true, filter });
    return workspace;
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  /** Puts each file in place in one step, with its new folders. A continuous build could see `write` halfway. */
  save(files) {
    for (const [name, content] of Object.entries(files)) {
      const stage = fs.mkdtempSync(join(this.base, 'save-'));
      fs.mkdirSync(dirname(join(stage, name)), { recursive: true });
      fs.writeFileSync(join(stage, name), content);
      let top = name;
      while (!this.exists(dirname(top))) top = dirname(top);
      fs.renameSync(join(stage, top), this.path(top));
    }
    return this;
  }

  edit(name, from, to) {
    expect(this.read(name)).toContain(from);
    return this.write({ [name]: this.read(name).replace(from, () => to) });
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  bytes(name) {
    return fs.readFileSync(this.path(name));
  }

  exists(name) {
    return fs.existsSync(this.path(name));
  }

  remove(name) {
    fs.rmSync(this.path(name), { recursive: true });
  }

  /** The names in a zip or jar, in order, as the real unzip sees them. */
  entries(archive) {
    return this.tool('unzip', ['-Z1', archive]).trimEnd().split('\n');
  }

  tool(command, args, { cwd = '.', env = {} } = {}) {
    const options = { cwd: this.path(cwd), env: { ...process.env, LC_ALL: 'C.UTF-8', ...env }, maxBuffer: 1 << 28 };
    return execFileSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Starts the command in a process group of its own. `done` has the result. */
  start(args, { env = {}, cwd = '.', input, command = [process.execPath, TREADLE] } = {}) {
    const child = spawn(command[0], [...command.slice(1), ...(typeof args === 'string' ? args.split(' ') : args)], {
      cwd: this.path(cwd),
      env: { ...process.env, GITHUB_ACTIONS: undefined, TREADLE_HOME: this.home, ...this.env, ...env },
      detached: true,
    });
    child.stdin.end(input);
    const home = env.TREADLE_HOME ?? this.env.TREADLE_HOME ?? this.home;
    if (!this.#homesInUse.has(home))
      onTestFinished(() => killDaemonsIn(home).then(() => this.#homesInUse.delete(home)));
    this.#homesInUse.add(home);
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text));
    const killGroup = (signal = 'SIGKILL') => sendSignal(-child.pid, signal);
    let isOver = false;
    onTestFinished(() => isOver || killGroup());
    const done = new Promise((resolve) => {
      child.on('close', (code) => {
        isOver = true;
        resolve({ code, ...seen, output: seen.stdout + seen.stderr, tasks: tasksIn(seen.stdout) });
      });
    });
    const shows = (text) => expect.poll(() => seen.stdout + seen.stderr, { timeout: 60_000 }).toContain(text);
    return { child, done, seen, shows, killGroup };
  }

  run(args, options) {
    return this.start(args, options).done;
  }

  async succeed(args, options) {
    const result = await this.run(args, options);
    expect(result.code, result.output).toBe(0);
    return result;
  }

  /** Also checks what holds for every failure: it is short, and shows no stack of Treadle's. */
  async fail(args, options = {}) {
    const result = await this.run(args, options);
    expect(result.code, result.output).toBe(options.code ?? 1);
    expect(result.stderr).not.toMatch(/\/dist\/.*\.js:\d+|node:internal/);
    expect(result.stderr.split('\n').length, result.stderr).toBeLessThan(30);
    return result;
  }
}

/** The label of each task in the order printed, with 'executed' for none. */
function tasksIn(stdout) {
  const headings = [...stdout.matchAll(/^> Task (\S+)(?: (\S+))?$/gm)];
  return Object.fromEntries(headings.map(([, path, label]) => [path, label ?? 'executed']));
}

/** A build script. Its body starts on line 3, after the line of `imports`. */
export function script(body, imports = '') {
  return `import { defineBuild } from '@treadle/core'; ${imports}\nexport default defineBuild((project) => { const { tasks, layout } = project;\n${body}\n});\n`;
}

export function settings(...include) {
  return `import { defineSettings } from '@treadle/core';\nexport default defineSettings({ include: ${JSON.stringify(include)} });\n`;
}

export function libraryScript(body = '', imports = '') {
  const plugin =
    "import { constraint, enforcedPlatform, excluding, javaLibrary, platform } from '@treadle/plugin-java-library';";
  return script(`const java = project.apply(javaLibrary);\n${body}`, plugin + imports);
}

export function applicationScript(mainClass, body = '') {
  const plugin = "import { application } from '@treadle/plugin-application';";
  return script(
    `const java = project.apply(application); java.mainClass.set(${JSON.stringify(mainClass)});\n${body}`,
    plugin,
  );
}
