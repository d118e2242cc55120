import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

/** Runs a program in a process with its own V8 flags, and gives what it prints. */
function run(flags, contents) {
  const { outputFiles } = buildSync({
    stdin: { contents: `import * as b from './src/index.ts';\n${contents}`, resolveDir: '.' },
    alias: { '#transformer-storage': './src/compat/transformer-probe.ts' },
    bundle: true,
    format: 'esm',
    packages: 'external',
    platform: 'node',
    write: false,
  });
  const output = execFileSync(process.execPath, [...flags, '--input-type=module'], { input: outputFiles[0].text });
  return JSON.parse(String(output));
}

test('what 1 MiB of {} binds to is written within a heap of 256 MB, with or without a type', () => {
  const program = `
    class Line { a = []; b = []; c = []; d = []; }
    const list = () => b.Field(b.ListOf(String));
    b.defineModel(Line, { a: list(), b: list(), c: list(), d: list() });
    const lines = Array.from({ length: Math.floor(2 ** 20 / 3) }, () => new Line());
    const json = JSON.stringify(lines);
    console.log(JSON.stringify([b.toJson(lines, b.ListOf(Line)) === json, b.toJson(lines) === json]));`;
  expect(run(['--max-old-space-size=256'], program)).toEqual([true, true]);
});

test('partial takes the defaults out of 1 MiB of objects within a heap of 256 MB', () => {
  const program = `
    import * as z from 'zod';
    const item = z.object({ a: z.string().default('x') });
    const list = Array.from({ length: 349_000 }, () => ({}));
    const record = Object.fromEntries(list.slice(0, 110_000).map((one, index) => [index.toString(36), one]));
    const bound = (schema, sent) => JSON.stringify(b.createBinder(schema, { partial: true })(sent).target) === JSON.stringify(sent);
    console.log(JSON.stringify([bound(z.array(item), list), bound(z.record(z.string(), item), record)]));`;
  expect(run(['--max-old-space-size=256'], program)).toEqual([true, true]);
});

test('JSON.rawJSON is written as JSON.stringify writes it, under any type', () => {
  const program = `
    const value = { a: JSON.rawJSON('12345678901234567890') };
    const types = [b.Json, Number, BigInt, b.Decimal, b.ListOf(b.Int), b.Model({ id: b.Int })].map((a) => b.Model({ a }));
    const texts = [undefined, ...types].flatMap((type) => [b.toJson(value, type), JSON.stringify(b.toPlain(value, type))]);
    console.log(JSON.stringify([...new Set(texts)]));`;
  expect(run('rawJSON' in JSON ? [] : ['--harmony-json-parse-with-source'], program)).toEqual([
    '{"a":12345678901234567890}',
  ]);
});
