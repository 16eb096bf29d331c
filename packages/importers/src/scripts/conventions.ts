import { keyOf, type Statement } from './statement.ts';

/** Divides the projects' statements into those of a convention plugin, and what each must still say itself. */
export function splitConventions(scripts: readonly (readonly Statement[])[]): {
  shared: Statement[];
  own: Statement[][];
} {
  const distinct = new Map(scripts.flat().map((statement) => [keyOf(statement), statement]));
  const keys = scripts.map((script) => new Set(script.map(keyOf)));
  const countOf = (statement: Statement): number => keys.filter((own) => own.has(keyOf(statement))).length;
  const isSameCall = (a: Statement, b: Statement): boolean => a.block === b.block && a.callee === b.callee;

  function isShared(statement: Statement): boolean {
    const count = countOf(statement);
    if (count < 2) return false;
    if (statement.kind === 'harmless') return true;
    if (statement.kind === 'setting')
      return count > scripts.length / 2 && scripts.every((script) => script.some((one) => isSameCall(one, statement)));
    if (count < scripts.length) return false;
    // The conventions run first, so where the order of calls counts, they must have all of them or none.
    const sequenceIn = (script: readonly Statement[]): string =>
      script
        .flatMap((other) => (other.kind === 'ordered' && other.block === statement.block ? keyOf(other) : []))
        .join();
    return statement.kind !== 'ordered' || new Set(scripts.map(sequenceIn)).size === 1;
  }

  const shared = [...distinct.values()].filter(isShared);
  const sharedKeys = new Set(shared.map(keyOf));
  return { shared, own: scripts.map((script) => script.filter((statement) => !sharedKeys.has(keyOf(statement)))) };
}
