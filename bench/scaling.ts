import assert from 'node:assert/strict';
import { Valid, createBinder } from 'bindwell';
import { Order } from './models/decorated.js';
import { table } from './report.js';
import { heapAfterCollection, interleaved, loopOver, median } from './timing.js';
import { order } from './workloads.js';

const bindOrder = createBinder(Order, Valid(), { limits: { errors: Infinity } });

function form(keys: number): URLSearchParams {
  const { reference, customer, lines } = order(0, Math.round(keys / 3) - 1);
  const pairs = lines.flatMap((line, index) =>
    Object.entries(line).map(([name, value]): [string, string] => [`lines[${index}].${name}`, String(value)]),
  );
  return new URLSearchParams([
    ['reference', reference],
    ['customer.name', customer.name],
    ['customer.email', customer.email],
    ...pairs,
  ]);
}

const withLines = (count: number, change: object): object => ({
  ...order(0),
  lines: order(0, count).lines.map((line) => ({ ...line, ...change })),
});

const cases = [
  { name: '200 to 2,000 lines', size: 200, errors: 0, make: (count: number): object => order(0, count) },
  { name: '500 to 5,000 form keys', size: 500, errors: 0, make: form },
  {
    name: '500 to 5,000 broken rules',
    size: 500,
    errors: 1,
    make: (count: number) => withLines(count, { quantity: 0 }),
  },
  {
    name: '500 to 5,000 type mismatches',
    size: 500,
    errors: 1,
    make: (count: number) => withLines(count, { quantity: 'x' }),
  },
];

/** The bytes that one binding allocates. The young generation is large enough that none are collected meanwhile. */
function allocated(input: object, times: number): number {
  const samples = Array.from({ length: 9 }, () => {
    const before = heapAfterCollection();
    for (let count = 0; count < times; count++) bindOrder(input);
    return process.memoryUsage().heapUsed - before;
  });
  return median(samples) / times;
}

export async function measureScaling(): Promise<string> {
  const rows: string[][] = [];
  for (const { name, size, errors, make } of cases) {
    const inputs = [size, size * 10].map(make);
    assert.equal(bindOrder(inputs[1]).errorCount, errors * size * 10);
    const loops = inputs.map((input) => loopOver((values) => bindOrder(values), [input]));
    const [small, large] = await interleaved(loops, undefined, 50);
    const memory = allocated(inputs[1]!, 10) / allocated(inputs[0]!, 100);
    rows.push([name, `${(large! / small!).toFixed(1)}×`, `${memory.toFixed(1)}×`]);
  }
  return table(['ten times the input', 'time', 'memory allocated'], rows);
}
