import { parseArgs } from 'node:util';

export const USAGE = `node bench/build/standard/run.js [part…] [options]

  --write          put the table and the chart of requests in docs/performance.md
  --only a,b       measure only these rows of requests, parsed, features, cost or http
  --quick          few rounds, to see that it runs
  --cpu            count processor time, which is steadier on a busy machine
  --loop name      with "requests --only row": run one contender in this process, for node --cpu-prof
  --seconds n      how long to loop; 5 by default`;

export const { values: options, positionals: partNames } = parseArgs({
  allowPositionals: true,
  options: {
    write: { type: 'boolean' },
    only: { type: 'string' },
    quick: { type: 'boolean' },
    cpu: { type: 'boolean' },
    loop: { type: 'string' },
    seconds: { type: 'string', default: '5' },
    help: { type: 'boolean' },
    // How run.js tells a process of its own which part to measure.
    part: { type: 'string' },
  },
});

/** The rows that `--only` names, or all of them. */
export function selected<T extends { readonly id: string }>(rows: readonly T[]): readonly T[] {
  const ids = [...new Set(rows.map(({ id }) => id))];
  const wanted = options.only?.split(',') ?? ids;
  const unknown = wanted.find((id) => !ids.includes(id));
  if (unknown !== undefined) throw new Error(`There is no row "${unknown}". The rows are ${ids.join(', ')}.`);
  return rows.filter(({ id }) => wanted.includes(id));
}
