export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export const geometricMean = (values: readonly number[]): number =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** Runs the work so many times. */
export type Loop = (count: number) => unknown;

let loops = 0;

/** Each loop is compiled on its own, so that the engine's view of one contender does not slow the next. */
export function loopOver<T>(work: (input: T) => unknown, inputs: readonly T[]): Loop {
  const body = `return function loop${loops++}(count) {
    for (let index = 0; index < count; index++) kept[index & 7] = work(inputs[index % inputs.length]);
  }`;
  return new Function('work', 'inputs', 'kept', body)(work, inputs, Array.from({ length: 8 }));
}

function microseconds(loop: Loop, count: number): number {
  const start = performance.now();
  loop(count);
  return ((performance.now() - start) * 1000) / count;
}

/** The median time of one call of each loop, in microseconds, from rounds in which they take turns. */
export function interleaved(all: readonly Loop[], rounds = 31, roundMs = 15): number[] {
  const entries = all.map((loop) => {
    let count = 1;
    for (const end = performance.now() + 200; performance.now() < end;)
      count = Math.ceil(Math.min(count * 4, (roundMs * 1000) / microseconds(loop, count)));
    return { loop, count, times: [] as number[] };
  });
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { loop, count, times } = entries[(turn + round) % entries.length]!;
      times.push(microseconds(loop, count));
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

export const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 1 ? 3 : 2);

export const table = (head: readonly string[], rows: readonly (readonly string[])[]): string =>
  [head, head.map((_, column) => (column === 0 ? '---' : '--:')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
