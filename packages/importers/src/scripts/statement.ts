import { type Code, flat } from './code.ts';

/** The parts of a script, in their order. */
export const SECTIONS = ['project', 'sources', 'dependencies', 'class paths', 'tasks'] as const;

/** One call in a script. */
export interface Statement {
  readonly section: (typeof SECTIONS)[number];
  /** The function that is given `(task) => …` with this call inside, such as `java.tasks.test.configure`. */
  readonly block?: string;
  readonly callee: string;
  readonly args: readonly Code[];
  readonly comment?: string;
  /**
   * - `item`: it may be joined with others into one call that has all their arguments.
   * - `setting`: a later call replaces it, so a project may overrule the conventions.
   * - `harmless`: it has no effect in a project that does not need it.
   * - `ordered`: its place among the others of this kind in its block counts.
   */
  readonly kind?: 'item' | 'setting' | 'harmless' | 'ordered';
}

export type Extras = Pick<Statement, 'comment' | 'kind'>;
export type Adder = (callee: string, args: readonly Code[], extras?: Extras) => void;

export function keyOf({ block, callee, args }: Statement): string {
  return JSON.stringify([block, callee, args.map(flat)]);
}

/** What one project's script has to say. */
export class Script {
  readonly #statements = new Map<string, Statement>();

  get statements(): Statement[] {
    return [...this.#statements.values()];
  }

  in(section: Statement['section'], block?: string): Adder {
    return (callee, args, extras) => {
      const kind = callee.endsWith('.set') ? 'setting' : undefined;
      const statement: Statement = { section, block, callee, args, kind, ...extras };
      if (!this.#statements.has(keyOf(statement))) this.#statements.set(keyOf(statement), statement);
    };
  }

  onTask(name: string): Adder {
    return this.in('tasks', `java.tasks.${name}.configure`);
  }

  onEvery(type: string): Adder {
    return this.in('tasks', `project.tasks.withType(${type}).configureEach`);
  }
}
