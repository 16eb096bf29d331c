import { dirname, join } from 'node:path';
import { BuildMemory, createFileSystem } from '@treadle/engine';
import { expect } from 'vitest';
import { treeOf } from '../../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../../testkit/test/support/memory-build.ts';
import { outputOf, scriptFor, upstreamOf } from './tasks.ts';

const CACHE = '/home/build-cache';

/** A checkout under test, and beside it a model that knows, without the engine's help, which tasks have to run. */
export class World {
  root = '/project';
  values = {};
  scriptVersion = '1';
  /** For each task, the inputs from which its outputs on disk were made, as long as the engine can know that. */
  current = new Map();
  cached = new Set();
  ledgers = new Map();

  /** For each root, if its builds are to share a memory. */
  memories = undefined;

  constructor(graph, { remembers = false } = {}) {
    this.graph = graph;
    if (remembers) this.memories = new Map();
    this.fs = new MemoryBuild(() => {}).write({ 'src/a/x': '1', 'src/a/d/x': '2', 'src/b/y': '1' }).fs;
  }

  apply(step) {
    const { fs } = this;
    const at = (name) => join(this.root, name);
    const remove = (path) => {
      if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(path);
      else fs.rmSync(path, { recursive: true, force: true });
    };
    const vacate = (name) => {
      fs.mkdirSync(dirname(at(name)), { recursive: true });
      remove(at(name));
      return at(name);
    };
    const isFile = (path) => fs.lstatSync(path, { throwIfNoEntry: false })?.isFile();
    const filesUnder = (path) =>
      Object.keys(treeOf(fs, path))
        .map((name) => join(path, name))
        .filter(isFile);
    const damageOutput = (damage) => {
      const index = step.task % this.graph.length;
      const [file] = filesUnder(at(outputOf(this.graph, index)));
      if (!file) return;
      damage(file);
      this.current.delete(index);
    };

    const changes = {
      write: () => fs.writeFileSync(vacate(step.file), step.text),
      delete: () => remove(at(step.file)),
      rename: () => isFile(at(step.file)) && step.to !== step.file && fs.renameSync(at(step.file), vacate(step.to)),
      chmod: () =>
        isFile(at(step.file)) && fs.chmodSync(at(step.file), (fs.statSync(at(step.file)).mode & 0o777) ^ 0o100),
      touch: () => isFile(at(step.file)) && fs.utimesSync(at(step.file), 1, 1),
      link: () => step.file !== 'src/a/x' && fs.symlinkSync(step.target, vacate(step.file)),
      makeFolder: () => fs.mkdirSync(at(step.folder), { recursive: true }),
      deleteFolder: () => remove(at(step.folder)),
      setValue: () => Object.assign(this.values, { [step.task]: step.value }),
      editScript: () => Object.assign(this, { scriptVersion: step.version }),
      editOutput: () => damageOutput((file) => fs.appendFileSync(file, '!')),
      deleteOutput: () => damageOutput(remove),
      deleteBuildFolder: () => {
        remove(at('build'));
        for (const [index, { outputRoot }] of this.graph.entries())
          if (outputRoot === 'build') this.current.delete(index);
        this.loseLedger('build');
      },
      deleteState: () => this.loseState(() => remove(at('.treadle'))),
      garbleState: () =>
        this.loseState(() =>
          filesUnder(at('.treadle')).map((file) => fs.writeFileSync(file, `${fs.readFileSync(file)}`.slice(0, -2))),
        ),
      emptyCache: () => [remove(CACHE), this.cached.clear()],
      damageCache: () => [
        filesUnder(CACHE).map((file) => fs.truncateSync(file, fs.statSync(file).size - 1)),
        this.cached.clear(),
      ],
      moveCheckout: () => {
        copyTree(fs, this.root, fs, `${this.root}+`);
        remove(this.root);
        this.root += '+';
      },
      nothing: () => {},
    };
    changes[step.kind]();
  }

  loseState(lose) {
    lose();
    this.current.clear();
    this.loseLedger('state');
  }

  /** With both its ledgers gone, an output outside the build folder cannot be told from a user's file. */
  loseLedger(place) {
    for (const [index, places] of this.ledgers) {
      places.delete(place);
      if (places.size > 0) continue;
      this.fs.rmSync(join(this.root, outputOf(this.graph, index)), { recursive: true, force: true });
      this.current.delete(index);
    }
  }

  async buildAndCheck({ goal, failing, isCacheOff, maxWorkers }) {
    const { graph } = this;
    const goals = goal < 0 ? graph.map((_, index) => `t${index}`) : [`t${goal % graph.length}`];
    const build = new MemoryBuild(scriptFor(graph, { ...this, failing }), { fs: this.fs, root: this.root });
    build.scriptVersion = this.scriptVersion;
    if (this.memories?.has(this.root) === false)
      this.memories.set(this.root, new BuildMemory(createFileSystem(this.fs), this.root));
    const memory = this.memories?.get(this.root);
    const record = await build.run(goals, { memory, buildCache: !isCacheOff, maxWorkers, continueAfterFailure: true });

    const clean = new MemoryBuild(scriptFor(graph, this));
    copyTree(this.fs, build.path('src'), clean.fs, clean.path('src'));
    expect((await clean.run(goals, { buildCache: false })).failures).toEqual([]);

    const expected = {};
    for (const index of record.planned.map((path) => Number(path.slice(2)))) {
      if (upstreamOf(graph, index).some((other) => ['failed', undefined].includes(expected[`:t${other}`]))) continue;
      const outcome = this.predict(index, clean, failing, isCacheOff);
      expected[`:t${index}`] = outcome;
      this.ledgers.set(index, new Set(['state', 'build']));
      if (outcome === 'failed') continue;
      const output = outputOf(graph, index);
      expect(treeOf(this.fs, build.path(output)), output).toEqual(treeOf(clean.fs, clean.path(output)));
    }
    expect(record.outcomes, JSON.stringify([record.reasons, record.failures])).toEqual(expected);
    return Object.values(record.outcomes);
  }

  predict(index, clean, failing, isCacheOff) {
    const { folders, isCacheable, skipsWhenEmpty } = this.graph[index];
    const places = [
      ...folders.map((name) => `src/${name}`),
      ...upstreamOf(this.graph, index).map((other) => outputOf(this.graph, other)),
    ];
    const trees = places.map((place) => describeInput(clean, place));
    const signature = JSON.stringify([index, this.values[index], this.scriptVersion, trees]);
    const wasCurrent = this.current.get(index) === signature;
    this.current.delete(index);

    const hasFiles = trees.flat().some(([name]) => !name.endsWith('/'));
    if (skipsWhenEmpty && places.length > 0 && !hasFiles) return 'no-source';
    const usesCache = isCacheable && !isCacheOff;
    const outcome = wasCurrent
      ? 'up-to-date'
      : usesCache && this.cached.has(signature)
        ? 'from-cache'
        : failing === index
          ? 'failed'
          : 'executed';
    if (outcome !== 'failed') this.current.set(index, signature);
    if (outcome === 'executed' && usesCache) this.cached.add(signature);
    return outcome;
  }
}

/** A link counts with what it points to. Whether the input's own folder exists does not count. */
function describeInput({ fs, root }, place) {
  const followed = (name) =>
    fs.existsSync(join(root, place, name)) ? treeOf(fs, fs.realpathSync(join(root, place, name))) : null;
  return Object.entries(treeOf(fs, join(root, place)))
    .filter(([name]) => name !== '/')
    .map(([name, text]) => [name, text, text.startsWith('->') && followed(name)]);
}

function copyTree(source, from, target, to) {
  const status = source.lstatSync(from, { throwIfNoEntry: false });
  if (status?.isSymbolicLink()) target.symlinkSync(source.readlinkSync(from), to);
  else if (status?.isFile()) target.writeFileSync(to, source.readFileSync(from), { mode: status.mode });
  else if (status) {
    target.mkdirSync(to, { recursive: true });
    for (const name of source.readdirSync(from)) copyTree(source, join(from, name), target, join(to, name));
  }
}
