import { basename } from 'node:path';

const NOT_CODE = String.raw`"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|//[^\r\n]*|/\*[^]*?\*/`;
const TOKEN = new RegExp(String.raw`${NOT_CODE}|([\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{N}\p{M}\p{Sc}\p{Pc}]*|;)`, 'gu');

/** A Java source, known only by the names in it. That is enough: what it does not name, it reaches through what it does. */
export class SourceFile {
  /** Its package's folder and its own name, which is all that a class file says of its source. */
  readonly key: string;
  readonly #text: string;
  #names: ReadonlySet<string> | undefined;

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.#text = text.replace(/\\\\|\\u+([0-9a-fA-F]{4})/g, (all, hex) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : all,
    );
    const head: string[] = [];
    for (const token of this.#tokens()) {
      if (token === ';') break;
      head.push(token);
    }
    const start = head.indexOf('package');
    this.key = [...(start < 0 ? [] : head.slice(start + 1)), basename(path)].join('/');
  }

  mentionsAny(names: ReadonlySet<string>): boolean {
    if (names.size === 0) return false;
    this.#names ??= new Set(this.#tokens());
    for (const name of this.#names) if (names.has(name)) return true;
    return false;
  }

  *#tokens(): Generator<string> {
    for (const [, token] of this.#text.matchAll(TOKEN)) if (token) yield token;
  }
}
