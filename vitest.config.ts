import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';
import { type Plugin, defineConfig } from 'vitest/config';

/** Vite does not lower standard decorators. A file named `*.legacy.*` gets `experimentalDecorators`. */
const decorators: Plugin = {
  name: 'decorators',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith('.ts') || !/(?:^|[\s(])@[A-Z(a-z]/.test(code)) return undefined;
    const isLegacy = id.includes('.legacy.');
    const compilerOptions = { experimentalDecorators: isLegacy, useDefineForClassFields: !isLegacy };
    return transform(code, {
      loader: 'ts',
      target: 'es2022',
      keepNames: true,
      sourcemap: true,
      sourcefile: id,
      tsconfigRaw: { compilerOptions },
    });
  },
};

const entries = {
  'bindwell/express': 'adapters/express.ts',
  'bindwell/koa': 'adapters/koa.ts',
  'bindwell/openapi': 'src/openapi.ts',
  'bindwell/class-validator': 'src/class-validator.ts',
  bindwell: 'src/index.ts',
  '#binding-backend': 'src/binding/generated/backend.ts',
  '#validation-backend': 'src/validation/generate.ts',
  '#transformer-storage': 'src/compat/transformer-probe.ts',
};

const inProcess = { include: ['test/**/*.test.ts'], exclude: ['test/{package,browser,outside}/**'] };

export default defineConfig({
  plugins: [decorators],
  resolve: {
    alias: Object.entries(entries).map(([name, file]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'generated', ...inProcess, env: { BINDWELL_INTERPRET: '' } } },
      { extends: true, test: { name: 'interpreted', ...inProcess, env: { BINDWELL_INTERPRET: '1' } } },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          globalSetup: 'test/package/install.ts',
          testTimeout: 300_000,
        },
      },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'] } },
    ],
  },
});
