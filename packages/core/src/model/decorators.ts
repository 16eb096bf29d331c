import { DefaultFileCollection, type FileCollection, type FileSource } from '../files/file-collection.ts';
import { LocationProperty } from '../files/file-property.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import type { Directory, FileSystemLocation, RegularFile } from '../files/location.ts';
import { BuildError } from '../problems/problem.ts';
import { ValueProperty } from '../providers/collection-property.ts';
import type { Lazy } from '../providers/provider.ts';
import {
  declareClass,
  declareMember,
  type MemberDeclaration,
  type MemberRole,
  type OptionSettings,
} from './class-declarations.ts';
import type { InputChanges } from './input-changes.ts';
import type { PathSensitivity } from './inputs.ts';
import type { Task } from './task.ts';
import { stateOf } from './task-state.ts';

/** Decorates a field or a getter of a task class whose type is `Allowed`. */
export interface MemberDecorator<Allowed = unknown> {
  <This extends Task, Value extends Allowed>(
    value: undefined,
    context: ClassFieldDecoratorContext<This, Value>,
  ): ((this: This, initial: Value) => Value) | undefined;
  <This extends Task, Value extends Allowed>(
    getter: (this: This) => Value,
    context: ClassGetterDecoratorContext<This, Value>,
  ): void;
}

const value = (): unknown => new ValueProperty();
const location = (resolver: FileResolver): unknown => new LocationProperty(resolver);
const collection = (resolver: FileResolver): unknown => new DefaultFileCollection(resolver);

function role<Allowed>(name: MemberRole, create: (resolver: FileResolver) => unknown): MemberDecorator<Allowed> {
  return ((_target: unknown, context: ClassMemberDecoratorContext) => {
    const member = declareMember(context);
    if (member.role) {
      throw new BuildError({
        code: 'conflicting-decorators',
        message: `'${member.name}' is marked both @${name} and @${member.role}.`,
        hint: 'Keep one of them.',
      });
    }
    member.role = name;
    if (context.kind !== 'field') return undefined;
    return function (this: Task, initial: unknown) {
      return initial === undefined ? create(stateOf(this).resolver) : initial;
    };
  }) as MemberDecorator<Allowed>;
}

function modifier(settings: Partial<MemberDeclaration>): MemberDecorator {
  return ((_target: unknown, context: ClassMemberDecoratorContext) => {
    Object.assign(declareMember(context), settings);
  }) as MemberDecorator;
}

/** A value that the result depends on. A field without an initial value becomes a `Property`. */
export const Input: MemberDecorator = role('Input', value);

/** A file that is read. The field becomes a `RegularFileProperty`. */
export const InputFile: MemberDecorator<Lazy<RegularFile | string>> = role('InputFile', location);

/** Files and folders that are read. The field becomes a `ConfigurableFileCollection`. */
export const InputFiles: MemberDecorator<FileSource> = role('InputFiles', collection);

/** A folder that is read, with all that is in it. The field becomes a `DirectoryProperty`. */
export const InputDirectory: MemberDecorator<Lazy<Directory | string>> = role('InputDirectory', location);

/** Like `@InputFiles`, but order and content count, while the names of single files do not. */
export const Classpath: MemberDecorator<FileSource> = role('Classpath', collection);

/** A `@Classpath` that is only compiled against. */
export const CompileClasspath: MemberDecorator<FileSource> = role('CompileClasspath', collection);

/** A file that is written. The field becomes a `RegularFileProperty` that carries this task. */
export const OutputFile: MemberDecorator<Lazy<RegularFile | string>> = role('OutputFile', location);

/** A folder that is written. The field becomes a `DirectoryProperty` that carries this task. */
export const OutputDirectory: MemberDecorator<Lazy<Directory | string>> = role('OutputDirectory', location);

/** Files that are deleted. Such a task runs alone, so `clean build` keeps its order in a parallel build. */
export const Destroys: MemberDecorator<FileSource> = role('Destroys', collection);

/**
 * A setting that the result does not depend on. A field without an initial value becomes a plain `Property`;
 * for a file or a folder, initialise it from `project.objects`.
 */
export const Internal: MemberDecorator = role('Internal', value);

/** Allows an input or output to have no value. */
export const Optional: MemberDecorator = modifier({ optional: true });

/** When all inputs marked so hold no file, the task is NO-SOURCE and its earlier outputs are removed. */
export const SkipWhenEmpty: MemberDecorator<FileSource> = modifier({ skipWhenEmpty: true });

/** Lets the action ask its `InputChanges` for the files of this input that changed. */
export const Incremental: MemberDecorator<FileSource> = modifier({ incremental: true });

/** Says which part of the input files' paths counts. */
export function PathSensitive(sensitivity: PathSensitivity): MemberDecorator<FileSource> {
  return modifier({ sensitivity });
}

/** What each type of flag can set. */
interface OptionTarget {
  string: Lazy<string | FileSystemLocation> | FileCollection | undefined;
  number: Lazy<number> | undefined;
  boolean: Lazy<boolean> | undefined;
  list: Lazy<readonly string[]> | FileCollection | undefined;
}

/** Lets a flag after the task's name set this property. Give the flag's name and description, or settings. */
export function Option(name: string, description?: string): MemberDecorator<OptionTarget['string']>;
export function Option<Type extends keyof OptionTarget = 'string'>(
  settings?: OptionSettings & { readonly type?: Type },
): MemberDecorator<OptionTarget[NoInfer<Type>]>;
export function Option(settings: OptionSettings | string = {}, description?: string): MemberDecorator {
  return modifier({ option: typeof settings === 'string' ? { name: settings, description } : settings });
}

/** Marks the method that does the task's work. It may be async. */
export function TaskAction<This extends Task>(
  _method: (this: This, changes: InputChanges) => unknown,
  context: ClassMethodDecoratorContext<This>,
): void {
  declareMember(context as ClassMemberDecoratorContext).role = 'TaskAction';
}

/** Says that the outputs depend on nothing but the declared inputs. Subclasses do not inherit this. */
export function CacheableTask(_type: abstract new () => Task, context: ClassDecoratorContext): void {
  declareClass(context).cacheable = true;
}
