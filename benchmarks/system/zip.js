import { inflateRawSync } from 'node:zlib';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const STORED = 0;

/**
 * Lists a zip file of less than 4 GB. It shares no code with the tools whose jars it checks.
 *
 * @param {Buffer} zip
 * @returns {{ name: string, read: () => Buffer }[]}
 */
export function readZip(zip) {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error('Not a zip file.');
  const entries = [];
  let next = zip.readUInt32LE(end + 16);
  for (let remaining = zip.readUInt16LE(end + 10); remaining > 0; remaining--) {
    const record = next;
    const nameEnd = record + 46 + zip.readUInt16LE(record + 28);
    entries.push({ name: zip.toString('utf8', record + 46, nameEnd), read: () => content(zip, record) });
    next = nameEnd + zip.readUInt16LE(record + 30) + zip.readUInt16LE(record + 32);
  }
  return entries;
}

function content(zip, record) {
  const header = zip.readUInt32LE(record + 42);
  const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
  const data = zip.subarray(start, start + zip.readUInt32LE(record + 20));
  return zip.readUInt16LE(record + 10) === STORED ? data : inflateRawSync(data);
}
