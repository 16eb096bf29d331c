import { BuildError } from '@treadle/core';
import { type Declaration, type FileInput, missingValue, read, sourceNamesOf } from '@treadle/core/host';
import type { OutputRoot } from '../../model/task-outputs.ts';
import { withFolders } from '../conflicts/claims.ts';
import { type SettledValue, settleValue } from '../inputs/input-values.ts';
import type { Step, Validated, Work } from '../work.ts';

/** Fails a task that lacks a required value or file, or whose files collide with another task's. */
export function validate(next: Step<Validated>): Step<Work> {
  return async (work) => {
    const { task, node, state, host, run } = work;
    requireDistinctNames(work, 'inputs', state.inputs.fileInputs);
    requireDistinctNames(work, 'outputs', state.outputs.declared);

    const values = new Map<string, SettledValue>();
    for (const input of state.inputs.values.values()) {
      const value = await run.guard.watch(task, () => settleValue(task, input, host));
      if (value.isMissing && !input.isOptional) throw unset(work, input, 'input');
      values.set(input.name, value);
    }
    for (const input of state.inputs.fileInputs) await checkInput(work, input);

    const outputs = locateOutputs(work);
    Object.assign(work.findings, { values, outputs });
    const declaredFiles = outputs.filter(({ kind }) => kind === 'file').map(({ path }) => path);
    run.claims.claimWrites(node, withFolders(declaredFiles));
    return next({ ...work, values, outputs });
  };
}

async function checkInput(work: Work, input: FileInput): Promise<void> {
  const { task, node, host, run } = work;
  if (read(input.source) === undefined && !input.isOptional) throw unset(work, input, 'input');
  const listing = await work.list(input);
  run.claims.claimReads(node, input, listing);
  if (input.kind === 'files') return;

  for (const { root, status } of listing) {
    if (status && (status.kind === 'directory') === (input.kind === 'directory')) continue;
    if (!status && input.skipsWhenEmpty) continue;
    if (!status) run.claims.checkMissingInput(node, input, root.path);
    const noun = input.kind === 'file' ? 'file' : 'folder';
    throw new BuildError({
      code: 'missing-input',
      message: `The ${noun} '${host.paths.of(root.path)}', ${describe(input, 'input')} of task '${task.path}', ${
        status ? `is not a ${noun}` : 'does not exist'
      }.`,
      location: input.origin,
      hint: 'Correct the path. If a task writes it, use that task or its output property as the input.',
    });
  }
}

function locateOutputs(work: Work): OutputRoot[] {
  const { state } = work;
  const roots: OutputRoot[] = [];
  for (const output of state.outputs.declared) {
    const places = state.outputs.locate(output);
    if (places === undefined) {
      if (output.isOptional) continue;
      throw unset(work, output, 'output');
    }
    const { name, kind, isList, adoptsOverwritten } = output;
    for (const [index, { path }] of places.entries()) {
      roots.push({ name: isList ? `${name}[${index}]` : name, kind, path, adoptsOverwritten });
    }
  }
  return roots;
}

function unset({ task, state }: Work, declared: Declaration, role: 'input' | 'output'): BuildError {
  const { name, source, origin } = declared;
  const isProperty = origin === undefined;
  const subject = `${isProperty ? `property '${name}'` : describe(declared, role)} of task '${task.path}'`;
  const flag = state.options.find(({ property }) => property === name)?.name;
  const how = flag ? `Add --${flag} after the task's name, or set it` : 'Set it where the task is configured,';
  const hint = isProperty
    ? `${how} as in task.${name}.set(…)${flag ? '' : ', or mark it @Optional'}.`
    : 'Give it a value, or call .optional() on the declaration.';
  const { problem } = missingValue([subject, ...sourceNamesOf(source).filter((other) => other !== subject)], hint);
  return new BuildError({
    ...problem,
    hint: problem.detail ? 'Set that, or give a fallback.' : hint,
    location: origin,
  });
}

function describe({ name }: Declaration, role: 'input' | 'output'): string {
  return name.startsWith('#') ? `an ${role}` : `${role} '${name}'`;
}

function requireDistinctNames({ task }: Work, what: string, declarations: readonly Declaration[]): void {
  const seen = new Set<string>();
  for (const { name, origin } of declarations) {
    if (seen.has(name)) {
      throw new BuildError({
        code: 'duplicate-name',
        message: `Task '${task.path}' has two ${what} named '${name}'.`,
        location: origin,
        hint: 'Give each a name of its own.',
      });
    }
    seen.add(name);
  }
}
