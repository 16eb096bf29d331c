import { execFileSync } from 'node:child_process';
import { FatJar, Jar } from '@treadle/plugin-archive';
import { expect, test } from 'vitest';
import { onDisk } from '../../../e2e/support/on-disk.ts';
import { mergerFor } from '../src/merged-entries.ts';

const merge = (path, ...texts) => mergerFor(path)(texts.map((text) => Buffer.from(text, 'latin1'))).toString('latin1');

test('spring.factories joins the values of equal keys', () => {
  const first = '# A comment does not go on \\\r\na.Listener=\\\r\n  one.A,\\\r\n  one.B\r\n\r\n! More\r\na.Empty=';
  const second = 'a.Listener = lost.A\na.Listener : two.Caf\u00e9 , one.A,\na.Other two.\\u00c4\\';
  expect(merge('META-INF/spring.factories', first, second)).toBe(
    'a.Listener=one.A,one.B,two.Caf\u00e9\na.Empty=\na.Other=two.\\u00c4\n',
  );
});

test.each(['handlers', 'schemas'])('spring.%s keeps every key, with its last value', (kind) => {
  expect(merge(`META-INF/spring.${kind}`, 'http\\://t/a=one\nhttp\\://t/b=one\\\\', 'http\\://t/a=two')).toBe(
    'http\\://t/a=two\nhttp\\://t/b=one\\\\\n',
  );
});

test('imports are joined line by line, and other entries are not merged', () => {
  expect(merge('META-INF/spring/a.Auto.imports', 'one.A\r\none.B', 'one.A\ntwo.A\n')).toBe('one.A\none.B\ntwo.A\n');
  expect(mergerFor('other/META-INF/spring.factories')).toBeUndefined();
});

test("a fat jar merges its own entry with its libraries'", async () => {
  const build = onDisk(({ tasks }) => {
    const library = tasks.register('library', Jar, (task) => task.from('library'));
    tasks.register('fat', FatJar, (task) => {
      task.from('own');
      task.libraries.from(library);
    });
  });
  build.write({ 'own/META-INF/spring.factories': 'a.Type=Own', 'library/META-INF/spring.factories': 'a.Type=Other' });
  await build.run('fat');
  const jar = build.path('build/libs/test-all.jar');
  expect(execFileSync('unzip', ['-p', jar, 'META-INF/spring.factories']).toString()).toBe('a.Type=Own,Other\n');
});
