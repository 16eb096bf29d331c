import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createRedactor, namesCredential } from '@treadle/core';
import { expect, test } from 'vitest';

test.each([
  'DB_PASSWORD',
  'GITHUBTOKEN',
  'GH_PAT',
  'signingKey',
  'KEY_BASE64',
  'api.key',
  'DB_PIN',
  '--auth',
  'passWord',
])('%s names a credential', (name) => expect(namesCredential(name)).toBe(true));

test.each(['PATH', 'GIT_AUTHOR_NAME', 'KEYBOARD', 'bypass', 'MAPPING'])('%s names none', (name) =>
  expect(namesCredential(name)).toBe(false),
);

test.each([
  ['https://ada:p@ss@host/a@b', 'https://***@host/a@b'],
  ['https://host/x?a=1&X-Amz-Signature=abc&key=def', 'https://host/x?a=1&X-Amz-Signature=***&key=***'],
  ['Authorization: Basic YWRh', 'Authorization: Basic ***'],
  ['-Ddb.password=x1 more', '-Ddb.password=*** more'],
  ['String token = next();', 'String token = next();'],
])('with no options, %s becomes %s', (text, expected) => {
  expect(createRedactor()(text)).toBe(expected);
});

test('an ordinary word stays, unless it is a credential', () => {
  const secrets = [
    { value: 'runner', label: 'A', isCredential: false },
    { value: 'sesame', label: 'B', isCredential: true },
  ];
  expect(createRedactor({ secrets, isOrdinaryWord: () => true })('runner sesame')).toBe('runner B');
  expect(createRedactor({ secrets })('runner sesame')).toBe('A B');
});

test('a value too long for a regular expression is hidden', () => {
  const value = 'a1.'.repeat(40_000);
  expect(createRedactor({ secrets: [{ value, label: 'KEY', isCredential: true }] })(`[${value}]`)).toBe('[KEY]');
});

test('the root is left out of a path and of a file URL, but not out of a longer name', () => {
  const rootDirectory = resolve('/home/ada/my shop');
  const file = join(rootDirectory, 'a.ts');
  expect(createRedactor({ rootDirectory })(`${file} ${pathToFileURL(file)} ${rootDirectory}2`)).toBe(
    `a.ts a.ts ${rootDirectory}2`,
  );
});
