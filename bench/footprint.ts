import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { built } from './builds.js';
import { options } from './options.js';
import { figure, table } from './report.js';
import { median } from './timing.js';

const root = fileURLToPath(built('../..'));

const TWO_FIELDS = `
import { Field, Int, Min, NotBlank, Valid, createBinder, defineModel } from 'bindwell';
const User = defineModel(class User {}, { name: NotBlank(), age: [Field(Int), Min(18)] });
console.log(createBinder(User, Valid())({ name: '', age: '17' }).errorCount);`;

const runModule = (input: string): string =>
  execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input, encoding: 'utf8' }).trim();

/** Milliseconds, in a new process. */
function importTime(name: string): number {
  const clock = options.cpu
    ? '(({ user, system }) => (user + system) / 1000)(process.cpuUsage())'
    : 'performance.now()';
  return Number(runModule(`const start = ${clock}; await import('${name}'); console.log(String(${clock} - start));`));
}

function importRow(): string[] {
  const rounds = Array.from(
    { length: options.quick ? 5 : 31 },
    () => [importTime('bindwell'), importTime('zod')] as const,
  );
  const ratio = median(rounds.map(([ours, theirs]) => ours / theirs));
  const result = `${figure(median(rounds.map(([ours]) => ours)))} ms, ${ratio.toFixed(2)} of Zod's time`;
  return ["`import 'bindwell'`", result, `1${ratio > 1 ? ', **missed**' : ''}`];
}

function bundle(contents: string): string {
  const stdin = { contents, resolveDir: root };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}

const kilobytes = (code: string): number => gzipSync(code).length / 1000;

export function measureFootprint(): string {
  const twoFields = bundle(TWO_FIELDS);
  assert.equal(runModule(twoFields), '2');
  const size = kilobytes(twoFields);
  return table(
    ['footprint', 'result', 'aim'],
    [
      importRow(),
      ['A browser bundle for a two-field model', `${figure(size)} KB`, `50 KB${size > 50 ? ', **missed**' : ''}`],
      ['A browser bundle of every export', `${figure(kilobytes(bundle("export * from 'bindwell';")))} KB`, '–'],
    ],
  );
}
