import { BuildError, type Project, type SourceLocation } from '@treadle/core';
import type { ParseError } from 'jsonc-parser';
import { libraries } from './libraries.ts';

/** The text of a file, or `undefined` if there is none. Treadle must see the read, so that the daemon notices edits. */
export type ReadText = (file: string) => string | undefined;

export type Data = Readonly<Record<string, unknown>>;

export function textReader({ providers }: Project): ReadText {
  return (file) => providers.fileText(file).orUndefined();
}

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

export function badFile(message: string, location: SourceLocation, hint?: string): BuildError {
  return new BuildError({ code: 'bad-package-file', message, location, hint });
}

/** With `isLenient`, it takes what tsc takes: comments, trailing commas and an empty file. */
export function parseJson(text: string, file: string, isLenient = false): Data {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = libraries.jsonc();
    const errors: ParseError[] = [];
    const options = { allowTrailingComma: isLenient, allowEmptyContent: isLenient, disallowComments: !isLenient };
    value = parse(text, errors, options) ?? {};
    if (errors[0]) {
      const lines = text.slice(0, errors[0].offset).split(/\r\n|\r|\n/);
      const what = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
      const location = { file, line: lines.length, column: (lines.at(-1) as string).length + 1 };
      throw badFile(`The file is not valid JSON: ${what.toLowerCase()}.`, location, hintFor(text));
    }
  }
  if (!isData(value)) throw badFile('The file must hold a JSON object.', { file });
  return value;
}

/** Each document in the file. All scalars are text, so that a version such as 1.10 stays as it is. */
export function parseYaml(text: string, file: string): Data[] {
  const { loadAll, FAILSAFE_SCHEMA, YAMLException } = libraries.yaml();
  try {
    return loadAll(text, undefined, { schema: FAILSAFE_SCHEMA }).filter(isData);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const location = { file, line: error.mark && error.mark.line + 1 };
    throw badFile(`The file is not valid YAML: ${error.reason}.`, location, hintFor(text));
  }
}

function hintFor(text: string): string | undefined {
  return /^<{7} /m.test(text) ? 'Resolve the merge conflict in it.' : undefined;
}
