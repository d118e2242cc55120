import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { built } from './builds.js';
import { options } from './options.js';
import { figure, table } from './report.js';
import { median } from './timing.js';

const MODELS = 300;

/** How one library writes a model. Each has ten fields with names of its own, and may hold the model before it. */
interface Dialect {
  readonly header: string;
  model(id: number, nested: string): string;
  nested(id: number): string;
}

const bindwell: Dialect = {
  header: "import * as b from 'bindwell';",
  nested: (id) => `parent: [M${id}, b.Optional(), b.Valid()], lines: [b.ListOf(M${id}), b.NotEmpty(), b.Valid()],`,
  model: (id, nested) => `export class M${id} extends b.Model({
    name${id}: [String, b.Length({ min: 1, max: ${id + 9} })],
    email${id}: [String, b.Email()],
    age${id}: [b.Int, b.Min(${id}), b.Optional()],
    page${id}: [b.Field(b.Int, { default: ${id} }), b.Min(1)],
    note${id}: [String, b.Nullable()],
    state${id}: b.EnumOf(['new${id}', 'old${id}']),
    tags${id}: b.ListOf(String, b.NotBlank()),
    since${id}: Date,
    ${nested}
  }) {}`,
};

const zod: Dialect = {
  header: "import * as z from 'zod';",
  nested: (id) => `parent: M${id}.optional(), lines: z.array(M${id}).min(1),`,
  model: (id, nested) => `export const M${id} = z.object({
    name${id}: z.string().min(1).max(${id + 9}),
    email${id}: z.email(),
    age${id}: z.int().min(${id}).optional(),
    page${id}: z.int().min(1).default(${id}),
    note${id}: z.string().nullable(),
    state${id}: z.enum(['new${id}', 'old${id}']),
    tags${id}: z.array(z.string().min(1)),
    since${id}: z.date(),
    ${nested}
  });
  export type M${id} = z.infer<typeof M${id}>;`,
};

/** Reads every field, since a compiler works out only the types that are used. */
const useOf = (id: number, isNested: boolean): string => `export const use${id} = (m: M${id}): number =>
  m.name${id}.length + m.email${id}.length + (m.age${id} ?? m.page${id}) + (m.note${id} ?? m.state${id}).length +
  m.tags${id}.length + m.since${id}.getTime() ${isNested ? `+ (m.parent ?? m.lines[0]).page${id - 1}` : ''};`;

/** Writes a project, and gives the path of its configuration. */
function writeProject(name: string, dialect: Dialect): string {
  const folder = fileURLToPath(built(`type-checking/${name}/`));
  const models = Array.from({ length: MODELS }, (_, id) => {
    const isNested = id % 5 > 0;
    return `${dialect.model(id, isNested ? dialect.nested(id - 1) : '')}\n${useOf(id, isNested)}`;
  });
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: ['node'],
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}models.ts`, [dialect.header, ...models].join('\n'));
  writeFileSync(`${folder}tsconfig.json`, JSON.stringify({ compilerOptions, files: ['models.ts'] }));
  return `${folder}tsconfig.json`;
}

interface Run {
  readonly seconds: number;
  readonly instantiations: number;
}

/** The compiler's own figures. It throws if the project has an error. */
function check(compiler: string, project: string): Run {
  const tsc = fileURLToPath(built(`../../node_modules/${compiler}/bin/tsc`));
  const report = execFileSync(process.execPath, [tsc, '-p', project, '--extendedDiagnostics'], { encoding: 'utf8' });
  const read = (label: string): number => Number(new RegExp(`${label}:\\s+([\\d.]+)`).exec(report)![1]);
  return { seconds: read('Total time'), instantiations: read('Instantiations') };
}

export function measureTypeChecking(): string {
  const [ours, theirs] = [writeProject('bindwell', bindwell), writeProject('zod', zod)];
  const rows = Object.entries({ 'tsc 5': 'typescript5', 'tsc 7': 'typescript' }).map(([title, compiler]) => {
    const rounds = Array.from({ length: options.quick ? 3 : 7 }, () => [
      check(compiler, ours),
      check(compiler, theirs),
    ]);
    const ratio = median(rounds.map(([own, other]) => own!.seconds / other!.seconds));
    const cells = [0, 1].map((side) => {
      const seconds = median(rounds.map((round) => round[side]!.seconds));
      return `${figure(seconds)} s, ${figure(rounds[0]![side]!.instantiations)} instantiations`;
    });
    return [title, ...cells, ratio.toFixed(2), `1${ratio > 1 ? ', **missed**' : ''}`];
  });
  return table([`type-checking ${MODELS} models`, '`Model`', 'Zod', "of Zod's time", 'aim'], rows);
}
