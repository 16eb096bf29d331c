import { DefaultFileCollection, type FileSource } from '../files/file-collection.ts';
import { BuildError } from '../problems/problem.ts';
import { producersOf } from '../providers/producers.ts';
import { DefaultProperty } from '../providers/property.ts';
import { ComputedProvider, read, sourceNamesOf } from '../providers/provider.ts';
import { refuseAssignment } from '../providers/refuse-assignment.ts';
import { type ClassDeclaration, declarationOf, type MemberDeclaration } from './class-declarations.ts';
import type { InputChanges } from './input-changes.ts';
import type { FileInput } from './inputs.ts';
import { DefaultTask, type Task } from './task.ts';
import { stateOf, type TaskState } from './task-state.ts';

/** Turns the decorators of a new task's classes into calls on its inputs, outputs and actions. */
export function bindDeclarations(task: Task): void {
  const state = stateOf(task);
  const lineage: (ClassDeclaration | undefined)[] = [];
  for (let type = task.constructor; type !== DefaultTask; type = Object.getPrototypeOf(type)) {
    lineage.unshift(declarationOf(type));
  }
  state.classOrigins = lineage.map((declaration) => declaration?.origin);
  state.isCacheableType = lineage.at(-1)?.cacheable ?? false;

  const members = new Map(lineage.flatMap((declaration) => [...(declaration?.members ?? [])]));
  const addedByConstructor = state.actions.splice(0);
  for (const member of members.values()) bindMember(state, member);
  state.actions.push(...addedByConstructor);
}

function bindMember(state: TaskState, member: MemberDeclaration): void {
  const { task, inputs, outputs } = state;
  const { name, role } = member;
  if (role === 'TaskAction') {
    const run = (changes: InputChanges): unknown => Reflect.apply(member.get(task) as () => void, task, [changes]);
    state.actions.push({ run, method: name });
    return;
  }
  if (!role) {
    throw new BuildError({
      code: 'undeclared-role',
      message: `'${name}' of ${task.constructor.name} is marked neither as an input nor as an output.`,
      hint: 'Add a decorator such as @Input, @InputFile, @OutputFile or @Internal.',
    });
  }

  const source = sourceOf(state, member);
  if (member.option) bindOption(state, member, source);
  const addFiles = (kind: FileInput['kind']): FileInput => {
    const input = inputs.addFiles(kind, source as FileSource).withName(name);
    if (member.optional) input.optional();
    if (member.skipWhenEmpty) input.skipWhenEmpty();
    if (member.incremental) input.incremental();
    return member.sensitivity ? input.withPathSensitivity(member.sensitivity) : input;
  };

  switch (role) {
    case 'Input':
      inputs.addValue(name, source).isOptional = member.optional ?? false;
      break;
    case 'InputFile':
      addFiles('file');
      break;
    case 'InputDirectory':
      addFiles('directory');
      break;
    case 'InputFiles':
      addFiles('files');
      break;
    case 'Classpath':
    case 'CompileClasspath':
      addFiles('files').asClasspath();
      break;
    case 'OutputFile':
    case 'OutputDirectory':
      outputs.add(role === 'OutputFile' ? 'file' : 'directory', source).withName(name).isOptional = !!member.optional;
      if (source instanceof DefaultProperty) source.producer = task;
      break;
    case 'Destroys':
      state.destroyed.push(new DefaultFileCollection(state.resolver, [source as FileSource]));
      break;
  }
}

/** The member's own property or collection, or else a provider that reads the getter or the plain field anew. */
function sourceOf(state: TaskState, member: MemberDeclaration): unknown {
  const { task } = state;
  const displayName = `property '${member.name}' of task '${task.path}'`;
  const initial = member.isGetter ? undefined : member.get(task);
  if (initial instanceof DefaultProperty || initial instanceof DefaultFileCollection) {
    // A named one belongs to someone else, such as project.version.
    if (initial.displayName === undefined) {
      initial.displayName = displayName;
      state.owned.push(initial);
    }
    if (Object.hasOwn(task, member.name)) refuseAssignment(task, member.name, initial);
    return initial;
  }
  return new ComputedProvider({
    read: () => read(member.get(task)),
    // A getter for a value may do work that has to wait for the task's dependencies.
    producers: () => (member.isGetter && member.role === 'Input' ? [] : producersOf(member.get(task))),
    names: () => [displayName, ...sourceNamesOf(member.get(task))],
  });
}

function bindOption(state: TaskState, member: MemberDeclaration, source: unknown): void {
  const kebabName = member.name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const { name = kebabName, description = '', type = 'string', values } = member.option ?? {};
  const apply = (value: unknown): void => {
    if (source instanceof DefaultProperty) source.set(value);
    else if (source instanceof DefaultFileCollection) source.setFrom(value as FileSource);
    else member.set?.(state.task, value);
  };
  state.options.push({ name, property: member.name, description, type, values, apply });
}
