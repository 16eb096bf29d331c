import { readFileSync } from 'node:fs';
import { didYouMean } from '@treadle/core';
import { badOption, type Invocation } from '../../command/invocation.ts';
import { templatePath } from '../../installation/cli-package.ts';
import { COMMANDS } from '../help/commands.ts';

export async function run({ operands }: Invocation): Promise<number> {
  const shells = COMMANDS.completion.operandChoices ?? [];
  const shell = operands.join(' ');
  if (!shells.includes(shell)) {
    const hint = didYouMean(shell, shells) ?? `Choose one of ${shells.join(', ')}.`;
    throw badOption(`There is no completion for '${shell}'.`, hint);
  }
  process.stdout.write(readFileSync(templatePath(`completion/treadle.${shell}`)));
  return 0;
}
