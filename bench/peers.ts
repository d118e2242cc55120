import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { ajv } from './contenders/ajv.js';
import { contender as standard } from './contenders/bindwell.js';
import { straightLine } from './contenders/straight-line.js';
import { valibot } from './contenders/valibot.js';
import { compiledZod, zod } from './contenders/zod.js';
import { figure, geometricMean, interleaved, loopOver, table } from './timing.js';
import { type Check, type Contender, type Found, workloads } from './workloads.js';

export interface Row {
  readonly name: string;
  readonly role: 'bindwell' | 'interpreter' | 'peer' | 'floor';
  /** Microseconds for each workload. */
  readonly times: readonly number[];
}

const built = (path: string): URL => new URL(`../${path}`, import.meta.url);
export const load = async (path: string): Promise<Contender> => (await import(built(path).href)).contender;

/** A second copy of the package, told not to generate code, so that it takes turns with the others. */
async function loadInterpreted(): Promise<Contender> {
  for (const name of ['dist', 'package.json'])
    cpSync(built(`../../${name}`), built(`interpreted/${name}`), { recursive: true });
  cpSync(built('standard'), built('interpreted/bench'), { recursive: true });
  standard.signUp({});
  process.env.BINDWELL_INTERPRET = '1';
  const contender = await load('interpreted/bench/contenders/bindwell.js');
  contender.signUp({});
  delete process.env.BINDWELL_INTERPRET;
  return contender;
}

/** The value as JSON, or the paths that have errors. */
function outcome(check: Check, input: object): unknown {
  const result = check(structuredClone(input));
  if (!Array.isArray(result)) return JSON.parse(JSON.stringify(result));
  assert(result.every(({ message }: Found) => message.length > 0));
  return [...new Set(result.map(({ path }: Found) => path.match(/\w+/g)!.join('.')))].toSorted();
}

export async function comparePeers(): Promise<Row[]> {
  const entries: (Omit<Row, 'times'> & { contender: Contender })[] = [
    { name: 'bindwell', role: 'bindwell', contender: standard },
    { name: 'bindwell, legacy decorators', role: 'bindwell', contender: await load('legacy/contenders/bindwell.js') },
    { name: 'bindwell, interpreted', role: 'interpreter', contender: await loadInterpreted() },
    { name: 'Zod, compiled', role: 'peer', contender: compiledZod },
    { name: 'Ajv', role: 'peer', contender: ajv },
    { name: 'Zod', role: 'peer', contender: zod },
    { name: 'Valibot', role: 'peer', contender: valibot },
    { name: 'class-validator', role: 'peer', contender: await load('legacy/legacy/class-validator.js') },
    { name: 'straight-line code', role: 'floor', contender: straightLine },
  ];
  for (const { name, model, inputs, probes } of workloads) {
    for (const input of [...inputs, ...probes]) {
      const wanted = outcome(straightLine[model], input);
      assert.equal(Array.isArray(wanted), name === 'invalid' || probes.includes(input));
      for (const entry of entries)
        assert.deepEqual(
          outcome(entry.contender[model], input),
          wanted,
          `${entry.name} differs on ${JSON.stringify(input)}`,
        );
    }
  }
  const times = workloads.map(({ model, inputs }) =>
    interleaved(entries.map(({ contender }) => loopOver(contender[model], inputs))),
  );
  return entries.map(({ name, role }, index) => ({ name, role, times: times.map((column) => column[index]!) }));
}

export function peersTable(rows: readonly Row[]): string {
  const withMean = ({ times }: Row): number[] => [...times, geometricMean(times)];
  const peers = rows.filter(({ role }) => role === 'peer').map(withMean);
  const ratios = rows
    .filter(({ role }) => role === 'bindwell')
    .map((row) => [
      `**${row.name} ÷ fastest peer**`,
      ...withMean(row).map(
        (time, column) => `**${(time / Math.min(...peers.map((peer) => peer[column]!))).toFixed(2)}**`,
      ),
    ]);
  return table(
    ['µs for one input', ...workloads.map(({ name }) => name), 'geometric mean'],
    [...rows.map((row) => [row.name, ...withMean(row).map(figure)]), ...ratios],
  );
}
