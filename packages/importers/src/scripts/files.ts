import { call, flat, linesOf, quoted } from './code.ts';
import { splitConventions } from './conventions.ts';
import { type Script, SECTIONS, type Statement } from './statement.ts';

const CONVENTIONS = 'java-conventions';
const EXPORTS: Readonly<Record<string, readonly string[]>> = {
  '@treadle/core': ['defineBuild', 'definePlugin'],
  '@treadle/plugin-archive': ['Jar'],
  '@treadle/plugin-base': ['Copy', 'Sync'],
  '@treadle/plugin-java-library': ['excluding', 'JavaCompile', 'javaLibrary', 'platform', 'testJarOf'],
  [`#buildSrc/${CONVENTIONS}`]: ['javaConventions'],
};
const LITERAL_OR_COMMENT = /'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`|\/\/.*/g;

interface ProjectScript {
  /** From the root, with `/`. It is empty for the root itself. */
  readonly folder: string;
  readonly script: Script;
}

/** The settings, a script for each project and, if they share anything, a convention plugin. */
export function scriptsOf(name: string, projects: readonly ProjectScript[]): Record<string, string> {
  const { shared, own } = splitConventions(projects.map(({ script }) => script.statements));
  const files: Record<string, string> = { 'settings.treadle.ts': settingsScript(name, projects) };
  if (shared.length > 0) {
    const body = [...bodyOf('javaLibrary', shared, true), '  return java;'];
    files[`buildSrc/src/${CONVENTIONS}.ts`] = `${importsFor(['definePlugin(', ...body])}
/** What all Java projects of the build have in common. */
export const javaConventions = definePlugin('${CONVENTIONS}', (project) => {
${body.join('\n')}
});
`;
  }
  for (const [index, { folder }] of projects.entries()) {
    const body = bodyOf(shared.length > 0 ? 'javaConventions' : 'javaLibrary', own[index] ?? []);
    const lines = ['export default defineBuild((project) => {', ...body, '});', ''];
    files[`${folder && `${folder}/`}build.treadle.ts`] = `${importsFor(lines)}\n${lines.join('\n')}`;
  }
  return files;
}

function settingsScript(name: string, projects: readonly ProjectScript[]): string {
  const folders = projects.flatMap(({ folder }) => (folder ? quoted(folder) : []));
  const include = { open: 'include: [', items: folders, close: ']' };
  return [
    "import { defineSettings } from '@treadle/core';",
    '',
    'export default defineSettings({',
    `  name: ${quoted(name)},`,
    ...(folders.length > 0 ? linesOf(include, '  ', ',') : []),
    '});',
    '',
  ].join('\n');
}

function codeIn(lines: readonly string[]): string {
  return lines.join('\n').replace(LITERAL_OR_COMMENT, '');
}

function importsFor(lines: readonly string[]): string {
  const words = new Set(codeIn(lines).match(/(?<![.\w])\w+(?=[(),])/g));
  const imports = Object.entries(EXPORTS).map(([from, names]) => {
    const used = names.filter((name) => words.has(name));
    return used.length > 0 ? `import { ${used.join(', ')} } from '${from}';\n` : '';
  });
  return imports.join('');
}

function bodyOf(plugin: string, statements: readonly Statement[], needsHandles = false): string[] {
  const sections = SECTIONS.map((section) => sectionOf(statements.filter((one) => one.section === section)));
  const used = sections.filter((lines) => lines.length > 0);
  const isLong = used.flat().length > 8;
  const lines = used.flatMap((section, index) => (isLong && index > 0 ? ['', ...section] : section));
  const handles = needsHandles || /\bjava\./.test(codeIn(lines)) ? 'const java = ' : '';
  return [`  ${handles}project.apply(${plugin});`, ...lines];
}

function sectionOf(statements: readonly Statement[]): string[] {
  return [...new Set(statements.map(({ block }) => block))].flatMap((block) => {
    const members = joinItems(statements.filter((one) => one.block === block));
    if (!block) return callsOf(members, '  ');
    const [only] = members;
    const short = only && `  ${block}((task) => ${flat(call(only.callee, only.args))});`;
    if (members.length === 1 && short && short.length <= 120) return [...commentOf(only, '  '), short];
    return [`  ${block}((task) => {`, ...callsOf(members, '    '), '  });'];
  });
}

function callsOf(statements: readonly Statement[], indent: string): string[] {
  return statements.flatMap((statement, index) => [
    ...(statement.comment === statements[index - 1]?.comment ? [] : commentOf(statement, indent)),
    ...linesOf(call(statement.callee, statement.args), indent, ';'),
  ]);
}

/** Comments are the import's own words, and never those of the imported build. */
function commentOf({ comment }: Statement, indent: string): string[] {
  return comment ? [`${indent}// ${comment}`] : [];
}

function joinItems(statements: readonly Statement[]): Statement[] {
  const joined: Statement[] = [];
  for (const statement of statements) {
    const { kind, callee, comment, args } = statement;
    const index = joined.findIndex((other) => kind === 'item' && other.callee === callee && other.comment === comment);
    const earlier = joined[index];
    if (earlier) joined[index] = { ...earlier, args: [...earlier.args, ...args] };
    else joined.push(statement);
  }
  return joined;
}
