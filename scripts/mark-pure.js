// Tells users' bundlers that a top-level declaration may be dropped if nothing uses it. So an effect that must happen
// on import is a statement of its own, in a file that "sideEffects" in package.json lists.
import { createRequire } from 'node:module';

// TypeScript 7 has no parser that runs in process.
const ts = createRequire(import.meta.url)('typescript5');

/** A function call hides all that could count as an effect: calls, spreads, and reads of properties. */
const pure = (...steps) => `/* @__PURE__ */ (() => (${steps.join(', ')}))()`;

const isPlain = (node) =>
  ts.isFunctionLike(node) ||
  ts.isClassExpression(node) ||
  ts.isLiteralExpression(node) ||
  ts.isIdentifier(node) ||
  (ts.isArrayLiteralExpression(node) && node.elements.every(isPlain)) ||
  (ts.isObjectLiteralExpression(node) &&
    node.properties.every((property) => ts.isPropertyAssignment(property) && isPlain(property.initializer)));

const hasModifier = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind) ?? false;
const isStatic = (member) =>
  ts.isClassStaticBlockDeclaration(member) || hasModifier(member, ts.SyntaxKind.StaticKeyword);

/**
 * esbuild renames classes as it joins modules, so the class takes its name from a property's key. The option
 * `keepNames` would do too, but it redefines the name of every closure each time that one is made.
 */
function classAsValue(node) {
  const name = node.name.text;
  const heritage = node.heritageClauses?.[0].getText() ?? '';
  // Static members may use the class before the declaration has its value.
  const early = node.members.some(isStatic) ? `static { ${name} = this; }` : '';
  const members = node.members.map((member) => member.getFullText()).join('');
  return `{ ${name}: class ${heritage} { ${early} ${members} } }.${name}`;
}

const asValue = (node) => (ts.isClassDeclaration(node) ? classAsValue(node) : node.getText().replace(/^export /, ''));

/** A class or a function as a variable, unless it can stay as it is. */
function redeclared(node, { effectsOf, loaderOf }) {
  const name = node.name.text;
  const variable = `${hasModifier(node, ts.SyntaxKind.ExportKeyword) ? 'export ' : ''}var ${name}`;
  if (loaderOf(name)) return `${variable}; export function ${loaderOf(name)}() { ${name} ??= ${asValue(node)}; }`;
  if (ts.isFunctionDeclaration(node) && effectsOf(name).length === 0) return node.getText();
  return `${variable} = ${pure(...effectsOf(name), asValue(node))};`;
}

function replacementsIn(statement, ties) {
  if (ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)) {
    return [[statement, redeclared(statement, ties)]];
  }
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ name, initializer }) => {
    const effects = ties.effectsOf(name.getText());
    if (!initializer || (isPlain(initializer) && effects.length === 0)) return [];
    return [[initializer, pure(...effects, initializer.getText())]];
  });
}

const NO_TIES = { effectsOf: () => [], loaderOf: () => undefined };

/**
 * Takes and gives the JavaScript of one module. By the name of a declaration, `effectsOf` gives the code that is to run
 * on import only if that is kept, and `loaderOf` may name a function without whose call a class or function has no value.
 */
export function markPure(code, ties = NO_TIES) {
  const { statements } = ts.createSourceFile('module.js', code, ts.ScriptTarget.Latest, true);
  return statements
    .flatMap((statement) => replacementsIn(statement, ties))
    .reduceRight(
      (text, [node, replacement]) => text.slice(0, node.getStart()) + replacement + text.slice(node.end),
      code,
    );
}

/** esbuild fills the object of an `import * as` in a statement, which would keep every member in every bundle. */
export const markNamespacesPure = (code) =>
  code.replace(
    /^var (\w+) = \{\};\n(__export\(\1, \{$[^]*?^\}\));$/gm,
    (_, name, fill) => `var ${name} = ${pure(`${name} = {}, ${fill}, ${name}`)};`,
  );
