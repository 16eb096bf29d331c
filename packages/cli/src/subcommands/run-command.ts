import { BuildError, didYouMean } from '@treadle/core';
import { errorCode, errorMessage, UsageError } from '@treadle/engine';
import type { ScriptRuntime } from '@treadle/script-loader';
import type { CommandName } from '../arguments/command-names.ts';
import { LONG_FLAGS } from '../arguments/flags.ts';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { EXIT_CODES } from '../command/exit-codes.ts';
import { badOption, type Invocation } from '../command/invocation.ts';
import { renderProblem } from '../console/render-problem.ts';
import { COMMANDS } from './help/commands.ts';

/** `run` returns the exit code. */
const MODULES: Record<CommandName, () => Promise<{ run(invocation: Invocation): Promise<number> }>> = {
  init: () => import('./init/init.ts'),
  wrapper: () => import('./wrapper/wrapper.ts'),
  add: () => import('./add/add.ts'),
  editor: () => import('./editor/editor.ts'),
  checkScripts: () => import('./editor/check-scripts.ts'),
  graph: () => import('./graph/graph.ts'),
  completion: () => import('./completion/completion.ts'),
};

/** Runs one of Treadle's own commands, and returns its exit code. */
export async function runCommand(name: CommandName, commandLine: CommandLine, runtime: ScriptRuntime): Promise<number> {
  const invocation = { commandLine, runtime, ...readArguments(name, commandLine) };
  try {
    return await (await MODULES[name]()).run(invocation);
  } catch (error) {
    if (error instanceof UsageError || !(error instanceof BuildError || errorCode(error))) throw error;
    const { location, notes, ...problem } =
      error instanceof BuildError
        ? error.problem
        : new BuildError({ code: 'command-failed', message: `'${name}' failed.`, detail: errorMessage(error) }).problem;
    process.stderr.write(
      renderProblem({ ...problem, location: location && 'file' in location ? location : undefined }),
    );
    return EXIT_CODES.failure;
  }
}

function readArguments(name: CommandName, commandLine: CommandLine): Pick<Invocation, 'options' | 'operands'> {
  const { options: known = {}, operand } = COMMANDS[name];
  const help = `Run 'treadle ${name} --help'. If the build has a task of this name, run it by its path, as in ':${name}'.`;
  const reject = (message: string, hint = help): UsageError => badOption(message, hint);
  // Going ahead would do the very thing that the user wanted to be spared.
  if (commandLine.options.dryRun) throw reject(`'${name}' is a command, and has no dry run.`);
  if (commandLine.isContinuous) throw reject(`'${name}' is a command, and cannot run continuously.`);

  const options: Record<string, string> = {};
  const operands: string[] = [];
  const rest = commandLine.taskArguments.slice(1);
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, key, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (key === undefined) {
      if (!operand) throw reject(`'${name}' is a command, and '${word}' cannot follow it.`);
      operands.push(word);
      continue;
    }
    const option = Object.hasOwn(known, key) ? known[key] : undefined;
    const flags = [...Object.keys(known).map((other) => `--${other}`), ...LONG_FLAGS];
    if (!option) throw reject(`The command '${name}' has no option '--${key}'.`, didYouMean(`--${key}`, flags));
    const value = attached ?? (rest[0]?.startsWith('--') ? undefined : rest.shift());
    if (!value) throw reject(`'--${key}' needs a value.`, `Write --${key} <${option.value}>.`);
    options[key] = value;
  }
  if (operand && operands.length === 0) throw reject(`Write: treadle ${name} ${operand}`);
  return { options, operands };
}
