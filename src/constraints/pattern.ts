import { type JsonSchema, constraintFactory } from '../model/constraint.js';

const flagLetters = { CASE_INSENSITIVE: 'i', MULTILINE: 'm', DOTALL: 's', UNICODE_CASE: '' } as const;

export interface PatternAttributes {
  readonly regexp?: RegExp | string;
  /** Java's names for the flags. A `RegExp` can also carry its own. */
  readonly flags?: readonly (keyof typeof flagLetters)[];
}

function compiles(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

function sourceAndFlags({ regexp, flags = [] }: PatternAttributes): [source: string, flags: string] {
  if (!Array.isArray(flags) || flags.some((flag) => !Object.hasOwn(flagLetters, flag))) {
    throw new RangeError(`flags must be an array of ${Object.keys(flagLetters).join(', ')}.`);
  }
  const named = flags.map((flag: keyof typeof flagLetters) => flagLetters[flag]).join('');
  if (regexp instanceof RegExp)
    return [regexp.source, [...new Set(regexp.flags.replace(/[gyd]/g, '') + named)].join('')];
  if (typeof regexp !== 'string') throw new TypeError('regexp must be a RegExp or its source.');
  // Java matches by code point, which is the u flag, but it also allows escapes that the flag refuses.
  const letters = [...new Set(named)].join('') + (compiles(regexp, 'u') ? 'u' : '');
  if (!letters.includes('u') && /(?<!\\)(?:\\\\)*\\(?:[pP]\{|[AZzQhRX])/.test(regexp)) {
    throw new SyntaxError(`${regexp} uses Java syntax that JavaScript would read differently. Rewrite it.`);
  }
  return [new RegExp(regexp, letters).source, letters];
}

/** A regular expression that matches only the whole text, and keeps no state between calls. */
export function wholeMatch(attributes: PatternAttributes): RegExp {
  const [source, flags] = sourceAndFlags(attributes);
  return new RegExp(flags.includes('m') ? `(?<![^])(?:${source})(?![^])` : `^(?:${source})$`, flags);
}

/** JSON Schema's patterns take no flags, and are read with `u`. */
export function patternKeyword(attributes: PatternAttributes): JsonSchema | undefined {
  const { source, flags } = wholeMatch(attributes);
  return (flags === '' || flags === 'u') && compiles(source, 'u') ? { pattern: source } : undefined;
}

/** The whole text must match. */
export const Pattern = constraintFactory<string, PatternAttributes & { readonly regexp: RegExp | string }, 'regexp'>({
  name: 'Pattern',
  main: 'regexp',
  defaults: { regexp: undefined, flags: [] },
  fits: ['String'],
  implies: String,
  test(attributes) {
    const whole = wholeMatch(attributes);
    return (value) => typeof value === 'string' && whole.test(value);
  },
  jsonSchema: patternKeyword,
});
