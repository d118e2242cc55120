import { constraintFactory } from '../declarations/constraint.js';

/** The forms that `String.prototype.normalize` knows. */
export const normalizationForms = ['NFC', 'NFD', 'NFKC', 'NFKD'] as const;
/** A Unicode normal form. */
export type NormalizationForm = (typeof normalizationForms)[number];

/** Sorting a run of combining marks takes quadratic time, so a run far longer than any script needs is cut up. */
const RUN = /[\p{M}\uFF9E\uFF9F]{4,63}([\p{M}\uFF9E\uFF9F])?/gu;

/** `text.normalize(form)`, in linear time. */
export function normalize(text: string, form: NormalizationForm): string {
  if (text.length < 64 || !/[^\0-\xff]/.test(text)) return text.normalize(form);
  let normalized = '';
  let start = 0;
  for (const run of text.matchAll(RUN)) {
    // Shorter runs match too, or the search would start again at each of their marks.
    if (run[1] === undefined) continue;
    const end = run.index + run[0].length;
    normalized += text.slice(start, end).normalize(form);
    start = end;
  }
  return normalized + text.slice(start).normalize(form);
}

/** The text must be in a Unicode normal form, `NFC` by default. */
export const Normalized = /* @__PURE__ */ constraintFactory<string, { readonly form?: NormalizationForm }, 'form'>({
  name: 'Normalized',
  main: 'form',
  defaults: { form: 'NFC' },
  fits: ['String'],
  implies: String,
  test({ form = 'NFC' }) {
    if (!normalizationForms.includes(form))
      throw new RangeError(`form must be one of ${normalizationForms.join(', ')}.`);
    return (value) => typeof value === 'string' && normalize(value, form) === value;
  },
});
