import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** A function that runs the javac command with these arguments, and returns its exit code. All calls share one JVM. */
export function startJavac() {
  const program = fileURLToPath(new URL('PlainJavac.java', import.meta.url));
  const child = spawn('java', ['-XX:TieredStopAtLevel=1', program], { stdio: ['pipe', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill());
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (args) => {
    child.stdin.write(`${args.join('\t')}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error('The JVM of the reference compiler has ended.');
    return Number(value);
  };
}
