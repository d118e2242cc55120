// Writes the package's JavaScript: a file for each entry point, and shared chunks that hold every module once.
// After it, tsc checks the types and writes the declarations.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, transform } from 'esbuild';
import { markNamespacesPure, markPure } from './mark-pure.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { compilerOptions } = readJson('tsconfig.json');
const sourceOf = (path) => path.replace(/\.js$/, '.ts');

const { exports, imports } = readJson('package.json');
const entryPoints = Object.values({ ...exports, ...imports })
  .filter((entry) => entry.default)
  .map((entry) => sourceOf(entry.default.replace('./dist/', './')));

const sources = {
  name: 'sources',
  setup({ onLoad, onResolve }) {
    // Only Node's own loader has the condition "node-addons", so every bundler gets the probe.
    onResolve({ filter: /\/transformer-probe\.js$/ }, () => ({ path: '#transformer-storage', external: true }));
    // The "sideEffects" of package.json is about the built files, and would make esbuild drop sources.
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, sourceOf(path)),
      sideEffects: true,
    }));
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const options = {
        loader: 'ts',
        sourcefile: path,
        target: compilerOptions.target,
        tsconfigRaw: { compilerOptions },
      };
      const { code } = await transform(readFileSync(path, 'utf8'), options);
      return { contents: markPure(code), loader: 'js' };
    });
  },
};

const { outputFiles } = await build({
  entryPoints,
  outbase: '.',
  outdir: 'dist',
  chunkNames: 'chunks/[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  packages: 'external',
  target: compilerOptions.target,
  plugins: [sources],
  write: false,
});

rmSync('dist', { recursive: true, force: true });
for (const { path, text } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, markNamespacesPure(text));
}
