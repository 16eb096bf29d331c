import { parser } from '@lezer/java';

const DOTTED_NAMES = ['ScopedIdentifier', 'ScopedTypeName', 'FieldAccess'];

/** The package of a Java file, and each dotted name in its imports and its code. */
export function readJava(file, source) {
  let packageName = '';
  const names = [];
  parser.parse(source).iterate({
    enter({ name, from, to, node }) {
      if (name === 'PackageDeclaration') {
        const declared = node.getChild('ScopedIdentifier') ?? node.getChild('Identifier');
        packageName = source.slice(declared.from, declared.to);
        return false;
      }
      if (!DOTTED_NAMES.includes(name) || DOTTED_NAMES.includes(node.parent.name)) return true;
      const specifier = source.slice(from, to).replaceAll(/\s/g, '');
      names.push({ file, line: source.slice(0, from).split('\n').length, specifier });
      return true;
    },
  });
  return { packageName, names };
}
