/** One way of using bindwell on one row. Times are in microseconds. */
export interface Result {
  readonly id: string;
  readonly title: string;
  readonly time: number;
  readonly peer: string;
  readonly peerTime: number;
  readonly ratio: number;
  /** As a multiple of the fastest peer's time. */
  readonly aim: number | undefined;
  readonly verdict: string;
}

const [LABELS, BARS, LINE, TOP] = [470, 380, 21, 46];
const [MET, MISSED, NO_AIM] = ['#1d6f5c', '#c9822b', '#7d93b2'];

/** A bar for each ratio, with a tick at its aim and a line at the fastest peer. */
export function chart(results: readonly Result[]): string {
  const most = Math.max(...results.flatMap(({ ratio, aim = 1 }) => [ratio, aim]));
  const length = (ratio: number): number => Math.round((BARS * ratio) / most);
  const [width, height] = [LABELS + BARS + 60, TOP + LINE * results.length + 12];
  const lines = results.map(({ title, ratio, aim }, row) => {
    const y = TOP + LINE * row;
    const verdict = ratio > (aim ?? 0) ? MISSED : MET;
    const colour = aim === undefined ? NO_AIM : verdict;
    return [
      `<text x="${LABELS - 10}" y="${y + 12}" text-anchor="end">${title.replaceAll('`', '')}</text>`,
      `<rect x="${LABELS}" y="${y}" width="${length(ratio)}" height="15" rx="2" fill="${colour}"/>`,
      aim === undefined ? '' : `<rect x="${LABELS + length(aim) - 1}" y="${y - 1}" width="2" height="17"/>`,
      `<text x="${width - 10}" y="${y + 12}" text-anchor="end">${ratio.toFixed(2)}×</text>`,
    ].join('');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1c2430">
<rect width="${width}" height="${height}" fill="white"/>
<text x="16" y="24" font-size="14">bindwell's time over the fastest peer's (the line). A tick is the aim: green meets it, orange misses it, blue has none.</text>
<rect x="${LABELS + length(1)}" y="${TOP - 6}" width="1" height="${LINE * results.length + 6}" fill="#8b95a3"/>
${lines.join('\n')}
</svg>
`;
}
