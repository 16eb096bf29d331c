import { DefaultTask, didYouMean, Input, Internal, TaskAction } from '@treadle/core';
import { beforeEach, expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

let project = null;
beforeEach(async () => {
  await new MemoryBuild((configured) => {
    project = configured;
  }).run('help', { environment: { HOME_TOWN: 'Leeds' }, properties: { flag: '' } });
});

test('a provider is worked out when it is read, each time', () => {
  const name = project.objects.property();
  const greeting = name.map((value) => `Hello ${value}`);
  expect(greeting.orUndefined()).toBeUndefined();
  name.set('Ada');
  expect(greeting.get()).toBe('Hello Ada');
  name.set(project.providers.env('HOME_TOWN'));
  expect(greeting.get()).toBe('Hello Leeds');
});

test('orElse, flatMap and zip follow presence, and a falsy value is present', () => {
  const { providers } = project;
  const [absent, zero] = [providers.env('NOPE'), providers.of(() => 0)];
  expect(absent.orElse(zero).get()).toBe(0);
  expect(providers.property('flag').orElse('fallback').get()).toBe('');
  expect(zero.flatMap((value) => providers.of(() => value + 1)).get()).toBe(1);
  expect(zero.zip(zero.map(String), (a, b) => [a, b]).get()).toEqual([0, '0']);
  expect(zero.zip(absent, () => 'never').orUndefined()).toBeUndefined();
});

test('a convention counts only until the property is set', () => {
  const property = project.objects.property().convention('default');
  property.set('mine');
  property.convention('later default');
  expect(property.get()).toBe('mine');
  property.set(undefined);
  expect(property.get()).toBe('later default');
  property.set(project.providers.env('NOPE'));
  expect(property.orUndefined()).toBeUndefined();
});

test('a missing value names where it should have come from', () => {
  const token = project.objects.property('the token');
  token.set(project.providers.env('TOKEN').map((value) => value.trim()));
  const problem = {
    message: 'The token has no value.',
    detail: "It comes from environment variable 'TOKEN', which is not set.",
  };
  expect(() => token.get()).toThrow(expect.objectContaining({ problem: expect.objectContaining(problem) }));
});

test('a property that refers to itself says so', () => {
  project.version.set(project.version.map((version) => `${version}-SNAPSHOT`));
  expect(() => project.version.get()).toThrow("The version of project ':' is defined in terms of itself.");
});

test('lists and records add to their convention, and set starts afresh', () => {
  const list = project.objects.listProperty().convention(['a']);
  list.add('b', project.providers.env('HOME_TOWN'));
  list.addAll(project.providers.of(() => ['c']));
  expect(list.get()).toEqual(['a', 'b', 'Leeds', 'c']);
  list.set(['z']);
  expect(list.get()).toEqual(['z']);

  const record = project.objects.mapProperty();
  record.put('town', project.providers.env('HOME_TOWN'));
  expect(record.get()).toEqual({ town: 'Leeds' });
});

test('a place in the build folder follows that folder', () => {
  const file = project.layout.buildDirectory.dir('a').file('b.txt');
  project.layout.buildDirectory.set('out');
  expect(file.get().path).toBe(project.file('out/a/b.txt').path);
});

test('a property is final once its task starts', async () => {
  class Reader extends DefaultTask {
    @Input value;
    @Internal other;
    @TaskAction
    run() {
      console.log(this.value.get(), this.value.get());
      this.other.set(1);
    }
  }
  let reads = 0;
  const record = await new MemoryBuild(({ tasks, providers }) => {
    tasks.register('read', Reader, (task) => task.value.set(providers.of(() => ++reads)));
  }).run('read');
  expect(record.output[':read']).toBe('1 1\n');
  expect(record.problem.message).toBe("Property 'other' of task ':read' cannot change, because its task has started.");
});

test.each([
  ['biuld', "Did you mean 'build'?"],
  ['JAR', "Did you mean 'jar'?"],
  ['xar', "Did you mean 'jar' or 'tar'?"],
  ['deploy', undefined],
])('suggestions for %s', (name, suggestion) => {
  expect(didYouMean(name, ['build', 'jar', 'tar', 'clean'])).toBe(suggestion);
});
