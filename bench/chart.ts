import type { Row } from './peers.js';
import { figure } from './timing.js';
import { workloads } from './workloads.js';

const colours: Record<Row['role'], string> = {
  bindwell: '#1d6f5c',
  interpreter: '#86bbae',
  peer: '#8b95a3',
  floor: '#d3d8df',
};
const [LABELS, PANEL, BARS, LINE, TOP] = [190, 185, 130, 24, 62];

/** One panel of bars for each workload, all on one logarithmic scale. */
export function chart(rows: readonly Row[]): string {
  const all = rows.flatMap(({ times }) => times);
  const [least, most] = [Math.min(...all) / 2, Math.max(...all)];
  const length = (time: number): number => Math.round((BARS * Math.log(time / least)) / Math.log(most / least));
  const [width, height] = [LABELS + PANEL * workloads.length, TOP + LINE * rows.length + 12];
  const heads = workloads.map(
    ({ name }, column) => `<text x="${LABELS + PANEL * column}" y="${TOP - 10}" font-weight="bold">${name}</text>`,
  );
  const lines = rows.flatMap(({ name, role, times }, row) => {
    const y = TOP + LINE * row;
    const bars = times.map((time, column) => {
      const x = LABELS + PANEL * column;
      return `<rect x="${x}" y="${y}" width="${length(time)}" height="16" rx="2" fill="${colours[role]}"/><text x="${x + length(time) + 5}" y="${y + 13}">${figure(time)}</text>`;
    });
    return [`<text x="${LABELS - 10}" y="${y + 13}" text-anchor="end">${name}</text>`, ...bars];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1c2430">
<rect width="${width}" height="${height}" fill="white"/>
<text x="16" y="24" font-size="14">Microseconds to convert and check one input. Shorter is faster; the scale is logarithmic.</text>
${[...heads, ...lines].join('\n')}
</svg>
`;
}
