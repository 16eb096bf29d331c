import { dirname } from 'node:path';
import { BuildError, isWithin, type Task } from '@treadle/core';
import { type FileInput, type FileRoot, stateOf } from '@treadle/core/host';
import type { ListedRoot } from '../../files/listing.ts';
import { covers } from '../../files/listing.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { comesAfter, type TaskNode } from '../../model/task-node.ts';
import { knownOutputsOf } from '../../model/task-outputs.ts';
import type { PortablePaths } from '../../system/paths.ts';
import { findUnplannedWriter } from './unplanned-writer.ts';

interface Reader {
  readonly node: TaskNode;
  readonly input: FileInput;
  readonly root: FileRoot;
}

export interface WrittenFiles {
  readonly files: readonly string[];
  /** All the folders above them. */
  readonly folders: readonly string[];
}

const NOBODY: readonly Reader[] = [];

export function withFolders(files: readonly string[]): WrittenFiles {
  const folders = new Set(files.map((file) => dirname(file)));
  for (const folder of folders) folders.add(dirname(folder));
  return { files, folders: [...folders] };
}

/**
 * Who writes and who reads which file in this build. Whichever of two tasks comes second finds the conflict,
 * so it is reported however they were scheduled.
 */
export class Claims {
  readonly #writers = new Map<string, TaskNode>();
  readonly #readers = new Map<string, Reader[]>();

  constructor(
    private readonly nodes: readonly TaskNode[],
    private readonly paths: PortablePaths,
    /** Left out when tasks were excluded: then the user knows that outputs are used as they are. */
    private readonly build: ConfiguredBuild | undefined,
  ) {}

  isClaimedByOther(path: string, node: TaskNode): boolean {
    return (this.#writers.get(path) ?? node) !== node;
  }

  claimWrites(node: TaskNode, { files, folders }: WrittenFiles): void {
    for (const file of files) {
      const other = this.#writers.get(file) ?? node;
      if (other !== node) throw this.#sharedOutput(file, other, node);
      this.#writers.set(file, node);
    }
    for (const places of [folders, files]) {
      for (const place of places) {
        for (const reader of this.#readers.get(place) ?? NOBODY) {
          const file = reader.node === node ? undefined : files.find((path) => covers(reader.root, path));
          if (file) this.#requireOrder(reader.node, reader.input, node, file);
        }
      }
    }
  }

  claimReads(node: TaskNode, input: FileInput, listing: readonly ListedRoot[]): void {
    const ordered = new Set([node]);
    for (const { root, entries } of listing) {
      const readers = this.#readers.get(root.path);
      if (readers) readers.push({ node, input, root });
      else this.#readers.set(root.path, [{ node, input, root }]);
      let isWritten = false;
      for (const { path } of [root, ...entries]) {
        const writer = this.#writers.get(path);
        if (!writer) continue;
        if (!ordered.has(writer)) this.#requireOrder(node, input, writer, path);
        ordered.add(writer);
        isWritten = true;
      }
      if (!isWritten) this.#refuseUnplannedWriter(node.task, input, root.path);
    }
  }

  /** A missing input is better explained by the task that would have written it, if the plan has one. */
  checkMissingInput(node: TaskNode, input: FileInput, path: string): void {
    const overlaps = (output: string): boolean => isWithin(output, path) || isWithin(path, output);
    const writer = this.nodes.find((other) => other !== node && knownOutputsOf(other.task).some(overlaps));
    if (writer) this.#requireOrder(node, input, writer, path);
  }

  #requireOrder(reader: TaskNode, input: FileInput, writer: TaskNode, file: string): void {
    if (!comesAfter(reader, writer) && !comesAfter(writer, reader))
      throw this.#missingDependency(reader.task, input, writer.task, file);
  }

  #refuseUnplannedWriter(reader: Task, input: FileInput, path: string): void {
    const isPlanned = (task: Task): boolean => this.nodes.some((node) => node.task === task);
    const writer = this.build && findUnplannedWriter(this.build, reader, input, path, isPlanned);
    if (writer) throw this.#missingDependency(reader, input, writer, path);
  }

  #missingDependency(reader: Task, input: FileInput, writer: Task, file: string): BuildError {
    const name = writer.project === reader.project ? writer.name : writer.path;
    return new BuildError({
      code: 'missing-dependency',
      message: `Task '${reader.path}' reads '${this.paths.of(file)}', which task '${writer.path}' writes, but does not depend on it.`,
      detail: 'The result would depend on which of them happens to run first.',
      location: input.origin ?? stateOf(reader).registeredAt,
      notes: [{ message: `'${writer.path}' is registered here.`, location: stateOf(writer).registeredAt }],
      hint: `Use the task or its output property as the input instead of the path, or add dependsOn('${name}') to '${reader.path}'.`,
    });
  }

  #sharedOutput(file: string, first: TaskNode, second: TaskNode): BuildError {
    return new BuildError({
      code: 'shared-output',
      message: `Tasks '${first.task.path}' and '${second.task.path}' both write '${this.paths.of(file)}'.`,
      detail: 'The file can hold the result of only one of them.',
      location: stateOf(second.task).registeredAt,
      notes: [{ message: `'${first.task.path}' is registered here.`, location: stateOf(first.task).registeredAt }],
      hint: 'Give one of them another output.',
    });
  }
}
