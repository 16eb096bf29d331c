import { createHash } from 'node:crypto';
import { ClassReader } from './class-reader.ts';

const [PRIVATE, BRIDGE, SYNTHETIC] = [0x0002, 0x0040, 0x1000];

/** What a class file means to the compiler. Classes are named as in class files: `java/util/Map$Entry`. */
export interface ClassSummary {
  readonly name: string;
  /** The superclass comes first. */
  readonly supertypes: readonly string[];
  /** The name of its source file, without the folder. */
  readonly sourceFile: string | undefined;
  readonly isAnonymous: boolean;
  /** Whether a constructor that other files can call takes parameters. */
  readonly hasConstructorParameters: boolean;
  /** A hash of all that code in other files can depend on, or `undefined` if that is nothing. */
  readonly abi: string | undefined;
  /** The classes that its ABI mentions. */
  readonly exposes: ReadonlySet<string>;
  /** The names of the fields whose values other classes inline. */
  readonly constants: readonly string[];
  /** The names of the fields that are not private. */
  readonly fields: readonly string[];
  readonly privateFields: readonly string[];
}

export function summarize(bytes: Buffer): ClassSummary {
  const reader = new ClassReader(bytes);
  const exposes = new Set<string>();
  const abi = new AbiReader(reader, exposes);
  const parts: unknown[] = [bytes.readUInt32BE(4), reader.u2()];
  const name = reader.name();
  const supertypes = [abi.className(), ...reader.list(() => abi.className())];
  const constants: string[] = [];
  const fields: string[] = [];
  const privateFields: string[] = [];
  let hasConstructorParameters = false;

  for (const isField of [true, false]) {
    reader.list(() => {
      const [access, member] = [reader.u2(), reader.name()];
      const isBridge = !isField && access & BRIDGE;
      if (access & PRIVATE || (access & SYNTHETIC && !isBridge) || member === '<clinit>') {
        if (isField && !(access & SYNTHETIC)) privateFields.push(member);
        reader.u2();
        reader.attributes(() => {});
        return;
      }
      if (isField) fields.push(member);
      const descriptor = abi.types();
      hasConstructorParameters ||= member === '<init>' && descriptor !== '()V';
      parts.push(access, member, descriptor);
      reader.attributes((attribute) => {
        if (attribute === 'ConstantValue') constants.push(member);
        parts.push(...abi.attribute(attribute));
      });
    });
  }

  const own = { sourceFile: undefined as string | undefined, isHidden: false, isAnonymous: false };
  reader.attributes((attribute) => {
    if (attribute === 'SourceFile') own.sourceFile = reader.name();
    else if (attribute === 'Module') parts.push(bytes.toString('base64'));
    else if (attribute !== 'InnerClasses') parts.push(...abi.attribute(attribute));
    else {
      // The list has every nested class that any method body uses. Only the class's own entry describes it.
      const entries = reader.list(() => ({
        inner: reader.name(),
        outer: reader.name(),
        simple: reader.name(),
        access: reader.u2(),
      }));
      const entry = entries.find(({ inner }) => inner === name);
      if (!entry) return;
      parts.push(entry);
      own.isAnonymous = entry.simple === '';
      // A private member class still counts: it may be the supertype of one that is not.
      own.isHidden = entry.outer === '';
    }
  });

  return {
    name,
    supertypes,
    sourceFile: own.sourceFile,
    isAnonymous: own.isAnonymous,
    hasConstructorParameters,
    abi: own.isHidden
      ? undefined
      : createHash('sha256')
          .update(JSON.stringify([name, supertypes, parts]))
          .digest('base64url'),
    exposes,
    constants,
    fields,
    privateFields,
  };
}

/** Reads attributes into data that does not depend on the constant pool's order, and notes the classes in them. */
class AbiReader {
  constructor(
    private readonly reader: ClassReader,
    private readonly exposes: Set<string>,
  ) {}

  className(): string {
    const name = this.reader.name();
    this.exposes.add(name);
    return name;
  }

  /** A descriptor or a generic signature. */
  types(): string {
    const text = this.reader.name();
    // Every 'L' is tried as a start, since one may also be part of a type variable's name.
    for (const [, name] of text.matchAll(/L(?=([^;<>:.]+)[;<.])/g)) this.exposes.add(name as string);
    // In 'LOuter<TT;>.Inner;', the inner class has only its simple name.
    for (const [, simple] of text.matchAll(/>\.([^;<]+)/g))
      for (const name of (simple as string).split('.')) this.exposes.add(`.${name}`);
    return text;
  }

  /** Nothing for an attribute that is no part of the ABI, such as the code. */
  attribute(name: string): unknown[] {
    const { reader } = this;
    const annotations = (): unknown => reader.list(() => this.#annotation());
    switch (name.replace(/^Runtime(Inv|V)isible/, '')) {
      case 'Deprecated':
        return [name];
      case 'ConstantValue':
        return [name, reader.value()];
      case 'Signature':
        return [name, this.types()];
      case 'Exceptions':
      case 'PermittedSubclasses':
        return [name, reader.list(() => this.className())];
      case 'Annotations':
        return [name, annotations()];
      case 'ParameterAnnotations':
        return [name, reader.list(annotations, reader.u1())];
      case 'AnnotationDefault':
        return [name, this.#element()];
      case 'MethodParameters':
        return [name, reader.list(() => [reader.name(), reader.u2()], reader.u1())];
      case 'Record':
        return [name, reader.list(() => this.#recordComponent())];
      default:
        return [];
    }
  }

  #recordComponent(): unknown[] {
    const parts: unknown[] = [this.reader.name(), this.types()];
    this.reader.attributes((name) => parts.push(...this.attribute(name)));
    return parts;
  }

  #annotation(): unknown {
    return [this.types(), this.reader.list(() => [this.reader.name(), this.#element()])];
  }

  #element(): unknown {
    const tag = String.fromCharCode(this.reader.u1());
    if (tag === '@') return this.#annotation();
    if (tag === '[') return this.reader.list(() => this.#element());
    if (tag === 'e') return [tag, this.types(), this.reader.name()];
    return [tag, tag === 'c' ? this.types() : this.reader.value()];
  }
}
