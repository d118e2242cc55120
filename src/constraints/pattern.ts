import { codeAt } from '../core/text.js';
import { isRegExp } from '../core/values.js';
import { type JsonSchema, constraintFactory } from '../declarations/constraint.js';

const flagLetters = { CASE_INSENSITIVE: 'i', MULTILINE: 'm', DOTALL: 's', UNICODE_CASE: '' } as const;

/** A regular expression that the whole text must match. */
export interface PatternAttributes {
  readonly regexp?: RegExp | string;
  /** Java's names for the flags. A `RegExp` can also carry its own. */
  readonly flags?: readonly (keyof typeof flagLetters)[];
}

/** Whether a source is a regular expression under some flags. */
export function compiles(source: string, flags: string): boolean {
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
  if (isRegExp(regexp)) return [regexp.source, [...new Set(regexp.flags.replace(/[gyd]/g, '') + named)].join('')];
  if (typeof regexp !== 'string') throw new TypeError('regexp must be a RegExp or its source.');
  // Java matches by code point, which is the u flag. That flag refuses needless escapes such as \-, so they are spelt in hex.
  const spelt = regexp.replace(/\\([^])/g, (escape, sign: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(sign) ? `\\x${codeAt(sign, 0).toString(16)}` : escape,
  );
  const unicode = [regexp, spelt].find((source) => compiles(source, 'u'));
  if (unicode === undefined && /(?<!\\)(?:\\\\)*\\(?:[pP]\{|[AZzQhRX])/.test(regexp)) {
    throw new SyntaxError(`${regexp} uses Java syntax that JavaScript would read differently. Rewrite it.`);
  }
  const letters = [...new Set(named)].join('') + (unicode === undefined ? '' : 'u');
  return [new RegExp(unicode ?? regexp, letters).source, letters];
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

/** A rule's own pattern, if it has one, from which a schema's examples are made. */
export const examplesOfPattern = (attributes: PatternAttributes): RegExp[] =>
  attributes.regexp === undefined ? [] : [wholeMatch(attributes)];

/** The whole text must match. */
export const Pattern = /* @__PURE__ */ constraintFactory<
  string,
  PatternAttributes & { readonly regexp: RegExp | string },
  'regexp'
>({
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
  examples: examplesOfPattern,
});
