// Writes the package's JavaScript: a file for each entry point, and shared chunks that hold every module once. It does
// so twice: into dist, and into dist/browser for the condition "browser", where size counts for more than speed.
// After it, tsc checks the types and writes the declarations.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, transform } from 'esbuild';
import { forBrowser } from './browser/index.js';
import { messagesModules } from './browser/messages.js';
import { markNamespacesPure, markPure } from './mark-pure.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { compilerOptions } = readJson('tsconfig.json');
const { target } = compilerOptions;
const sourceOf = (path) => path.replace(/\.js$/, '.ts');

const { exports, imports } = readJson('package.json');
const sourcesOf = (entries) =>
  Object.values(entries)
    .filter((entry) => entry.default)
    .map((entry) => sourceOf(entry.default.replace('./dist/', './')));

async function compile(path) {
  const options = { loader: 'ts', sourcefile: path, target, tsconfigRaw: { compilerOptions } };
  return (await transform(readFileSync(path, 'utf8'), options)).code;
}

const sources = (prepare) => ({
  name: 'sources',
  setup({ onLoad, onResolve }) {
    // Only Node's own loader has the condition "node-addons", so every bundler gets the probe.
    onResolve({ filter: /\/transformer-probe\.js$/ }, () => ({ path: '#transformer-storage', external: true }));
    onResolve({ filter: /^#messages$/ }, ({ path }) => ({ path, external: true }));
    // The "sideEffects" of package.json is about the built files, and would make esbuild drop sources.
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, sourceOf(path)),
      sideEffects: true,
    }));
    onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: await prepare(path, await compile(path)),
      loader: 'js',
    }));
  },
});

const buildInto = (outdir, entryPoints, prepare) =>
  build({
    entryPoints,
    outbase: '.',
    outdir,
    chunkNames: 'chunks/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    packages: 'external',
    target,
    plugins: [sources(prepare)],
    write: false,
  });

const builds = await Promise.all([
  buildInto('dist', sourcesOf([...Object.values(exports), imports['#transformer-storage']]), (_, code) =>
    markPure(code),
  ),
  buildInto('dist/browser', sourcesOf(exports), forBrowser),
]);

rmSync('dist', { recursive: true, force: true });
for (const { path, text } of builds.flatMap(({ outputFiles }) => outputFiles)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, markNamespacesPure(text));
}
for (const [condition, code] of Object.entries(messagesModules)) writeFileSync(imports['#messages'][condition], code);
