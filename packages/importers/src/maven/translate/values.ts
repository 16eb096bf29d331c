import { escaped, quoted } from '../../scripts/code.ts';
import type { Module } from '../model/module.ts';

/**
 * The code for a value of the POM, or `undefined` if it has an expression that only Maven can work out. No path of
 * this machine and no value of the environment is written down: the script looks them up.
 */
export function codeOfValue(module: Module, text: string): string | undefined {
  if (/\$\{(?!env\.\w+\})[^}]*\}/.test(text)) return undefined;
  const root = module.project.context.rootDirectory.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const special = new RegExp(
    String.raw`(\$\{env\.\w+\}|(?:${root}(?![\w.-])|(?<=^|=)(?:\./)?target(?=/))[^\s"',;:=]*)`,
  );
  const parts = text.split(special).map((part, index) => (index % 2 === 0 ? part : lookUp(module, part)));
  const [before = '', only, after] = parts;
  if (only === undefined) return quoted(before);
  if (parts.length === 3 && !before && !after) return only;
  return `\`${parts.map((part, index) => (index % 2 === 0 ? escaped(part, /[`\\$]/g) : `\${${part}}`)).join('')}\``;
}

/** As `codeOfValue`, for where a provider will do. */
export function codeOfLazyValue(module: Module, text: string): string | undefined {
  if (text === module.pom.version) return 'project.version';
  return codeOfValue(module, text)?.replace(/^(project\.providers.*)\.get\(\)$/, '$1');
}

function lookUp(module: Module, part: string): string {
  const variable = /^\$\{env\.(\w+)\}$/.exec(part)?.[1];
  if (variable) return `project.providers.env(${quoted(variable)}).orElse('').get()`;
  const path = outputOf(module, module.relative(part));
  const slash = /[/\\]$/.test(part) ? " + '/'" : '';
  return `${path === '.' ? 'project.layout.projectDirectory' : `project.file(${quoted(path)})`}.path${slash}`;
}

/** Where Treadle puts what Maven has in `target`. */
function outputOf(module: Module, path: string): string {
  const below = (name: string): string | undefined => {
    const folder = module.relative(module.value(`project.build.${name}`) ?? '');
    return `${path}/`.startsWith(`${folder}/`) ? path.slice(folder.length) : undefined;
  };
  for (const [name, set] of Object.entries({ outputDirectory: 'main', testOutputDirectory: 'test' })) {
    const rest = below(name);
    if (rest !== undefined)
      return `${module.buildFolder}/${/^$|\.class$/.test(rest) ? 'classes/java' : 'resources'}/${set}${rest}`;
  }
  const rest = below('directory');
  return rest === undefined ? path : module.buildFolder + rest;
}

export const ONLY_MAVEN_KNOWS = 'It has an expression that the POM gives no value.';
