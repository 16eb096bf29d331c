import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { didYouMean } from '@treadle/core';
import { BUILD_FILE, SETTINGS_FILE } from '@treadle/script-loader';
import { EXIT_CODES } from '../../command/exit-codes.ts';
import { badOption, type Invocation } from '../../command/invocation.ts';
import { type Files, isTaken } from '../../files.ts';
import { ROOT_CONFIG, refreshScriptConfig } from '../../script-config.ts';
import { choosePin } from '../wrapper/choose-pin.ts';
import { describePin, wrapperFiles } from '../wrapper/wrapper-files.ts';
import { createFiles, requireFree } from './create-files.ts';
import { Cancelled, Questions } from './questions.ts';
import type { Draft, Template } from './template.ts';
import { TEMPLATES } from './templates.ts';

const IGNORED = ['/.treadle/', 'node_modules/', '/build/', '/*/build/'];

export async function run(invocation: Invocation): Promise<number> {
  const root = realPathOf(resolve(invocation.commandLine.projectDirectory ?? '.'));
  requireFree(root, [SETTINGS_FILE, BUILD_FILE]);
  const questions = new Questions(invocation.options);
  const draft = await (invocation.options.from ? convert : interview)(invocation, root, questions)
    .catch((error) => (error instanceof Cancelled ? undefined : Promise.reject(error)))
    .finally(() => questions.close());
  if (!draft) {
    console.error('\nNothing was written.');
    return EXIT_CODES.interrupted;
  }

  const pin = await choosePin(invocation, root);
  const own = draft.files(pin);
  requireFree(root, Object.keys(own));
  const ignored = [...IGNORED, ...(draft.ignored ?? [])];
  // Each group is of use only as a whole, and gives way to what the folder has.
  const groups: Files[] = [
    { 'tsconfig.json': ROOT_CONFIG },
    { '.gitignore': `${ignored.join('\n')}\n` },
    { '.gitattributes': '/treadlew text eol=lf\n/treadlew.bat text eol=crlf\n' },
    wrapperFiles(pin),
  ];
  const takenIn = (group: Files): string[] => Object.keys(group).filter((file) => isTaken(join(root, file)));
  const kept = groups.flatMap(takenIn);
  const files: Files = Object.assign({}, ...groups.filter((group) => takenIn(group).length === 0), own);
  createFiles(root, files);
  refreshScriptConfig(invocation.runtime.packages, root);

  const command = isTaken(join(root, 'treadlew')) ? `.${process.platform === 'win32' ? '\\' : '/'}treadlew` : 'treadle';
  const lines = [
    `Created '${draft.name}' in ${root}:`,
    ...Object.keys(files)
      .sort()
      .map((file) => `  ${file}`),
    kept.length > 0 && `Kept as they were: ${kept.join(', ')}.`,
    kept.includes('.gitignore') && `Have Git ignore: ${ignored.join(' ')}`,
    kept.includes('tsconfig.json') && "'treadle editor' says how to add the build scripts to your tsconfig.json.",
    'treadlew' in files && describePin(pin),
    draft.remarks && `\n${draft.remarks}`,
    `\nTry${root === realPathOf(process.cwd()) ? '' : `, in ${relative('.', root)}`}:`,
    ...draft.firstTasks.map((task) => `  ${command} ${task}`),
  ];
  console.log(lines.filter(Boolean).join('\n'));
  return EXIT_CODES.success;
}

async function convert(invocation: Invocation, root: string): Promise<Draft> {
  const { from, type, package: packageName, name } = invocation.options;
  if (from !== 'maven') throw badOption(`${JSON.stringify(from)} will not do for --from.`, 'Write --from maven.');
  if (type ?? packageName)
    throw badOption('With --from, the POM says what to create.', 'Leave out --type and --package.');
  const wrong = name && checkName(name);
  if (wrong) throw badOption(`${JSON.stringify(name)} will not do for --name.`, wrong);
  return (await import('./from-maven.ts')).draftFromMaven(invocation, root);
}

async function interview({ options }: Invocation, root: string, questions: Questions): Promise<Draft> {
  const types = Object.keys(TEMPLATES);
  const chooseOne = `Choose one of ${types.join(', ')}.`;
  if (!options.type && !questions.canAsk) {
    throw badOption(
      'There is no terminal to ask on, so init needs --type.',
      existsSync(join(root, 'pom.xml')) ? `${chooseOne} To import pom.xml, give --from maven.` : chooseOne,
    );
  }
  const type = await questions.answer({
    option: 'type',
    label: 'Type of project',
    defaultValue: types[0] as string,
    choices: Object.fromEntries(Object.entries(TEMPLATES).map(([key, { description }]) => [key, description])),
    check: (answer) => (types.includes(answer) ? undefined : (didYouMean(answer, types) ?? chooseOne)),
  });
  const template = TEMPLATES[type] as Template;
  const name = await questions.answer({
    option: 'name',
    label: 'Project name',
    defaultValue: basename(root),
    check: checkName,
  });
  const packageName = await questions.answer({
    option: 'package',
    label: template.packageLabel,
    defaultValue: template.defaultPackage(name),
    check: template.checkPackage,
  });
  return { ...template, name, files: (pin) => template.files({ root, name, packageName, pin }) };
}

/** The name becomes that of archives and scripts, so it must suit a file on every system. */
function checkName(name: string): string | undefined {
  if (/^@[^/]+\//.test(name)) return 'A name with a scope is for --package.';
  if (/^[^/\\:<>"?*|\p{Cc}]+$/u.test(name) && !/^[. ]|[. ]$/.test(name)) return undefined;
  return 'A name has none of / \\ : < > " ? * | in it, and neither starts nor ends with a dot or a space.';
}

/** Paths that lead out of the project are followed from its real place, which need not exist yet. */
function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}
