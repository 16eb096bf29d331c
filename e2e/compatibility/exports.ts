import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript-5';

/** Lines such as `  value Zip: from into`, under the name of their entry point. */
export function parseExports(text) {
  return text
    .trimEnd()
    .split(/\n(?=\S)/)
    .map((block) => {
      const [entry, ...lines] = block.split('\n');
      const exports = lines.map((line) => line.trim().split(/:? /));
      return { entry, exports: exports.map(([kind, name, ...members]) => ({ kind, name, members })) };
    });
}

export function formatExports(entries) {
  const lineOf = ({ kind, name, members }) => `  ${kind} ${name}${members.length > 0 ? ':' : ''} ${members.join(' ')}`;
  return entries
    .flatMap(({ entry, exports }) => [entry, ...exports.map(lineOf)].map((line) => `${line.trimEnd()}\n`))
    .join('');
}

/** What these entry points of a built checkout export. A value has to be declared, and to be there at run time. */
export function exportsOf(checkout, entries) {
  const targets = entries.map((entry) => targetOf(checkout, entry));
  const options = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] };
  const program = ts.createProgram(
    targets.map(({ types }) => types),
    options,
  );
  const checker = program.getTypeChecker();

  const isOwnAndPublic = ({ name, declarations: [declaration] = [] }) =>
    /^(?!__)\w+$/.test(name) &&
    declaration !== undefined &&
    !program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);
  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOwnAndPublic)
      .map(({ name }) => name);

  return targets.map(({ types, code }, index) => {
    const atRunTime = namesAtRunTime(code);
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
    const exports = symbols.flatMap((exported) => {
      const { name } = exported;
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isValue = symbol.flags & ts.SymbolFlags.Value && atRunTime.includes(name);
      const isType = symbol.flags & ts.SymbolFlags.Type;
      return [
        ...(isValue ? [{ kind: 'value', name, members: membersOf(checker.getTypeOfSymbol(symbol)) }] : []),
        ...(isType ? [{ kind: 'type', name, members: membersOf(checker.getDeclaredTypeOfSymbol(symbol)) }] : []),
      ];
    });
    return { entry: entries[index], exports };
  });
}

function targetOf(checkout, entry) {
  const [scope, name, ...subpath] = entry.split('/');
  const directory = ['packages', 'plugins']
    .flatMap((group) => fs.readdirSync(join(checkout, group)).map((folder) => join(checkout, group, folder)))
    .find((folder) => manifestOf(folder)?.name === `${scope}/${name}`);
  const target = directory && manifestOf(directory).exports[['.', ...subpath].join('/')];
  if (!target) throw new Error(`${checkout} has no entry point ${entry}.`);
  return { types: join(directory, target.types), code: join(directory, target.default) };
}

function manifestOf(folder) {
  const file = join(folder, 'package.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** In a process of its own, since Vitest would put its own loader in the place of Node's. */
function namesAtRunTime(file) {
  const program = 'import(process.argv[1]).then((exports) => process.stdout.write(Object.keys(exports).join()))';
  return execFileSync(process.execPath, ['--eval', program, pathToFileURL(file).href], { encoding: 'utf8' }).split(',');
}
