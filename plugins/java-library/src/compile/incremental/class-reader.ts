/** The sizes of the constants that have a fixed size, by tag. */
const CONSTANT_SIZES: Readonly<Record<number, number>> = {
  3: 4,
  4: 4,
  5: 8,
  6: 8,
  7: 2,
  8: 2,
  9: 4,
  10: 4,
  11: 4,
  12: 4,
  15: 3,
  16: 2,
  17: 4,
  18: 4,
  19: 2,
  20: 2,
};
const [UTF8, LONG, DOUBLE, CLASS, STRING] = [1, 5, 6, 7, 8];

/** A cursor over a class file, placed after its constant pool. It throws on anything that it does not know. */
export class ClassReader {
  position = 8;
  readonly #offsets: number[] = [];

  constructor(private readonly bytes: Buffer) {
    if (bytes.readUInt32BE(0) !== 0xcafebabe) throw new Error('Not a class file.');
    for (let index = 1, count = this.u2(); index < count; index++) {
      this.#offsets[index] = this.position;
      const tag = this.u1();
      const size = tag === UTF8 ? this.u2() : CONSTANT_SIZES[tag];
      if (size === undefined) throw new Error(`Unknown constant ${tag}.`);
      this.position += size;
      if (tag === LONG || tag === DOUBLE) index++;
    }
  }

  u1(): number {
    return this.bytes.readUInt8(this.position++);
  }

  u2(): number {
    this.position += 2;
    return this.bytes.readUInt16BE(this.position - 2);
  }

  /** Reads a count, and then that many items. */
  list<T>(item: () => T, count = this.u2()): T[] {
    return Array.from({ length: count }, item);
  }

  /** Reads a reference to a name, which is empty for none. */
  name(): string {
    return this.#constant(this.u2(), 'utf8');
  }

  /** Reads a reference to a value. Java's strings need not be valid UTF-8, so their bytes are kept as they are. */
  value(): string {
    return this.#constant(this.u2(), 'latin1');
  }

  /** Calls `read` at the start of each attribute's content. It need not read to the end. */
  attributes(read: (name: string) => void): void {
    this.list(() => {
      const name = this.name();
      const end = this.position + 4 + this.bytes.readUInt32BE(this.position);
      this.position += 4;
      read(name);
      this.position = end;
    });
  }

  #constant(index: number, encoding: BufferEncoding): string {
    if (index === 0) return '';
    const offset = this.#offsets[index] as number;
    const tag = this.bytes.readUInt8(offset);
    const first = this.bytes.readUInt16BE(offset + 1);
    if (tag === UTF8) return this.bytes.toString(encoding, offset + 3, offset + 3 + first);
    if (tag === CLASS || tag === STRING) return this.#constant(first, encoding);
    return this.bytes.toString('hex', offset, offset + 1 + (CONSTANT_SIZES[tag] as number));
  }
}
