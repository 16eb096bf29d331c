/** The most characters that are kept of one log. */
export const LONGEST_LOG = 200_000;

/** The start and the end of a log, in bounded memory. */
export class LogBuffer {
  #head = '';
  #tail = '';
  #length = 0;

  get length(): number {
    return this.#length;
  }

  append(text: string): void {
    this.#length += text.length;
    const room = LONGEST_LOG - this.#head.length;
    this.#head += text.slice(0, room);
    this.#tail += text.slice(room);
    if (this.#tail.length > 2 * LONGEST_LOG) this.#tail = this.#tail.slice(-LONGEST_LOG);
  }

  /** A longer log loses its middle. Only whole lines stay, since half a secret would not be recognised. */
  read(limit = LONGEST_LOG): string {
    if (this.#length <= limit) return this.#head;
    const start = this.#head.slice(0, limit / 2);
    const end = (this.#head + this.#tail).slice(-limit / 2);
    const first = start.slice(0, start.lastIndexOf('\n') + 1);
    const last = end.includes('\n') ? end.slice(end.indexOf('\n') + 1) : '';
    const missing = this.#length - first.length - last.length;
    return `${first}[${missing.toLocaleString('en')} characters are left out here.]\n${last}`;
  }
}
