import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript5';
import { expect, test } from 'vitest';

/** From the bottom up. A folder imports only from the folders before it. */
const LAYERS = [
  'core',
  'messages',
  'types',
  'declarations',
  'model',
  'paths',
  'constraints',
  'output',
  'validation',
  'methods',
  'results',
  'binding',
  'binders',
  'definitions',
  'json-schema',
  'standard-schema',
  'web',
  'openapi',
  'adapters',
];

/** A folder's subfolders are part of it, except in interop, where each meets its own library at its own level. */
const folderOf = (file) => /^(?:interop\/)?[^/]+/.exec(file.replace(/^src\//, ''))[0];

const files = ['src', 'adapters'].flatMap((root) =>
  readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => posix.join(root, name.replaceAll('\\', '/'))),
);

/** What the "imports" of package.json stand for on a server. */
const generators = {
  '#binding-backend': 'src/binding/generated/backend.ts',
  '#validation-backend': 'src/validation/generate.ts',
};

const imports = files.flatMap((from) =>
  ts
    .createSourceFile(from, readFileSync(from, 'utf8'), ts.ScriptTarget.Latest)
    .statements.filter((statement) => statement.moduleSpecifier)
    .map(({ moduleSpecifier: { text }, importClause, isTypeOnly }) => ({
      from,
      to: text.startsWith('.')
        ? posix.join(posix.dirname(from), text).replace(/\.js$/, '.ts')
        : (generators[text] ?? text),
      isType: Boolean(isTypeOnly || importClause?.isTypeOnly),
    })),
);

const inside = imports.filter(({ to }) => files.includes(to));
const shown = ({ from, to }) => `${from} imports ${to}`;

/** The imports from whose target some chain of `edges` leads back. */
function onCircles(edges) {
  const targets = Object.fromEntries(files.map((file) => [file, edges.filter(({ from }) => from === file)]));
  const reaches = (start, goal) => {
    const seen = new Set([start]);
    for (const file of seen) for (const { to } of targets[file]) seen.add(to);
    return seen.has(goal);
  };
  return edges.filter(({ from, to }) => reaches(to, from));
}

test('a circle of imports is found', () => {
  const [first] = inside;
  const circle = [first, { from: first.to, to: first.from }];
  expect(onCircles(circle)).toEqual(circle);
});

test('no import circle exists at run time', () => {
  expect(onCircles(inside.filter(({ isType }) => !isType)).map(shown)).toEqual([]);
});

test('no circle of types leaves its folder', () => {
  const leaving = onCircles(inside).filter(({ from, to }) => folderOf(from) !== folderOf(to));
  expect(leaving.map(shown)).toEqual([]);
});

test('every folder has its place', () => {
  const folders = new Set(files.map(folderOf).filter((name) => !/^interop\/|^compat$|\.ts$/.test(name)));
  expect(folders).toEqual(new Set(LAYERS));
});

test('a folder imports only from the folders below it', () => {
  const level = (file) => LAYERS.indexOf(folderOf(file));
  expect(inside.filter(({ from, to }) => level(from) >= 0 && level(to) > level(from)).map(shown)).toEqual([]);
});

test('the adapters know nothing of models or binding', () => {
  const allowed = ['adapters', 'web', 'core', 'compat', 'interop/parsers', 'interop/routers'];
  const used = inside.filter(({ from, to }) => folderOf(from) === 'adapters' && !allowed.includes(folderOf(to)));
  expect(used.map(shown)).toEqual([]);
});

test('only the adapters import a host, and only interop and compat import class-validator or class-transformer', () => {
  const importersOf = (name) => imports.filter(({ to }) => !files.includes(to) && name.test(to));
  expect(importersOf(/express|koa/).filter(({ from }) => !from.startsWith('adapters/'))).toEqual([]);
  expect(importersOf(/^class-|^#transformer/).filter(({ from }) => !/\/(interop|compat)\//.test(from))).toEqual([]);
});

test('docs/architecture.md has the folders in this order, and each file that it names exists', () => {
  const page = readFileSync('docs/architecture.md', 'utf8');
  expect([...page.matchAll(/^\| `([a-z-]+)`/gm)].map(([, name]) => name)).toEqual(LAYERS);
  const named = [...page.matchAll(/`(?!test\/)([\w/-]+(?:\.ts|\/))`/g)].map(([, name]) => name);
  expect(named.filter((name) => !files.some((file) => `/${file}`.includes(`/${name}`)))).toEqual([]);
});

test('docs/architecture.md names each file of src/compat', () => {
  const page = readFileSync('docs/architecture.md', 'utf8');
  const compat = files.filter((file) => folderOf(file) === 'compat');
  expect(compat.filter((file) => !page.includes(`\`${posix.basename(file)}\``))).toEqual([]);
});
