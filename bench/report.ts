import { cpus } from 'node:os';

export const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 1 ? 3 : 2);

/** A Markdown table. A column is set to the right unless it has words in most of its cells. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const isText = (column: number): boolean =>
    column === 0 || rows.filter((row) => /^[`a-z]/i.test(row[column] ?? '')).length > rows.length / 2;
  return [head, head.map((_, column) => (isText(column) ? '---' : '--:')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

export const machine = (): string =>
  `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model.trim()}.`;

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
