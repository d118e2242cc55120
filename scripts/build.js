// tsc writes the package module by module, with its declarations. A bundler for a page takes those, and keeps what the
// page uses. Node loads a few large files in a third of the time, so esbuild also joins the modules, in dist/node.
// dist/commonjs has the same files for a loader that cannot require an ES module, such as Jest's.
import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
execSync('tsc -p tsconfig.build.json', { stdio: 'inherit' });

const output = { target: 'es2022', sourcemap: true, sourcesContent: false };
const joined = {
  ...output,
  entryPoints: ['src/index.ts', 'src/openapi.ts', 'src/class-validator.ts', 'adapters/express.ts', 'adapters/koa.ts'],
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  packages: 'external',
  alias: {
    '#binding-backend': './src/binding/generated/backend.ts',
    '#validation-backend': './src/validation/generate.ts',
  },
};
await build({ ...joined, outdir: 'dist/node', external: ['#transformer-storage'] });

// esbuild shares code between entry points only as ES modules, so these are converted in a second step.
const commonjs = { outdir: 'dist/commonjs', outExtension: { '.js': '.cjs' } };
await build({
  ...joined,
  ...commonjs,
  alias: { ...joined.alias, '#transformer-storage': 'class-transformer/cjs/storage.js' },
});
await build({
  ...output,
  ...commonjs,
  entryPoints: ['dist/commonjs/**/*.cjs'],
  format: 'cjs',
  platform: 'node',
  allowOverwrite: true,
  supported: { 'dynamic-import': false },
});

// Both formats share one set of declarations. Under "module": "node16" a CommonJS file may not name an ES module.
for (const entry of joined.entryPoints.map((path) => path.replace(/\.ts$/, ''))) {
  writeFileSync(`dist/commonjs/${entry}.d.cts`, `// @ts-ignore\nexport * from '../../${entry}.js';\n`);
}
