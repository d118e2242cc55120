import { getOrSet } from '../core/cache.js';

/** Real headers are short; the rest of a long one is not worth reading. */
const MAX_RANGES = 32;
const MAX_LENGTH = 1024;

/** Browsers send few different headers. If a client sends more than this, the cache starts again. */
const MAX_REMEMBERED = 200;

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

/** The closest of the `available` locales, which are keyed in lower case. Failing that, one of the same language. */
export function closestLocale(tag: string, available: ReadonlyMap<string, string>): string | undefined {
  const fallbacks = fallbacksOf(tag);
  const found = fallbacks.find((fallback) => available.has(fallback));
  const language = `${fallbacks.at(-1)}-`;
  return available.get(found ?? [...available.keys()].find((other) => other.startsWith(language)) ?? '');
}

function bestLocale(header: string, available: ReadonlyMap<string, string>, fallback: string): string {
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

const caches = new WeakMap<object, Map<string, { readonly fallback: string; readonly locale: string }>>();

/**
 * The locale that an `Accept-Language` header likes best, or the fallback if it likes none or is not text.
 * Answers are remembered for each `available`, which must not change afterwards.
 */
export function negotiate(header: unknown, available: ReadonlyMap<string, string>, fallback: string): string {
  if (typeof header !== 'string') return fallback;
  // Cut between ranges, since half of one would say something else.
  const read = header.length > MAX_LENGTH ? header.slice(0, header.lastIndexOf(',', MAX_LENGTH) + 1) : header;
  const cache = getOrSet(caches, available, () => new Map());
  const known = cache.get(read);
  if (known?.fallback === fallback) return known.locale;
  const locale = bestLocale(read, available, fallback);
  if (cache.size >= MAX_REMEMBERED) cache.clear();
  // Joining copies the text, which may be a slice that keeps a whole request alive.
  cache.set([...read].join(''), { fallback, locale });
  return locale;
}
