// tsc writes the package module by module, with its declarations. A bundler for a page takes those, and keeps what the
// page uses. Node loads a few large files in a third of the time, so esbuild also joins the modules, in dist/node.
import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
execSync('tsc -p tsconfig.build.json', { stdio: 'inherit' });

await build({
  entryPoints: ['src/index.ts', 'src/openapi.ts', 'src/class-validator.ts', 'adapters/express.ts', 'adapters/koa.ts'],
  outdir: 'dist/node',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  external: ['#transformer-storage'],
  sourcemap: true,
  sourcesContent: false,
});
