/** Real headers are short; the rest of a long one is not worth reading. */
const MAX_RANGES = 32;

const normalize = (tag: string): string => tag.trim().toLowerCase().replaceAll('_', '-');

/** A tag and the ever wider ones that may stand in for it, in lower case: `de-ch`, `de`. */
export function fallbacksOf(tag: string): string[] {
  const parts = normalize(tag).split('-', 8);
  const wider = parts.map((_, index) => parts.slice(0, parts.length - index).join('-'));
  if (parts[0] !== 'zh') return wider;
  // Chinese is chosen by script, which the region implies.
  const isTraditional = !parts.includes('hans') && parts.some((part) => ['hant', 'tw', 'hk', 'mo'].includes(part));
  return [...wider.slice(0, -1), ...(isTraditional ? ['zh-hant', 'zh-tw'] : ['zh-hans', 'zh-cn']), 'zh'];
}

/** The closest of the `available` locales, which are keyed in lower case; another region's at a pinch. */
export function closestLocale(tag: string, available: ReadonlyMap<string, string>): string | undefined {
  const fallbacks = fallbacksOf(tag);
  const found = fallbacks.find((fallback) => available.has(fallback));
  const language = `${fallbacks.at(-1)}-`;
  return available.get(found ?? [...available.keys()].find((other) => other.startsWith(language)) ?? '');
}

/** The locale that an `Accept-Language` header likes best, or the fallback if it likes none. */
export function negotiate(header: string, available: ReadonlyMap<string, string>, fallback: string): string {
  const ranges = header.split(',', MAX_RANGES).map((range) => {
    const [tag = '', ...parameters] = range.split(';');
    const weight = parameters
      .map((parameter) => /^\s*q\s*=\s*(\S*)/i.exec(parameter)?.[1])
      .find((q) => q !== undefined);
    return { tag: normalize(tag), quality: weight === undefined ? 1 : Number(weight) };
  });
  const refused = ranges.filter(({ quality }) => quality === 0).map(({ tag }) => `${tag}-`);
  const isAccepted = (locale: string): boolean => !refused.some((tag) => `${normalize(locale)}-`.startsWith(tag));
  for (const { tag } of ranges.filter(({ quality }) => quality > 0).toSorted((a, b) => b.quality - a.quality)) {
    const locale = tag === '*' ? [fallback, ...available.values()].find(isAccepted) : closestLocale(tag, available);
    if (locale && (isAccepted(locale) || normalize(locale) === tag)) return locale;
  }
  return fallback;
}
