import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

test('the service builds, starts on loopback, and answers', async () => {
  const build = Workspace.example('spring-boot');
  expect((await build.succeed('build')).tasks[':test']).toBe('executed');

  const service = build.start('run --args=--server.port=0');
  let log = '';
  service.child.stdout.on('data', (text) => {
    log += text;
  });
  await service.shows('Started GreeterService');
  const [, port] = /Tomcat started on port (\d+)/.exec(log);
  const response = await fetch(`http://127.0.0.1:${port}/greeting?name=Ada`);
  expect(await response.json()).toEqual({ text: 'Hello Ada!' });
  service.child.kill('SIGINT');
  expect((await service.done).code).toBe(130);
});
