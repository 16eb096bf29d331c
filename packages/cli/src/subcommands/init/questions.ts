import { createInterface, type Interface } from 'node:readline';
import { badOption } from '../../command/invocation.ts';

export interface Question {
  /** The option that answers it on the command line. */
  readonly option: string;
  readonly label: string;
  readonly defaultValue: string;
  /** Descriptions by value. On a terminal a number picks one too. */
  readonly choices?: Readonly<Record<string, string>>;
  /** Says what is wrong with an answer, if anything. */
  check(answer: string): string | undefined;
}

/** The user has ended the questions with Ctrl-C or Ctrl-D. */
export class Cancelled extends Error {}

/** Takes each answer from the options, or else from the terminal, or else as the default. */
export class Questions {
  readonly canAsk = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  #terminal: { readonly prompt: Interface; readonly lines: AsyncIterator<string> } | undefined;

  constructor(private readonly options: Readonly<Record<string, string | undefined>>) {}

  async answer(question: Question): Promise<string> {
    const given = this.options[question.option];
    if (given === undefined && this.canAsk) return this.#ask(question);
    const answer = given ?? question.defaultValue;
    const hint = question.check(answer);
    if (!hint) return answer;
    const message = `${JSON.stringify(answer)} will not do for --${question.option}.`;
    throw badOption(message, hint);
  }

  close(): void {
    this.#terminal?.prompt.close();
  }

  async #ask({ label, defaultValue, choices = {}, check }: Question): Promise<string> {
    const values = Object.keys(choices);
    const width = Math.max(0, ...values.map(({ length }) => length));
    for (const [index, value] of values.entries()) {
      console.log(`  ${index + 1}  ${value.padEnd(width)}  ${choices[value]}`);
    }
    for (;;) {
      const typed = (await this.#readLine(`${label} [${defaultValue}]: `)).trim();
      const answer = values[Number(typed) - 1] ?? (typed || defaultValue);
      const wrong = check(answer);
      if (!wrong) return answer;
      console.log(`  ${wrong}`);
    }
  }

  /** The iterator keeps lines that are typed or pasted ahead of their question. */
  async #readLine(text: string): Promise<string> {
    if (!this.#terminal) {
      const prompt = createInterface({ input: process.stdin, output: process.stdout });
      this.#terminal = { prompt, lines: prompt[Symbol.asyncIterator]() };
    }
    this.#terminal.prompt.setPrompt(text);
    this.#terminal.prompt.prompt();
    const { value, done } = await this.#terminal.lines.next();
    if (done) throw new Cancelled();
    return value;
  }
}
