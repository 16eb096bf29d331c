import { captureOrigin, lasting, type Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import { isConfiguring } from '../providers/configuration-scope.ts';
import type { PathSensitivity } from './inputs.ts';

// Compilers hand decorators a metadata object only if this symbol exists, and Node does not have it yet.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

export type MemberRole =
  | 'Input'
  | 'InputFile'
  | 'InputFiles'
  | 'InputDirectory'
  | 'Classpath'
  | 'CompileClasspath'
  | 'OutputFile'
  | 'OutputDirectory'
  | 'Destroys'
  | 'Internal'
  | 'TaskAction';

/** Describes a command-line flag of a task. */
export interface OptionSettings {
  /** The flag without its dashes. Default: the property's name, in kebab case. */
  readonly name?: string;
  readonly description?: string;
  /** A `boolean` takes no value and has a `--no-` form. A `list` may be repeated. Default: `string`. */
  readonly type?: 'string' | 'number' | 'boolean' | 'list';
  /** The only values that a `string` or a `list` accepts. */
  readonly values?: readonly string[];
}

/** What the decorators on one member of a task class say. */
export interface MemberDeclaration {
  readonly name: string;
  readonly isGetter: boolean;
  get(task: unknown): unknown;
  set?(task: unknown, value: unknown): void;
  role?: MemberRole;
  optional?: boolean;
  skipWhenEmpty?: boolean;
  incremental?: boolean;
  sensitivity?: PathSensitivity;
  option?: OptionSettings;
}

export interface ClassDeclaration {
  readonly members: Map<string, MemberDeclaration>;
  /** `undefined` for a class made while a project was configured, which may close over a script's values. */
  readonly origin: Origin | undefined;
  cacheable: boolean;
}

const TASK_MEMBERS = 'name path project logger inputs outputs group description enabled restartsOnChange actions'.split(
  ' ',
);

const declarations = new WeakMap<object, ClassDeclaration>();

export function declareClass(context: DecoratorContext): ClassDeclaration {
  if (typeof context !== 'object' || !context.metadata) {
    throw new BuildError({
      code: 'legacy-decorators',
      message: "Treadle's decorators are the standard ones, but this class was compiled for the legacy kind.",
      hint: "Remove 'experimentalDecorators' from the plugin's tsconfig.json, and use TypeScript 5.2 or later.",
    });
  }
  let declaration = declarations.get(context.metadata);
  if (!declaration) {
    const origin = isConfiguring() ? undefined : lasting(captureOrigin());
    declaration = { members: new Map(), origin, cacheable: false };
    declarations.set(context.metadata, declaration);
  }
  return declaration;
}

export function declareMember(context: ClassMemberDecoratorContext): MemberDeclaration {
  const { members } = declareClass(context);
  const name = String(context.name);
  if (TASK_MEMBERS.includes(name)) {
    throw new BuildError({
      code: 'reserved-name',
      message: `Every task has a '${name}' of its own, so a task class cannot declare one.`,
      hint: 'Give the member another name.',
    });
  }
  let member = members.get(name);
  if (!member) {
    const { get, set } = context.access as Pick<MemberDeclaration, 'get' | 'set'>;
    member = { name, isGetter: context.kind === 'getter', get, set };
    members.set(name, member);
  }
  return member;
}

/** The declaration of exactly this class, not of one that it extends. */
export function declarationOf(type: object): ClassDeclaration | undefined {
  const metadata = Object.getOwnPropertyDescriptor(type, Symbol.metadata)?.value;
  return metadata ? declarations.get(metadata) : undefined;
}
