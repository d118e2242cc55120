import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

/** Runs a program in a process with its own V8 flags, and gives what it prints. */
function run(flags, contents) {
  const { outputFiles } = buildSync({
    stdin: { contents: `import * as b from './src/index.ts';\n${contents}`, resolveDir: '.' },
    alias: {
      '#binding-backend': './src/binding/generated/backend.ts',
      '#validation-backend': './src/validation/generate.ts',
      '#transformer-storage': './src/compat/transformer-probe.ts',
    },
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

test('a schema refuses 1 MiB of bad elements within a heap of 256 MB, and accepts good ones', () => {
  const program = `
    import * as v from 'valibot';
    import * as z from 'zod';
    import * as mini from 'zod/mini';
    const listOf = (library, a) => library.object({ list: library.array(library.object({ a, b: a, c: a })) });
    const schemas = [listOf(z, z.string()), listOf(mini, mini.string()), listOf(v, v.string())];
    const good = Array(3000).fill({ a: 'a', b: 'b', c: 'c' });
    const outcomes = [];
    for (const schema of [...schemas, schemas[0].refine(async () => true)]) {
      const bind = b.createBinder(schema).async;
      const { fieldErrors } = await bind({ list: [good[0], ...Array.from({ length: 349_000 }, () => ({}))] });
      outcomes.push([fieldErrors[0].field.split(/\\W/)[1], (await bind({ list: good })).throwIfErrors().list.length]);
    }
    console.log(JSON.stringify(outcomes));`;
  expect(run(['--max-old-space-size=256'], program)).toEqual(Array(4).fill(['1', 3000]));
});

// Yup prepares a check for every element before it runs the first, which for 1 MiB of them takes about the whole heap.
test('within a heap of 256 MB, Yup refuses 100,000 bad elements, and 1 MiB of them if the list has a maximum', () => {
  const program = `
    import * as y from 'yup';
    const a = y.string().required();
    const list = y.array(y.object({ a, b: a, c: a }));
    const outcomes = [];
    for (const [schema, length] of [[list, 100_000], [list.max(5000), 349_000]]) {
      const bind = b.createBinder(y.object({ list: schema })).async;
      const { errorCount } = await bind({ list: Array.from({ length }, () => ({})) });
      const good = await bind({ list: Array(3000).fill({ a: 'a', b: 'b', c: 'c' }) });
      outcomes.push([errorCount, good.throwIfErrors().list.length]);
    }
    console.log(JSON.stringify(outcomes));`;
  expect(run(['--max-old-space-size=256'], program)).toEqual(Array(2).fill([1, 3000]));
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

test('an async function of a Zod schema runs once, and its rejection does not end the process', () => {
  const program = `
    import * as z from 'zod';
    let calls = 0;
    const down = async () => Promise.reject(new Error('down ' + ++calls));
    const schemas = [z.string().refine(down), z.string().transform(down).optional(), z.union([z.int(), z.string().refine(down)])];
    const errors = [];
    for (const a of schemas) await b.createBinder(z.array(z.object({ a }))).async([{ a: 'a' }]).catch((error) => errors.push(error.message));
    setTimeout(() => console.log(JSON.stringify(errors)));`;
  expect(run([], program)).toEqual(['down 1', 'down 2', 'down 3']);
});
