import { createRedactor, namesCredential, type Secret } from '@treadle/core';
import { plain, visible } from './printable.ts';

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

export type Folders = Record<'rootDirectory' | 'homeDirectory', string>;

/** Makes a build's texts fit to be passed on: printable, without secrets, and without the place of the checkout. */
export function createCleaner(build: SecretSources & Folders, names: readonly string[]): (text: string) => string {
  const allNames = names.join('\n');
  const redact = createRedactor({
    ...build,
    secrets: findSecrets(build).flatMap((secret) => [secret, { ...secret, value: plain(secret.value) }]),
    label: '‹secret›',
    // A CI job that is called 'assemble' must not make the task of that name unreadable.
    isOrdinaryWord: (word) => allNames.includes(word),
  });
  // Scripts run without a type check, so what they hand over may be anything.
  return (text) => visible(redact(plain(String(text))));
}

/** Lists the secrets. Of two with the same value, the one with the more telling label comes first. */
function findSecrets({ environment, properties, taskArguments, inputs, read }: SecretSources): Secret[] {
  const named = (name: string, value: string | undefined, label: string): Secret[] =>
    value ? [{ value, label: `‹${label}›`, isCredential: namesCredential(name) }] : [];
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
    ...[...read].map((value) => ({ value, label: '‹secret›', isCredential: !variables.has(value) })),
  ];
}
