import { expect, test } from 'vitest';
import { GitHubAnnotations } from '../src/console/github-annotations.ts';

function annotationsOf(...events) {
  const lines = [];
  const annotations = new GitHubAnnotations({ write: (text) => lines.push(text) }, '/checkout/');
  for (const event of [...events, { type: 'build-finished' }]) annotations.handle(event);
  return lines;
}

const problem = (message, location, severity = 'error') => ({
  type: 'problem',
  task: ':c',
  severity,
  problem: { code: 'x', message, location },
});

test('no text can end the command, add a property or start another', () => {
  const location = { file: '/checkout/a,line=9::%0A.ts', line: 1 };
  const message = '\u001b[31m100%\u001b[0m\r\n::stop-commands::x\0';
  expect(
    annotationsOf({
      type: 'test-finished',
      task: ':t',
      outcome: 'failed',
      suite: 'S',
      name: 'a\nb',
      message,
      location,
    }),
  ).toEqual(['::error file=a%2Cline=9%3A%3A%250A.ts,line=1,title=S > a%0Ab::100%25%0D%0A::stop-commands::x\ufffd\n']);
});

test('a failure is annotated unless its task has reported errors, and a file elsewhere is only named', () => {
  const failure = (task) => ({ type: 'failure', task, problem: { message: 'Failed.', hint: 'Try.' } });
  expect(annotationsOf(problem('A.', { file: '/checkout2/a', line: 4 }), failure(':c'), failure(undefined))).toEqual([
    '::error title=Task %3Ac::A.%0Aat /checkout2/a:4\n',
    '::error title=The build failed::Failed.%0ATry.\n',
  ]);
});

test('warnings cannot crowd out errors', () => {
  const warnings = Array.from({ length: 80 }, (_, index) => problem(`W${index}`, undefined, 'warning'));
  const lines = annotationsOf(...warnings, problem('E'));
  expect([lines.length, lines[0]]).toEqual([51, '::error title=Task %3Ac::E\n']);
});
