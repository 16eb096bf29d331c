import { createRedactor, namesCredential } from '@treadle/core';

type Variables = Readonly<Record<string, string | undefined>>;

/** For text of the user's own, in which only a credential that is known by its surroundings is hidden. */
export const withoutCredentials: (text: string) => string = createRedactor();

/** Those of these settings whose names suggest a secret. */
export function secretsAmong(settings: Variables): Variables {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => namesCredential(name)));
}

/** For text that programs have printed. It also puts `${NAME}` for the value of a variable, and makes paths relative. */
export function redactor(rootDirectory: string, ...environments: Variables[]): (text: string) => string {
  const variables = environments.toReversed().flatMap((environment) => Object.entries(environment).sort().reverse());
  return createRedactor({
    rootDirectory,
    secrets: variables.map(([name, value = '']) => ({
      value,
      label: `\${${name}}`,
      isCredential: namesCredential(name),
    })),
    // The names of tests are full of words such as `runner`, which is also the user in many a CI job.
    isOrdinaryWord: (word) => /^[a-z]{1,10}$/i.test(word),
  });
}
