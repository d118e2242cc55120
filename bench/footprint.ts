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
  return ["`import 'bindwell'`", result];
}

function bundle(contents: string): string {
  const stdin = { contents, resolveDir: root, loader: 'ts' } as const;
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}

function bundleRow(name: string, program: string, printed: string): string[] {
  const code = bundle(program);
  assert.equal(runModule(code), printed);
  return [`a page's bundle: ${name}`, `${figure(gzipSync(code).length / 1000)} KB gzipped`];
}

export function measureFootprint(): string {
  const bundles = Object.entries(PROGRAMS).map(([name, program]) => bundleRow(name, program, '2'));
  return table(
    ['footprint', 'result'],
    [importRow(), ...bundles, bundleRow('every export', "export * from 'bindwell';", '')],
  );
}
