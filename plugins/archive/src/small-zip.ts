import { crc32, deflateRawSync } from 'node:zlib';

export interface SmallEntry {
  readonly path: string;
  readonly type: 'file' | 'directory' | 'symlink';
  readonly mode: number;
  readonly content: Buffer;
}

export interface Deflated {
  readonly checksum: number;
  readonly data: Buffer;
}

const TYPE_BITS = { file: 0o100000, directory: 0o040000, symlink: 0o120000 };
const [STORED, DEFLATED, UTF8_NAMES, MADE_ON_UNIX, VERSION, DOS_FOLDER] = [0, 8, 0x800, 0x300, 20, 0x10];
// 1 February 1980, at midnight.
const [DOS_TIME, DOS_DATE] = [0, (2 << 5) | 1];

export function deflate(content: Buffer): Deflated {
  return { checksum: crc32(content), data: content.length === 0 ? content : deflateRawSync(content) };
}

/**
 * A whole zip in memory, for fewer than 65,535 entries and less than 4 GB. The archiver takes a stream and several
 * turns of the event loop for each entry, which for a jar of small classes is many times the work of compressing.
 * fflate compresses in JavaScript: a jar of 470 classes cost it 125 ms of CPU time, against 40 ms here.
 */
export function smallZip(entries: readonly SmallEntry[], compress: (content: Buffer) => Deflated): Buffer {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { path, type, mode, content } of entries) {
    const name = Buffer.from(type === 'directory' ? `${path}/` : path);
    const { checksum, data } = compress(content);
    const shared = Buffer.alloc(26);
    for (const [index, value] of [
      VERSION,
      UTF8_NAMES,
      data.length > 0 ? DEFLATED : STORED,
      DOS_TIME,
      DOS_DATE,
    ].entries())
      shared.writeUInt16LE(value, index * 2);
    for (const [index, value] of [checksum, data.length, content.length, name.length].entries())
      shared.writeUInt32LE(value, 10 + index * 4);

    const listed = Buffer.alloc(46);
    listed.writeUInt32LE(0x02014b50);
    listed.writeUInt16LE(MADE_ON_UNIX | VERSION, 4);
    shared.copy(listed, 6);
    listed.writeUInt16LE(type === 'directory' ? DOS_FOLDER : 0, 38);
    listed.writeUInt16LE(TYPE_BITS[type] | (mode & 0o7777), 40);
    listed.writeUInt32LE(offset, 42);

    bodies.push(LOCAL_HEADER, shared, name, data);
    directory.push(listed, name);
    offset += LOCAL_HEADER.length + shared.length + name.length + data.length;
  }
  const listing = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.writeUInt32LE(0x06054b50);
  for (const position of [8, 10]) end.writeUInt16LE(entries.length, position);
  end.writeUInt32LE(listing.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, listing, end]);
}

const LOCAL_HEADER = Buffer.from('PK\x03\x04', 'latin1');
