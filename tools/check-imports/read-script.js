import { parseSync, Visitor } from 'oxc-parser';

/** The imports of a TypeScript or JavaScript file, of every kind, and the other texts that it holds. */
export function readScript(file, source) {
  const { program, errors } = parseSync(file, source);
  const lineAt = (offset) => source.slice(0, offset).split('\n').length;
  if (errors.length > 0) throw new Error(`${file}:${lineAt(errors[0].labels[0]?.start ?? 0)}: ${errors[0].message}`);

  const imports = [];
  const texts = [];
  const specifiers = new Set();
  const add = (node, isTypeOnly = false) => {
    const specifier = constantOf(node);
    if (specifier === undefined) return;
    specifiers.add(node);
    imports.push({ file, line: lineAt(node.start), specifier, isTypeOnly });
  };
  const addText = (node, text) => texts.push({ file, text, line: () => lineAt(node.start) });
  // `import { type T }` is not type-only: under verbatimModuleSyntax it still loads the module.
  new Visitor({
    ImportDeclaration: (node) => add(node.source, node.importKind === 'type'),
    ExportNamedDeclaration: (node) => add(node.source, node.exportKind === 'type'),
    ExportAllDeclaration: (node) => add(node.source, node.exportKind === 'type'),
    ImportExpression: (node) => add(node.source),
    TSImportType: (node) => add(node.source, true),
    TSExternalModuleReference: (node) => add(node.expression),
    CallExpression: (node) => isRequire(node.callee) && add(node.arguments[0]),
    Literal: (node) => typeof node.value === 'string' && !specifiers.has(node) && addText(node, node.value),
    TemplateElement: (node) => addText(node, node.value.raw),
  }).visit(program);
  return { imports, texts };
}

function constantOf(node) {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0].value.cooked;
  return typeof node?.value === 'string' ? node.value : undefined;
}

function isRequire(callee) {
  return callee.name === 'require' || (callee.type === 'CallExpression' && callee.callee.name === 'createRequire');
}
