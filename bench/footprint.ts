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

const SENT = "{ name: '', age: '17', email: 'al' }";
const BINDING = `console.log(createBinder(User, Valid())(${SENT}).errorCount);`;
const VALIDATING = `console.log(createValidator().validate(Object.assign(new User(), ${SENT})).length);`;

const DEFINED = `import { Field, Int, Min, NotBlank, Valid, createBinder, defineModel } from 'bindwell';
const User = defineModel(class User {}, { name: NotBlank(), age: [Field(Int), Min(18)] });`;

const DECORATED = `import { Email, NotBlank, RequiredByDefault, Valid, createBinder, createValidator } from 'bindwell';
@RequiredByDefault() class User { @NotBlank() name!: string; @Email() email!: string; }`;

const INFERRED = `import { Email, Model, NotBlank, Valid, createBinder } from 'bindwell';
class User extends Model({ name: [String, NotBlank()], email: [String, Email()] }) {}`;

/** Programs with a two-field model, each of which prints that it has found two errors. */
const PROGRAMS = {
  'a two-field model': DEFINED + BINDING,
  'the same with `Model` and `Email`': INFERRED + BINDING,
  'the same with decorators and `Email`': DECORATED + BINDING,
  'the same with decorators, to validate and not bind': DECORATED + VALIDATING,
};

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

function bundle(contents: string, conditions: readonly string[]): string {
  const stdin = { contents, resolveDir: root, loader: 'ts' } as const;
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    conditions: [...conditions, 'module'],
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}

const kilobytes = (code: string): number => gzipSync(code).length / 1000;

/** The size with every message, and with only those in use. */
function sizesOf(program: string, check: (code: string) => void): number[] {
  const bundles = [bundle(program, []), bundle(program, ['bindwell-lean'])];
  for (const code of bundles) check(code);
  return bundles.map(kilobytes);
}

function bundleRow([name, program]: [string, string]): string[] {
  const sizes = sizesOf(program, (code) => assert.equal(runModule(code), '2'));
  return [name, ...sizes.map((size) => `${figure(size)} KB${size > 50 ? ', **missed**' : ''}`)];
}

export function measureFootprint(): string {
  const everything = sizesOf("export * from 'bindwell';", runModule).map((size) => `${figure(size)} KB`);
  const bundles = [...Object.entries(PROGRAMS).map(bundleRow), ['every export, which has no aim', ...everything]];
  return `${table(['start-up', 'result', 'aim'], [importRow()])}\n\n${table(['browser bundle; the aim is 50 KB', 'as it is', 'with `bindwell-lean`'], bundles)}`;
}
