import { setImmediate } from 'node:timers/promises';
import { options } from './options.js';

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export const geometricMean = (values: readonly number[]): number =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** Milliseconds that this process has spent on a processor. */
export function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The clock of all timings, in milliseconds. */
export const now: () => number = options.cpu ? cpuTime : () => performance.now();

/** Runs the work so many times, and gives the milliseconds that it took. */
export type Loop = (count: number) => number | Promise<number>;

let loops = 0;

/** Each loop is compiled on its own, so that the engine's view of one contender does not slow the next. */
export function loopOver<T>(work: (input: T) => unknown, inputs: readonly T[]): Loop {
  const body = `return function loop${loops++}(count) {
    for (let index = 0; index < count; index++) kept[index & 7] = work(inputs[index % inputs.length]);
  }`;
  const loop = new Function('work', 'inputs', 'kept', body)(work, inputs, Array.from({ length: 8 }));
  return (count) => {
    const start = now();
    loop(count);
    return now() - start;
  };
}

/** Warms a loop up, and gives the count that fills a round. */
export async function calibrate(loop: Loop, roundMs: number): Promise<number> {
  let count = 1;
  for (const end = now() + (options.quick ? 60 : 300); now() < end;)
    count = Math.ceil(Math.min(count * 4, (roundMs * count) / (await loop(count))));
  return count;
}

/** The median time of one call of each loop, in microseconds, from rounds in which they take turns. */
export async function interleaved(
  all: readonly Loop[],
  rounds = options.quick ? 5 : 31,
  roundMs = 15,
): Promise<number[]> {
  const entries: { loop: Loop; count: number; times: number[] }[] = [];
  for (const loop of all) entries.push({ loop, count: await calibrate(loop, roundMs), times: [] });
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { loop, count, times } = entries[(turn + round) % entries.length]!;
      times.push(((await loop(count)) * 1000) / count);
      // Finalizers and weak references wait for the event loop, which turns all the time in a server.
      await setImmediate();
    }
  }
  // The machine's speed drifts, so each time counts relative to its round.
  const speeds = Array.from({ length: rounds }, (_, round) => geometricMean(entries.map(({ times }) => times[round]!)));
  return entries.map(({ times }) => median(times.map((time, round) => time / speeds[round]!)) * median(speeds));
}

export function heapAfterCollection(): number {
  gc!();
  gc!();
  return process.memoryUsage().heapUsed;
}
