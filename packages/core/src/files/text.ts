import { BuildError } from '../problems/problem.ts';

/** Decodes a text file: UTF-8, or UTF-16 if a byte-order mark says so. It refuses to guess any other encoding. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n').length;
    throw new BuildError(
      {
        code: 'bad-encoding',
        message: `The file is not valid ${encoding.toUpperCase()}.`,
        location: { file, line },
        hint: 'Save it as UTF-8.',
      },
      { cause },
    );
  }
}
