import { postTo } from '../client.js';
import { options, selected } from '../options.js';
import { figure, megabytes, table } from '../report.js';
import { type ServerProcess, startServer } from '../server-process.js';
import { cpuTime, median } from '../timing.js';
import { cart } from '../workloads.js';
import { type Attempt, BODY_BYTES, type Body, fill } from './bodies.js';
import type { Subject } from './subject.js';
import { subjects } from './subjects.js';

/** The most processor time for one request, as a multiple of the yardstick. */
const BOUND = 50;
/** An answer is too large if it is past both of these. */
const [MOST_GROWTH, HARMLESS_BYTES] = [2, 64 * 1024];

const orders = Buffer.from(`[${fill(BODY_BYTES, (n) => JSON.stringify(cart(n)))}]`).toString();

/** The processor time that `JSON.parse` takes for 1 MiB of ordinary orders. The machine drifts, so it is taken often. */
function yardstick(): number {
  const times = Array.from({ length: 7 }, () => {
    const start = cpuTime();
    JSON.parse(orders);
    return cpuTime() - start;
  });
  return median(times);
}

interface Cost {
  readonly title: string;
  /** Multiples of the yardstick. */
  readonly atTenth: number;
  readonly atLimit: number;
  readonly peak: number;
  /** The answer's size over the request's. */
  readonly growth: number;
  readonly faults: readonly string[];
}

async function send(server: ServerProcess, { path, headers, content }: Body) {
  const before = await server.usage();
  const answer = await postTo(server.port, path, { ...headers, 'content-length': content.length }, [content]);
  const { cpu, peak } = await server.usage();
  return {
    status: answer.status,
    size: answer.content.length,
    growth: answer.content.length / content.length,
    cpu: cpu - before.cpu,
    peak,
  };
}

async function measureAttempt(server: ServerProcess, { title, make, isValid }: Attempt, unit: number): Promise<Cost> {
  const [small, large] = [make(0.1), make(1)];
  // The first request compiles the code.
  await send(server, small);
  const tenth = await send(server, small);
  const full = await send(server, large);
  // A figure near the bound gets a second try, since a collection may be left over from the body before.
  const isNear = full.cpu > BOUND * unit && full.cpu < 3 * BOUND * unit;
  const atLimit = Math.min(full.cpu, isNear ? (await send(server, large)).cpu : Infinity) / unit;
  const faults = [
    atLimit > BOUND && 'over the bound',
    [tenth, full].some(({ size, growth }) => size > HARMLESS_BYTES && growth > MOST_GROWTH) && 'a large answer',
    (full.status >= 500 || (isValid && full.status !== 200)) && `status ${full.status}`,
  ].filter((fault) => typeof fault === 'string');
  return {
    title,
    atTenth: tenth.cpu / unit,
    atLimit,
    peak: full.peak,
    growth: Math.max(tenth.growth, full.growth),
    faults,
  };
}

async function failure(server: ServerProcess, { title }: Attempt, error: Error): Promise<Cost> {
  const printed = await server.stop();
  const crash = printed.includes('heap out of memory')
    ? 'the heap is exhausted'
    : `the request failed: ${error.message.split('\n')[0]}`;
  const fault = error.name === 'AbortError' ? 'no answer in 20 s' : crash;
  return { title, atTenth: NaN, atLimit: Infinity, peak: 0, growth: 0, faults: [fault] };
}

/** Each subject has a new server, whose peak memory is then its own, and another after each crash. */
async function measureSubject({ id, attempts }: Subject): Promise<Cost[]> {
  const unit = yardstick();
  const costs: Cost[] = [];
  let server: ServerProcess | undefined;
  for (const attempt of attempts) {
    server ??= await startServer(new URL('server.js', import.meta.url), id, ['--max-old-space-size=256']);
    try {
      costs.push(await measureAttempt(server, attempt, unit));
    } catch (error) {
      costs.push(await failure(server, attempt, error as Error));
      server = undefined;
    }
  }
  await server?.stop();
  return costs;
}

const times = (multiple: number): string => (Number.isFinite(multiple) ? `${figure(multiple)}×` : '–');

function cells(id: string, { title, atTenth, atLimit, peak, growth, faults }: Cost): string[] {
  const answer = growth < 0.01 ? '<0.01×' : times(growth);
  return [
    `\`${id}\``,
    title,
    times(atTenth),
    times(atLimit),
    peak > 0 ? megabytes(peak) : '–',
    answer,
    faults.map((fault) => `**${fault}**`).join(', '),
  ];
}

/** The costliest body, with the worst memory, the largest answer and the faults of all of them. */
function summary(costs: readonly Cost[]): Cost {
  return {
    ...costs.reduce((worst, cost) => (cost.atLimit > worst.atLimit ? cost : worst)),
    peak: Math.max(...costs.map(({ peak }) => peak)),
    growth: Math.max(...costs.map(({ growth }) => growth)),
    faults: [...new Set(costs.flatMap(({ faults }) => faults))],
  };
}

/** A row for each subject, or with `--only` for each of its bodies. */
export async function measureCost(): Promise<string> {
  const rows: [id: string, cost: Cost][] = [];
  for (const subject of selected(subjects)) {
    const costs = await measureSubject(subject);
    for (const cost of costs) if (cost.faults.length > 0) console.error(cells(subject.id, cost).join('  '));
    for (const cost of options.only ? costs : [summary(costs)]) rows.push([subject.id, cost]);
  }
  if (!options.only) rows.sort(([, one], [, other]) => other.atLimit - one.atLimit);
  const flagged = rows.filter(([, { faults }]) => faults.length > 0).length;
  const head = ['row', 'costliest body', 'at a tenth', 'at the limit', 'peak memory', 'answer ÷ request', 'flags'];
  return `${flagged} of ${rows.length} rows are flagged. 1× is ${figure(yardstick())} ms.\n\n${table(
    head,
    rows.map(([id, cost]) => cells(id, cost)),
  )}`;
}
