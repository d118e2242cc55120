import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { built } from '../builds.js';
import { options, selected } from '../options.js';
import { figure, machine, table } from '../report.js';
import { calibrate, geometricMean, interleaved, median } from '../timing.js';
import { bookingRow } from './booking.js';
import { type Result, chart } from './chart.js';
import { editRows } from './edits.js';
import { orderRows, writingRow } from './orders.js';
import { parsedRows } from './parsed.js';
import { queryRows } from './queries.js';
import { type Row, checkAgreement } from './row.js';
import { uploadRows } from './upload.js';
import { webhookRows } from './webhooks.js';

const wholeRequests = [...queryRows, ...orderRows, ...editRows, ...webhookRows, ...uploadRows, writingRow];
const parsedValues = [bookingRow, ...parsedRows];

/** The rows that are left out still run a little, so that shared code has seen a whole application's models. */
async function checked(wanted: readonly Row[]): Promise<readonly Row[]> {
  for (const row of [...wholeRequests, ...parsedValues]) {
    if (wanted.includes(row)) await checkAgreement(row);
    else for (const { outcomes } of row.ours) await outcomes();
  }
  return wanted;
}

async function measureRow({ id, title, ours, peers }: Row): Promise<Result[]> {
  const entries = [...ours, ...peers];
  const times = await interleaved(entries.map(({ loop }) => loop));
  console.error(`${id}: ${entries.map(({ name }, index) => `${name} ${figure(times[index]!)}`).join(', ')} µs`);
  const peerTimes = times.slice(ours.length);
  const peerTime = Math.min(...peerTimes);
  return ours.map(({ name }, index) => ({
    title: ours.length > 1 ? `${title}: ${name}` : title,
    time: times[index]!,
    peer: peers[peerTimes.indexOf(peerTime)]!.name.replace(/^.* \+ /, ''),
    ratio: times[index]! / peerTime,
  }));
}

async function measureRows(rows: readonly Row[]): Promise<[results: Result[], report: string]> {
  const results: Result[] = [];
  for (const row of await checked(selected(rows))) results.push(...(await measureRow(row)));
  const cells = results.map(({ title, time, peer, ratio }) => [title, figure(time), peer, `${ratio.toFixed(2)}×`]);
  const mean = `The geometric mean is ${geometricMean(results.map(({ ratio }) => ratio)).toFixed(2)}×, on ${machine()}`;
  return [results, `${table(['workload', 'µs', 'fastest peer', 'ratio'], cells)}\n\n${mean}`];
}

export async function measureRequests(): Promise<string> {
  const [results, report] = await measureRows(wholeRequests);
  if (options.write) writeFileSync(built('../../docs/benchmark.svg'), chart(results));
  return report;
}

export const measureParsed = async (): Promise<string> => (await measureRows(parsedValues))[1];

/** Runs the first contender of one row that has `wanted` in its name, for a profiler to watch. */
export async function loopOne(wanted: string): Promise<void> {
  const rows = selected([...wholeRequests, ...parsedValues]);
  if (rows.length > 1) throw new Error('--loop needs --only, with one row.');
  const [{ id, ours, peers }] = (await checked(rows)) as [Row];
  const entries = [...ours, ...peers];
  const entry = entries.find(({ name }) => name.toLowerCase().includes(wanted.toLowerCase()));
  if (!entry) throw new Error(`The contenders of ${id} are ${entries.map(({ name }) => name).join(', ')}.`);
  const count = await calibrate(entry.loop, 50);
  const times: number[] = [];
  for (const end = performance.now() + Number(options.seconds) * 1000; performance.now() < end;) {
    times.push(await entry.loop(count));
    await setImmediate();
  }
  console.log(`${id}: ${entry.name} ${figure((median(times) * 1000) / count)} µs`);
}
