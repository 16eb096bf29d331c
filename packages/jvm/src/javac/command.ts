import { delimiter } from 'node:path';
import type { Project } from '@treadle/core';
import type { Diagnostic } from '../diagnostics/diagnostics.ts';
import { runJdkTool } from '../fork/jdk-tool.ts';
import type { Jdk } from '../jdk/jdk.ts';
import type { Compilation, CompilationResult } from './compilation.ts';

const HEADLINE = /^(?:(.+\.java):(\d+): )?(error|warning|Note|javac): (.*)/;
const SEVERITIES = { error: 'error', javac: 'error', warning: 'warning', Note: 'note' } as const;

/** Compiles with the `javac` command, where a warm JVM cannot be had or would not pay. */
export async function runJavacCommand(project: Project, jdk: Jdk, job: Compilation): Promise<CompilationResult> {
  const { success, output } = await runJdkTool(project, jdk, 'javac', [
    ...['-d', job.destination, '-s', job.generatedSources, '-encoding', job.encoding],
    // An empty class path would mean the working folder.
    ...['-classpath', job.classpath.join(delimiter) || job.destination],
    ...(job.modulePath?.length ? ['--module-path', job.modulePath.join(delimiter)] : []),
    // Without this, javac would compile any source that it finds on the class path.
    ...(job.modulePath ? [] : ['-sourcepath', '']),
    ...(job.processorPath.length > 0 ? ['-processorpath', job.processorPath.join(delimiter)] : []),
    ...job.options,
    ...job.sources,
  ]);
  const blocks: string[] = [];
  for (const line of output.split(/\r?\n/).filter((text) => !/^\d+ (error|warning)s?$/.test(text))) {
    blocks.push(HEADLINE.test(line) || blocks.length === 0 ? line : `${blocks.pop()}\n${line}`);
  }
  const messages = blocks.filter((block) => HEADLINE.test(block)).map((block) => messageOf(block.trimEnd()));
  return {
    // After an error about the encoding, javac may still exit with 0.
    success: success && !messages.some(({ severity }) => severity === 'error'),
    messages,
    output: blocks.filter((block) => !HEADLINE.test(block)).join('\n'),
  };
}

/** After the headline come the source line, a caret under the place, and further details. */
function messageOf(rendered: string): Diagnostic {
  const [headline = '', ...rest] = rendered.split('\n');
  const [, file, line, kind, text] = HEADLINE.exec(headline) as string[];
  const caret = rest.findIndex((other) => other.trim() === '^');
  const details = rest.filter((_, index) => caret < 0 || (index !== caret && index !== caret - 1));
  return {
    severity: SEVERITIES[kind as keyof typeof SEVERITIES],
    text: [text, ...details].join('\n'),
    rendered,
    file,
    line: line === undefined ? undefined : Number(line),
    column: rest[caret]?.length,
  };
}
