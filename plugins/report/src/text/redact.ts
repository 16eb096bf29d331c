import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';

type Variables = Readonly<Record<string, string | undefined>>;

const USER_IN_URL = /(:\/\/)[^/\s"'<>]{1,2000}@/g;
const SECRET_IN_QUERY = /([?&][\w-]{0,40}(?:token|key|secret|password|signature|credential)=)[^&\s"'<>]+/gi;
const SECRET_NAME = /token|secret|passw|passphrase|credential|(^|[_.-])(pass|(api)?key|auth|pat)([_.-]|$)/i;
/** These turn up in unrelated text, as `true`, `8080` and `runner` do. */
const COMMONPLACE = /^(.{0,5}|[a-z]{1,10})$/is;
const COMMONPLACE_SECRET = /^(.{0,3}|true|false)$/is;

export function withoutCredentials(text: string): string {
  return text.replace(USER_IN_URL, '$1***@').replace(SECRET_IN_QUERY, '$1***');
}

/** Those of these settings whose names suggest a secret. */
export function secretsAmong(settings: Variables): Variables {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => SECRET_NAME.test(name)));
}

/**
 * For text that programs have printed. It puts `${NAME}` for the value of a variable, hides the credentials in URLs, and
 * makes paths in the build relative, so that the text is the same in every checkout.
 */
export function redactor(rootDirectory: string, ...environments: Variables[]): (text: string) => string {
  const replacements = new Map<string, string>();
  const variables = environments.flatMap((environment) => Object.entries(environment).sort());
  for (const [name, value = ''] of variables) {
    const commonplace = SECRET_NAME.test(name) ? COMMONPLACE_SECRET : COMMONPLACE;
    // Test runners indent the lines of a long value, such as a key, or join them.
    for (const part of [value, ...value.split(/[\r\n]/).map((line) => line.trim())])
      if (!commonplace.test(part)) replacements.set(part, `\${${name}}`);
  }
  replacements.set(rootDirectory, '.');
  for (const root of [rootDirectory + sep, `${pathToFileURL(rootDirectory).href}/`]) replacements.set(root, '');

  // The longest comes first, as one value may start with another.
  const values = [...replacements.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
  return (text) => withoutCredentials(text.replace(pattern, (value) => replacements.get(value) as string));
}
