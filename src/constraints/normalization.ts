import { constraintFactory } from '../model/constraint.js';

export const normalizationForms = ['NFC', 'NFD', 'NFKC', 'NFKD'] as const;
export type NormalizationForm = (typeof normalizationForms)[number];

/** Sorting a run of combining marks takes quadratic time, so a run far longer than any script needs is cut up. */
const LONG_RUN = /[\p{M}\uFF9E\uFF9F]{64}/gu;

export function normalize(text: string, form: NormalizationForm): string {
  let normalized = '';
  let start = 0;
  for (const run of text.matchAll(LONG_RUN)) {
    const end = run.index + run[0].length;
    normalized += text.slice(start, end).normalize(form);
    start = end;
  }
  return normalized + text.slice(start).normalize(form);
}

/** The text must be in a Unicode normal form, `NFC` by default. */
export const Normalized = constraintFactory<string, { readonly form?: NormalizationForm }, 'form'>({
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
