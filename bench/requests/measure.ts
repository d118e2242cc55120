import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { built } from '../builds.js';
import { options, selected } from '../options.js';
import { figure, machine, table } from '../report.js';
import { calibrate, interleaved, median } from '../timing.js';
import { bookingRow } from './booking.js';
import { type Result, chart } from './chart.js';
import { orderRows, restrictionRows, writingRow } from './orders.js';
import { parsedRows } from './parsed.js';
import { queryRow } from './queries.js';
import { type Row, checkAgreement } from './row.js';
import { uploadRows } from './upload.js';
import { webhookRows } from './webhooks.js';

const rows = [
  queryRow,
  ...orderRows,
  ...webhookRows,
  ...uploadRows,
  writingRow,
  bookingRow,
  ...parsedRows,
  ...restrictionRows,
];

/** The rows that are left out still run a little, so that shared code has seen a whole application's models. */
async function checkedRows(): Promise<readonly Row[]> {
  const wanted = selected(rows);
  for (const row of rows) {
    if (wanted.includes(row)) await checkAgreement(row);
    else for (const { outcomes } of row.ours) await outcomes();
  }
  return wanted;
}

async function measureRow({ id, title, ours, peers, yardstick }: Row): Promise<Result[]> {
  const entries = [...ours, ...peers];
  const times = await interleaved(entries.map(({ loop }) => loop));
  console.error(`${id}: ${entries.map(({ name }, index) => `${name} ${figure(times[index]!)}`).join(', ')} µs`);
  const peerTimes = times.slice(ours.length);
  const peerTime = Math.min(...peerTimes);
  const named = peerTimes[peers.findIndex(({ name }) => name === yardstick)];
  function verdictOn(time: number, aim: number | undefined): string {
    if (aim === undefined) return '–';
    const ratio = Number((time / (named ?? peerTime)).toFixed(2));
    return `${aim}×${named ? ` ${yardstick} (${ratio.toFixed(2)}×)` : ''}${ratio > aim ? ', **missed**' : ''}`;
  }
  return ours.map(({ name, aim }, index) => ({
    id,
    title: ours.length > 1 ? `${title}: ${name}` : title,
    time: times[index]!,
    peer: peers[peerTimes.indexOf(peerTime)]!.name,
    peerTime,
    ratio: Number((times[index]! / peerTime).toFixed(2)),
    aim: aim && (aim * (named ?? peerTime)) / peerTime,
    verdict: verdictOn(times[index]!, aim),
  }));
}

function cells({ id, title, time, peer, peerTime, ratio, verdict }: Result): string[] {
  return [`\`${id}\``, title, figure(time), peer, figure(peerTime), `${ratio.toFixed(2)}×`, verdict];
}

export async function measureRequests(): Promise<string> {
  const results: Result[] = [];
  for (const row of await checkedRows()) results.push(...(await measureRow(row)));
  if (options.write) writeFileSync(built('../../docs/benchmark.svg'), chart(results));
  const head = ['row', 'workload', 'µs', 'fastest peer', 'its µs', 'ratio', 'aim'];
  return `${table(head, results.map(cells))}\n\n${machine()}`;
}

/** Runs the first contender of one row that has `wanted` in its name, for a profiler to watch. */
export async function loopOne(wanted: string): Promise<void> {
  if (selected(rows).length > 1) throw new Error('--loop needs --only, with one row.');
  const [{ id, ours, peers }] = (await checkedRows()) as [Row];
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
