/** One way of using bindwell on one row. Times are in microseconds. */
export interface Result {
  readonly title: string;
  readonly time: number;
  readonly peer: string;
  readonly ratio: number;
}

const [LABELS, BARS, LINE, TOP] = [470, 380, 21, 46];

/** A bar for each ratio, with a line at the fastest peer. */
export function chart(results: readonly Result[]): string {
  const most = Math.max(...results.map(({ ratio }) => ratio), 1);
  const length = (ratio: number): number => Math.round((BARS * ratio) / most);
  const [width, height] = [LABELS + BARS + 60, TOP + LINE * results.length + 12];
  const lines = results.map(({ title, ratio }, row) => {
    const y = TOP + LINE * row;
    return [
      `<text x="${LABELS - 10}" y="${y + 12}" text-anchor="end">${title.replaceAll('`', '')}</text>`,
      `<rect x="${LABELS}" y="${y}" width="${length(ratio)}" height="15" rx="2" fill="#1d6f5c"/>`,
      `<text x="${width - 10}" y="${y + 12}" text-anchor="end">${ratio.toFixed(2)}×</text>`,
    ].join('');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1c2430">
<rect width="${width}" height="${height}" fill="white"/>
<text x="16" y="24" font-size="14">bindwell's time as a multiple of the fastest peer's, which is the line. Shorter is faster.</text>
<rect x="${LABELS + length(1)}" y="${TOP - 6}" width="1" height="${LINE * results.length + 6}" fill="#8b95a3"/>
${lines.join('\n')}
</svg>
`;
}
