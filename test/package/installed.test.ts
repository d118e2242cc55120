import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { buildSync } from 'esbuild';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { createProject, tool, tsconfig } from '../support/consumer.js';
import { definition, oversized } from '../support/oversized.js';

const { folder, tarball } = inject('installed');
const project = createProject(folder);
cpSync('test/package/programs', folder, { recursive: true });

const ANSWERS = JSON.stringify([
  31,
  ['needs 4 characters', 'is required'],
  ['userInfo.age', 'userInfo.gender'],
  'greet.name: cannot be blank',
]);
const PLAIN = 'true 0 must be at least 1';

describe.each([
  ['standard', false],
  ['legacy', true],
])('with %s decorators', (dialect, experimentalDecorators) => {
  const config = `tsconfig.${dialect}.json`;
  project.write(
    config,
    tsconfig(['opening.ts', '*types.ts'], {
      experimentalDecorators,
      outDir: dialect,
      declaration: true,
    }),
  );

  test.each(['typescript', 'typescript5'])('%s checks the types and builds the opening example', async (compiler) => {
    await project.node(tool(`${compiler}/bin/tsc`), '-p', config);
    expect(await project.node(`${dialect}/opening.js`)).toBe(ANSWERS);
  });

  test('tsx runs it', async () => {
    expect(await project.node(tool('tsx/dist/cli.mjs'), '--tsconfig', config, 'opening.ts')).toBe(ANSWERS);
  });

  test('SWC builds it', async () => {
    const transform = experimentalDecorators
      ? { legacyDecorator: true, decoratorMetadata: true }
      : { decoratorVersion: '2022-03' };
    const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
    project.write(`swc-${dialect}.js`, transformSync(readFileSync(join(folder, 'opening.ts'), 'utf8'), { jsc }).code);
    expect(await project.node(`swc-${dialect}.js`)).toBe(ANSWERS);
  });
});

test('a CommonJS project with emitted metadata compiles and runs', async () => {
  project.write('commonjs/package.json', {});
  project.write(
    'commonjs/opening.ts',
    `import 'reflect-metadata';\n${readFileSync(join(folder, 'opening.ts'), 'utf8')}`,
  );
  project.write(
    'commonjs/tsconfig.json',
    tsconfig(['opening.ts'], {
      module: 'commonjs',
      esModuleInterop: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    }),
  );
  await project.node(tool('typescript5/bin/tsc'), '-p', 'commonjs');
  expect(await project.node('commonjs/out/opening.js')).toBe(ANSWERS);
});

test('plain JavaScript can require it, also where code generation is forbidden', async () => {
  expect(await project.node('plain.cjs')).toBe(PLAIN);
  expect(await project.node('--disallow-code-generation-from-strings', 'plain.cjs')).toBe(PLAIN);
});

test.each([
  ['node', ['main']],
  ['node', ['module', 'main']],
  ['browser', undefined],
])("class-transformer's decorators hold in a bundle for %s with %j", async (platform, mainFields) => {
  buildSync({
    absWorkingDir: folder,
    entryPoints: ['transformer.js'],
    outfile: 'bundle.js',
    bundle: true,
    minify: true,
    format: 'esm',
    platform,
    mainFields,
  });
  expect((await project.node('bundle.js')).split('\n')).toEqual(Array(2).fill('[{"name":"al"},{"user_name":"al"}]'));
});

const ENTRIES = ['bindwell', 'bindwell/express', 'bindwell/koa', 'bindwell/openapi', 'bindwell/class-validator'];

test('every entry point can be required', async () => {
  const script = `console.log(${JSON.stringify(ENTRIES)}.map((entry) => typeof require(entry)).join())`;
  expect(await project.node('--no-warnings', '-e', script)).toBe(ENTRIES.map(() => 'object').join());
});

test('the build renames no exported class or function', async () => {
  const script = `for (const entry of ${JSON.stringify(ENTRIES)}) for (const value of Object.values(await import(entry))) console.log(value.name)`;
  const names = (await project.node('--input-type=module', '-e', script)).split('\n');
  expect(names).toEqual(expect.arrayContaining(['BindingResult', 'DataBinder', 'createBinder']));
  expect(names.filter((name) => /^_|\d$/.test(name))).toEqual([]);
});

const bundled = (contents) =>
  buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, minify: true, format: 'esm', write: false })
    .outputFiles[0].text;

test('a bundle has only the rules that it uses', () => {
  const using = (rule) =>
    bundled(`import { ${rule}, createBinder } from 'bindwell'; console.log(${rule}, createBinder);`);
  expect(using('Mod11Check')).toContain('treatCheck10As');
  expect(using('NotBlank')).not.toContain('treatCheck10As');
});

test('a bundle has method validation only if it uses Validated', () => {
  const using = (marker) =>
    bundled(`import { ${marker}, createBinder } from 'bindwell'; console.log(${marker}, createBinder);`);
  expect(using('Validated')).toContain('design:returntype');
  expect(using('Valid')).not.toContain('design:returntype');
});

test('@Validated guards methods in a bundle', async () => {
  const program = `import { Min, Params, Validated, defineModel } from 'bindwell';
    const Till = defineModel(class { pay(sum) {} }, { pay: Params({ sum: Min(1) }) }, Validated());
    try { new Till().pay(0); } catch (error) { console.log(error.name); }`;
  project.write('guarded.js', bundled(program));
  expect(await project.node('guarded.js')).toBe('ConstraintViolationError');
});

test("a bundle keeps the effect of importing 'bindwell/class-validator'", async () => {
  const program = `import 'bindwell/class-validator';
    import { createValidator } from 'bindwell';
    import { IsInt } from 'class-validator';
    class Page { size = 1.5; }
    IsInt()(Page.prototype, 'size');
    console.log(createValidator().validate(new Page())[0].path);`;
  project.write('bridged.js', bundled(program));
  expect(await project.node('bridged.js')).toBe('size');
});

test('a discarded schema is collected with its plans', async () => {
  expect(Number(await project.node('--expose-gc', 'collected.js'))).toBeLessThan(30);
});

test('every limit holds under a heap of 256 MB', async () => {
  project.write('big.json', definition);
  const printed = await project.start(/port \d+\./, process.execPath, [
    '--max-old-space-size=256',
    '--max-http-header-size=100000',
    'small-heap.js',
  ]);
  const post = async ([
    path,
    { form, body = form, headers = { 'content-type': 'application/x-www-form-urlencoded' } } = {},
  ]) => (await fetch(`http://127.0.0.1:${/\d+/.exec(printed)}${path}`, { method: 'POST', body, headers })).status;
  for (const [, status, within, past] of oversized) {
    expect(await Promise.all([within(), ...past()].map(post))).toEqual([200, ...past().map(() => status)]);
  }
});

test('the public exports are these', async () => {
  const script = `for (const entry of ${JSON.stringify(ENTRIES)}) for (const name of Object.keys(await import(entry))) console.log(entry, name)`;
  await expect(`${await project.node('--input-type=module', '-e', script)}\n`).toMatchFileSnapshot('exports.txt');
});

test('publint and are-the-types-wrong find nothing', async () => {
  expect(await project.node(tool('.bin/publint'), 'run', tarball, '--strict')).toContain('All good');
  expect(await project.node(tool('.bin/attw'), tarball)).toContain('bindwell/koa');
});

test('it installs from a git URL', async () => {
  const [source, user] = [createProject(), createProject()];
  onTestFinished(() => [source, user].forEach((one) => rmSync(one.folder, { recursive: true })));
  const manifests = ['package.json', 'package-lock.json', 'test/older-peers/package.json'];
  for (const name of ['src', 'adapters', 'scripts', 'tsconfig.json', 'tsconfig.build.json', ...manifests])
    cpSync(name, join(source.folder, name), { recursive: true });
  await source.run('git', 'init');
  await source.run('git', 'add', '.');
  await source.run(
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  await user.install(`git+file://${source.folder}`);
  cpSync(join(folder, 'plain.cjs'), join(user.folder, 'plain.cjs'));
  expect(await user.node('plain.cjs')).toBe(PLAIN);
});

test('the example server prints requests that work', async () => {
  const printed = await project.start(
    /sort=price'/,
    process.execPath,
    [tool('tsx/dist/cli.mjs'), 'examples/start.ts'],
    process.cwd(),
  );
  const commands = printed
    .match(/curl .*/g)
    .map((command) => `${command} --noproxy '*' -s -o /dev/null -w '%{http_code}'`);
  expect(await Promise.all(commands.map((command) => project.run('sh', '-c', command)))).toEqual([
    '200',
    '201',
    '422',
    '401',
    '422',
  ]);
  const pages = printed.match(/(?<=^  )http\S+/gm);
  expect(await Promise.all(pages.map(async (url) => (await fetch(url)).status))).toEqual([200, 200, 200, 200]);
});
