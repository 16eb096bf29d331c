import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';

type Variables = Readonly<Record<string, string | undefined>>;

const USER_IN_URL = /(:\/\/)[^/\s"'<>]{1,2000}@/g;
const SECRET_IN_QUERY = /([?&][\w-]{0,40}(?:token|key|secret|password|signature|credential)=)[^&\s"'<>]+/gi;
const SECRET_NAME = /token|secret|passw|passphrase|credential|(^|_)(pass|key|auth|pat)(_|$)/i;
/** These turn up in unrelated text, as `true`, `8080` and `runner` do. */
const COMMONPLACE = /^(.{0,5}|[a-z]{1,10})$/is;
const COMMONPLACE_SECRET = /^(.{0,3}|true|false)$/is;

export function withoutCredentials(text: string): string {
  return text.replace(USER_IN_URL, '$1***@').replace(SECRET_IN_QUERY, '$1***');
}

/**
 * For text that programs have printed. It puts `${NAME}` for the value of a variable, hides the credentials in URLs, and
 * makes paths in the build relative, so that the text is the same in every checkout.
 */
export function redactor(rootDirectory: string, ...environments: Variables[]): (text: string) => string {
  const replacements = new Map<string, string>();
  const variables = environments.flatMap((environment) => Object.entries(environment).sort());
  for (const [name, value = ''] of variables) {
    if (!(SECRET_NAME.test(name) ? COMMONPLACE_SECRET : COMMONPLACE).test(value))
      replacements.set(value, `\${${name}}`);
  }
  replacements.set(rootDirectory, '.');
  for (const root of [rootDirectory + sep, `${pathToFileURL(rootDirectory).href}/`]) replacements.set(root, '');

  // The longest comes first, as one value may start with another.
  const values = [...replacements.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
  return (text) => withoutCredentials(text.replace(pattern, (value) => replacements.get(value) as string));
}
