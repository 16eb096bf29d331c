import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { LONGEST_LOG, LogBuffer } from '../src/text/log-buffer.ts';
import { createCleaner } from '../src/text/secrets.ts';

const folders = { rootDirectory: resolve('/home/ada/shop'), homeDirectory: resolve('/home/ada/.treadle') };

function clean(text, { environment = {}, ...sources } = {}) {
  const none = { properties: {}, taskArguments: [], inputs: [], read: [] };
  const build = { ...none, ...sources, ...folders, environment: Object.entries(environment) };
  return createCleaner(build, ['shop', ':app:assemble'])(text);
}

test.each([
  ['a value', { A: 'sesame' }, 'open sesame!', 'open ‹$A›!'],
  ['values that overlap', { A: 'abcdefgh', B: 'efghijkl' }, '[abcdefghijkl]', '[‹$A›]'],
  ['a value in colour', { A: 'sesame' }, 'ses\u001b[1mame', '‹$A›'],
  ['each line of a value', { A: 'first line\r\nsecond line' }, '> first line\n> second line', '> ‹$A›\n> ‹$A›'],
  ['a value in JSON', { A: 'a"b\\cdef' }, JSON.stringify('a"b\\cdef'), '"‹$A›"'],
  ['a value in a URL', { A: 'a b&c/d' }, '?q=a%20b%26c%2Fd', '?q=‹$A›'],
  ['the password in a value', { A: 'db://ada:sesame@host' }, 'ada, sesame', 'ada, ‹$A›'],
  ['a value in Base64', { A: 'sesame' }, btoa('sesame'), '‹$A›'],
  ['a value that holds the root', { A: `h2:${folders.rootDirectory};x` }, `h2:${folders.rootDirectory};x`, '‹$A›'],
  ['a short credential, as a word', { DB_PIN: '4711' }, 'pin 4711, id 147110', 'pin ‹$DB_PIN›, id 147110'],
  ["a credential that is a task's name", { MY_TOKEN: 'assemble' }, ':app:assemble', ':app:‹$MY_TOKEN›'],
  ["no word of a task's name", { CI_JOB: 'assemble' }, ':app:assemble', ':app:assemble'],
  ['no short value', { CI: 'true', GIT_AUTHOR_NAME: 'Ada' }, 'true, Ada', 'true, Ada'],
  ['the user of a URL', {}, 'https://ada:p@ss@host/a@b', 'https://‹secret›@host/a@b'],
  ['a header', {}, 'Authorization: Bearer abc.def', 'Authorization: Bearer ‹secret›'],
  ['assignments', {}, '-Ddb.password=x1 {"apiKey": "y 2"}', '-Ddb.password=‹secret› {"apiKey": ‹secret›}'],
  ['no prose', {}, 'Unexpected token: }', 'Unexpected token: }'],
])('hides %s', (_what, environment, text, expected) => {
  expect(clean(text, { environment })).toBe(expected);
});

test('hides the value of an option that names a credential', () => {
  const taskArguments = ['deploy', '--api-key', 'abc1', '--token=abc2', '--region', 'europe-north'];
  expect(clean(taskArguments.join(' '), { taskArguments })).toBe(
    'deploy --api-key ‹--api-key› --token=‹--token› --region europe-north',
  );
});

test('writes paths from the root, also when the command runs below it', () => {
  const { rootDirectory: root, homeDirectory: home } = folders;
  const environment = { PWD: join(root, 'library'), HOME: resolve('/home/ada') };
  expect(clean(`${join(root, 'library', 'A.java')} '${root}' ${join(home, 'x')} ${root}2`, { environment })).toBe(
    `${join('library', 'A.java')} '.' ${join('$TREADLE_HOME', 'x')} ${join('‹$HOME›', 'shop2')}`,
  );
});

test('spells out control characters and half a pair of surrogates', () => {
  expect(clean('a\tb\r\nc\rd\0\u009c\u202e\ud800 😀')).toBe('a\tb\nc\nd\\u0000\\u009c\\u202e\\ud800 😀');
});

test('a long log keeps whole lines of its start and its end', () => {
  const log = new LogBuffer();
  for (let line = 0; line < 100_000; line++) log.append(`line ${line}\n`);
  expect(log.read(40)).toMatch(/^line 0\nline 1\n\[1,088,865 characters are left out here.\]\nline 99999\n$/);
  expect(log.read().length).toBeLessThan(LONGEST_LOG + 100);
});
