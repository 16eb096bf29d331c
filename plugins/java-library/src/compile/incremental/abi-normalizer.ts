import { createHash } from 'node:crypto';
import type { FileNormalizer } from '@treadle/core';
import { summarize } from './class-summary.ts';

/** Common supertypes in the JDK that have no field to inherit. */
const WITHOUT_FIELDS =
  /^java\/(lang\/(Object|Record|Enum|Cloneable|Comparable|Runnable|AutoCloseable|Iterable|CharSequence|Throwable|Error|(Runtime)?Exception)|io\/(Serializable|Closeable)|util\/(Comparator|Iterator|Collection|List|Set|Map|concurrent\/Callable|function\/\w+))$/;

interface Outline {
  readonly abi: string;
  readonly supertypes: readonly string[];
  readonly fields: readonly string[];
  readonly privateFields: readonly string[];
}

/** Of a folder on a compile class path, only the ABI of its classes counts. */
export const abiNormalizer: FileNormalizer = {
  id: 'java-abi 2',
  normalize(content, relativePath) {
    if (!relativePath.endsWith('.class')) return undefined;
    try {
      const { abi, supertypes, fields, privateFields } = summarize(content);
      const lists = [supertypes.filter((name) => !WITHOUT_FIELDS.test(name)), fields, privateFields];
      return abi && [abi, ...lists.map((names) => names.map(encodeURIComponent).join())].join('|');
    } catch {
      return createHash('sha256').update(content).digest('base64url');
    }
  },

  /** A private field takes an inherited one of the same name away from the class's users, and then counts too. */
  relate(results) {
    const outlines = new Map([...results].map(([path, text]) => [path, parse(text)]));
    function mayInherit({ supertypes }: Outline, field: string): boolean {
      const ancestors = new Set(supertypes);
      for (const name of ancestors) {
        const ancestor = outlines.get(`${decodeURIComponent(name)}.class`);
        // Of a class elsewhere, nothing is known.
        if (!ancestor || ancestor.fields.includes(field)) return true;
        for (const next of ancestor.supertypes) ancestors.add(next);
      }
      return false;
    }
    return new Map(
      [...outlines].map(([path, outline]) => {
        const hiders = outline.privateFields.filter((field) => mayInherit(outline, field));
        return [path, [outline.abi, ...hiders].join()];
      }),
    );
  },
};

function parse(text: string): Outline {
  const [abi = '', ...lists] = text.split('|');
  const [supertypes = [], fields = [], privateFields = []] = lists.map((list) => (list ? list.split(',') : []));
  return { abi, supertypes, fields, privateFields };
}
