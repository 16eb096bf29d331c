import { createHash } from 'node:crypto';
import { dirname } from 'node:path';

export const outputOf = (graph, index) => `${graph[index].outputRoot}/t${index}`;
export const upstreamOf = (graph, index) => graph[index].upstream.filter((other) => other < index);

const digest = (text) => createHash('sha1').update(text).digest('hex').slice(0, 8);

/** The build script for a graph. What a task writes depends on all that it declares, and on the script's version. */
export function scriptFor(graph, { values, scriptVersion, failing }) {
  return (project) => {
    for (const [index, spec] of graph.entries()) {
      project.tasks.register(`t${index}`, (task) => {
        const sources = [
          ...spec.folders.map((name) => `src/${name}`),
          ...upstreamOf(graph, index).map((other) => project.tasks.named(`t${other}`)),
        ];
        const inputs = sources.map((source) => project.files(source));
        for (const files of inputs) {
          const input = task.inputs.files(files).withPathSensitivity('relative');
          if (spec.skipsWhenEmpty) input.skipWhenEmpty();
          if (spec.type === 'incremental') input.incremental();
        }
        task.inputs.property('value', values[index] ?? '');
        task.outputs[spec.type === 'digest' ? 'file' : 'dir'](outputOf(graph, index));
        if (spec.isCacheable) task.outputs.cacheIf(() => true);

        const job = {
          project,
          inputs,
          output: project.file(outputOf(graph, index)),
          salt: `${values[index]} ${scriptVersion}`,
        };
        task.doLast(async (_task, changes) => {
          await ACTIONS[spec.type](job, changes);
          if (failing !== index) return;
          await (spec.type === 'digest' ? job.output : job.output.file('debris/half')).writeText('half done');
          throw new Error('failed on purpose');
        });
      });
    }
  };
}

async function describeEntry({ project }, { path, status, link }) {
  const content =
    status.kind === 'file' ? `${await project.file(path).readText()} ${status.mode & 0o100}` : status.kind;
  return `${content} ${link?.target}`;
}

const ACTIONS = {
  async digest(job) {
    const lines = [job.salt];
    for (const files of job.inputs) {
      for (const entry of await files.entries()) lines.push(`${entry.relativePath} ${await describeEntry(job, entry)}`);
    }
    await job.output.writeText(digest(lines.join('\n')));
  },

  async mirror(job) {
    const { fileSystem } = job.project.context;
    for (const [position, files] of job.inputs.entries()) {
      for (const entry of await files.entries()) {
        const copy = job.output.file(`${position}/${entry.relativePath}`);
        await fileSystem.makeDirectory(entry.status.kind === 'directory' ? copy.path : dirname(copy.path));
        if (entry.status.kind === 'link') await fileSystem.makeLink(copy.path, 'nowhere');
        if (entry.status.kind !== 'file') continue;
        await copy.writeText(digest(job.salt + (await describeEntry(job, entry))));
        await fileSystem.setMode(copy.path, entry.status.mode);
      }
    }
  },

  /** Touches only what it is told has changed. */
  async incremental(job, changes) {
    for (const [position, files] of job.inputs.entries()) {
      const entries = await files.entries();
      for (const { type, file, relativePath } of changes.of(files)) {
        const copy = job.output.file(`${position}-${digest(relativePath)}`);
        if (type === 'removed') await job.project.context.fileSystem.remove(copy.path);
        else
          await copy.writeText(
            digest(
              job.salt +
                (await describeEntry(
                  job,
                  entries.find(({ path }) => path === file.path),
                )),
            ),
          );
      }
    }
  },
};
