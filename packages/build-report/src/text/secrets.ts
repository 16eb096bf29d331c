/** A value that must not get into a report, and what stands in its place. */
export interface Secret {
  readonly value: string;
  readonly label: string;
  /** A credential is hidden even if it is short, or reads like a part of a task's name. */
  readonly isCredential: boolean;
}

/** The ways in which a value reaches a build without being in its files. */
export interface SecretSources {
  readonly environment: readonly (readonly [name: string, value: string | undefined])[];
  readonly properties: Readonly<Record<string, string>>;
  readonly taskArguments: readonly string[];
  /** The input values of all tasks, as `--why` would show them. */
  readonly inputs: readonly { readonly name: string; readonly shown?: string }[];
  /** What the build has read through `providers.env` or `secret()`. */
  readonly read: Iterable<string>;
}

const CREDENTIAL_NAME = /\b(pass(wd|word|phrase)?|secrets?|token|credentials?|auth|pin|apikey)\b| key$|password/;

/** Whether a variable, property, option or input with this name is likely to hold a credential. */
export function namesCredential(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[^A-Za-z]+/g, ' ');
  return CREDENTIAL_NAME.test(words.trim().toLowerCase());
}

/** Lists the secrets. Of two with the same value, the one with the more telling label comes first. */
export function findSecrets({ environment, properties, taskArguments, inputs, read }: SecretSources): Secret[] {
  const named = (name: string, value: string | undefined, label: string): Secret[] =>
    value ? [{ value, label, isCredential: namesCredential(name) }] : [];
  const variables = new Set(environment.map(([, value]) => value));
  const options = taskArguments.flatMap((argument, index) => {
    const [, name, value] = /^(--[^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    return name && namesCredential(name) ? named(name, value ?? taskArguments[index + 1], name) : [];
  });
  return [
    ...environment.flatMap(([name, value]) => named(name, value, `$${name}`)),
    ...Object.entries(properties).flatMap(([name, value]) => named(name, value, `-P${name}`)),
    ...options,
    ...inputs.flatMap(({ name, shown }) =>
      shown?.startsWith('"') && namesCredential(name) ? named(name, JSON.parse(shown), 'secret') : [],
    ),
    ...[...read].map((value) => ({ value, label: 'secret', isCredential: !variables.has(value) })),
  ];
}
