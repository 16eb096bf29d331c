import { BuildError, isProvider, type Task } from '@treadle/core';
import {
  type DefaultProject,
  Location,
  read,
  readTrackingSecrets,
  type SettingReads,
  stateOf,
  type ValueInput,
} from '@treadle/core/host';
import type { EngineHost } from '../../host/engine-host.ts';
import { withScope } from '../../host/scope/task-scope.ts';
import type { ValueFingerprint } from '../../model/fingerprint.ts';
import { hashText } from '../../system/hash.ts';

const LONGEST_SHOWN = 200;

export interface SettledValue {
  readonly fingerprint: ValueFingerprint;
  readonly isMissing: boolean;
  /** Whether the value holds a function, whose meaning depends on the script around it. */
  readonly holdsCode: boolean;
}

/** Reads an input value for good, and fingerprints it. */
export async function settleValue(task: Task, input: ValueInput, host: EngineHost): Promise<SettledValue> {
  const reads: SettingReads = new Map();
  const first = withScope({ reads }, () => readTrackingSecrets(() => read(input.source)));
  const value = await first.value;
  input.settled = { value };

  const writer = new ValueWriter(host, (what) => {
    throw new BuildError({
      code: 'bad-input-value',
      message: `Input '${input.name}' of task '${task.path}' holds ${what}, which cannot be compared between builds.`,
      location: input.origin,
      hint: 'Use plain data (text, numbers, arrays, objects), declare files as file inputs, or mark it @Internal.',
    });
  });
  const { value: text, secret } = readTrackingSecrets(() => writer.write(value));
  const readers = [reads, stateOf(task).configurationReads, (task.project as DefaultProject).configurationReads];
  const isSecret = first.secret || secret || readers.some((reader) => host.scopes.secrets.wereSeenBy(reader));
  const isShown =
    !isSecret && !writer.holdsCode && text.length <= LONGEST_SHOWN && !holdsEnvironmentValue(writer.strings, host);
  return {
    fingerprint: { hash: hashText(text), shown: isShown ? text : undefined },
    isMissing: value === undefined,
    holdsCode: writer.holdsCode,
  };
}

/** Catches what was copied out of a provider or `process.env` before it became an input. */
function holdsEnvironmentValue(strings: readonly string[], host: EngineHost): boolean {
  return strings.some((text) => host.isSensitive(text));
}

/** Writes a value as text that is equal exactly when the values are. Key order counts, as it may in the output. */
class ValueWriter {
  holdsCode = false;
  readonly strings: string[] = [];
  readonly #open = new Set<object>();

  constructor(
    private readonly host: EngineHost,
    private readonly reject: (what: string) => never,
  ) {}

  write(value: unknown): string {
    switch (typeof value) {
      case 'string':
        this.strings.push(value);
        return JSON.stringify(value);
      case 'bigint':
        return `${value}n`;
      case 'function':
        this.holdsCode = true;
        return `function(${JSON.stringify(String(value))})`;
      case 'symbol':
        return this.reject('a symbol');
      case 'object':
        return value === null ? 'null' : this.#writeOnce(value);
      default:
        return Object.is(value, -0) ? '-0' : String(value);
    }
  }

  #writeOnce(value: object): string {
    if (this.#open.has(value)) this.reject('an object that contains itself');
    this.#open.add(value);
    const text = this.#writeObject(value);
    this.#open.delete(value);
    return text;
  }

  #writeObject(value: object): string {
    if (isProvider(value)) return this.write(value.orUndefined());
    if (Array.isArray(value)) return `[${Array.from(value, (item) => this.write(item)).join(', ')}]`;
    if (value instanceof Location) return `file(${JSON.stringify(this.host.paths.of(value.path))})`;
    if (value instanceof RegExp) return `RegExp(${JSON.stringify(String(value))})`;
    if (value instanceof Uint8Array) return `bytes(${hashText(value)})`;
    if (value instanceof Map || value instanceof Set) return `${value.constructor.name}(${this.write([...value])})`;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${this.write(item)}`);
      return `{${members.join(', ')}}`;
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') {
      return `${value.constructor.name}(${this.write(value.toJSON())})`;
    }
    return this.reject(`an instance of ${value.constructor?.name || 'a class'}`);
  }
}
