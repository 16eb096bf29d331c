import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

/** Starts the distribution, and does with its page what a browser would. It returns the document that the script leaves. */
async function visit(build) {
  build.tool('unzip', ['-oq', 'server/build/distributions/server.zip', '-d', '../unpacked']);
  const server = build.start(['0'], { command: [build.path('../unpacked/server/bin/server')] });
  await server.shows('/\n');
  const [address] = /http:\S+/.exec(server.seen.stdout);
  const get = (path) => fetch(new URL(path, address));

  const [, source] = /<script[^>]* src="(.*?)"/.exec(await (await get('/')).text());
  const document = { body: {} };
  await runInNewContext(await (await get(source)).text(), { document, fetch: get });
  server.killGroup();
  await server.done;
  return document;
}

test('one build makes a server that has its front end, and both follow one schema', async () => {
  const build = Workspace.example('full-stack');
  await build.succeed('build');
  expect(build.entries('server/build/libs/server.jar')).toEqual(
    expect.arrayContaining(['static/index.html', 'static/main.js', 'shop/api/Product.class']),
  );
  expect(await visit(build)).toEqual({
    title: 'Haberdashery',
    body: { textContent: 'Thread: €2.50, Thimble: sold out' },
  });

  const { tasks } = await build.edit('web/src/main.ts', 'sold out', 'back soon').succeed('build');
  expect(tasks).toMatchObject({
    ':schema:generateTypes': 'UP-TO-DATE',
    ':web:bundle': 'executed',
    ':server:compileJava': 'UP-TO-DATE',
    ':server:jar': 'executed',
  });
  expect((await visit(build)).body.textContent).toBe('Thread: €2.50, Thimble: back soon');

  const broken = await build
    .edit('schema/api.json', '"priceInCents": "integer"', '"priceInCents": "text"')
    .run('build --continue');
  expect(broken.tasks).toMatchObject({ ':web:compileTypeScript': 'FAILED', ':server:compileJava': 'FAILED' });
  expect(broken.stderr).toMatch(/main\.ts:4/);
});
