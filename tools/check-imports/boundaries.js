/** The folders of the engine's source. Each may import only from those before it. */
export const ENGINE_LAYERS = ['system', 'model', 'files', 'state', 'host', 'cache', 'execute', 'plan', 'build'];

const ENGINE_SOURCE = 'packages/engine/src/';
/** What a plugin may import, beside other plugins. */
const PLATFORM = ['@treadle/core', '@treadle/jvm', '@treadle/maven'];
const TESTKIT = ['@treadle/testkit', '@treadle/testkit/vitest'];
/** Servers, a browser and the like, for any test of the repository. */
const TEST_SUPPORT = 'e2e/support/';

const isOurs = (specifier) => specifier.startsWith('@treadle/');
const isPublicEntry = (specifier) => PLATFORM.includes(specifier) || /^@treadle\/plugin-[^/]+$/.test(specifier);
const isPlugin = ({ group }) => group === 'plugins' || group === 'examples';

const RULES = [
  {
    message:
      'A plugin may import only the main entries of core, jvm, maven and other plugins, and in tests the testkit:',
    appliesTo: isPlugin,
    forbids: ({ specifier, role }) =>
      isOurs(specifier) && !isPublicEntry(specifier) && !(role === 'test' && TESTKIT.includes(specifier)),
  },
  {
    message: 'A relative import may not leave its package:',
    appliesTo: () => true,
    forbids: ({ target, owner, role }, self) =>
      target !== undefined &&
      owner !== self &&
      (role === 'source' ||
        (isPlugin(self) && role === 'test' && !target.startsWith(TEST_SUPPORT)) ||
        (isPlugin(self) && role === 'tooling' && owner !== undefined)),
  },
  {
    message: 'The JVM platform may import only itself and the main entry of core:',
    appliesTo: ({ name }) => name === '@treadle/jvm' || name === '@treadle/maven',
    forbids: ({ specifier, role }) =>
      role === 'source' && isOurs(specifier) && !/^@treadle\/(core$|(jvm|maven)(\/|$))/.test(specifier),
  },
  {
    message: 'Core has no dependencies, and reaches files and processes only through its host:',
    appliesTo: ({ name }) => name === '@treadle/core',
    forbids: ({ specifier, role, target }) =>
      role === 'source' && target === undefined && !/^node:(?!fs(\/|$)|child_process$)/.test(specifier),
  },
  {
    message: 'The engine may import core and no other Treadle package:',
    appliesTo: ({ name }) => name === '@treadle/engine',
    forbids: ({ specifier, role }) =>
      role === 'source' && isOurs(specifier) && !/^@treadle\/core(\/|$)/.test(specifier),
  },
];

/** The rules on who may import what that this package breaks. */
export function crossedBoundaries(self) {
  const violations = RULES.filter((rule) => rule.appliesTo(self)).map(({ message, forbids }) => ({
    message,
    imports: self.imports.filter((each) => forbids(each, self)),
  }));
  const isEngine = self.name === '@treadle/engine';
  if (isEngine) violations.push(pluginsNamed(self), importsAgainstLayers(self));
  return [...violations.filter(({ imports }) => imports.length > 0), ...(isEngine ? foldersOutsideLayers(self) : [])];
}

function pluginsNamed({ texts }) {
  const named = texts.filter(({ text }) => text.includes('@treadle/plugin-'));
  return {
    message: 'The engine may not name a plugin:',
    imports: named.map(({ file, line, text }) => ({ file, line: line(), specifier: text })),
  };
}

function topFolderOf(file) {
  const names = file.startsWith(ENGINE_SOURCE) ? file.slice(ENGINE_SOURCE.length).split('/') : [];
  return names.length > 1 ? names[0] : undefined;
}

function importsAgainstLayers({ imports }) {
  // The files beside the layers are entries, which come after them all.
  const rankOf = (file) => (topFolderOf(file) ? ENGINE_LAYERS.indexOf(topFolderOf(file)) : ENGINE_LAYERS.length);
  return {
    message: `A layer of the engine may import only from the layers before it (${ENGINE_LAYERS.join(', ')}):`,
    imports: imports.filter(
      ({ file, target }) => target?.startsWith(ENGINE_SOURCE) && rankOf(file) >= 0 && rankOf(target) > rankOf(file),
    ),
  };
}

function foldersOutsideLayers({ files }) {
  const strays = [...new Set(files.map(topFolderOf))].filter((name) => name && !ENGINE_LAYERS.includes(name));
  const message = `Each folder in ${ENGINE_SOURCE} must be a layer (${ENGINE_LAYERS.join(', ')}). These are not:`;
  return strays.length > 0 ? [{ message: `${message} ${strays.join(', ')}.` }] : [];
}
