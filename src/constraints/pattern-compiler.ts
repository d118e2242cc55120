import { Source, generatesCode } from '../core/code-generation.js';
import type { Test } from '../declarations/constraint.js';

/** A literal, an escape or a class that can only match ASCII, and then its repeat. */
const TERM =
  /([ !"#%&',/-9:->@-Z_-z~-]|\\[dw!-/:-@[-`{-~]|\\x[0-7][\da-f]|\[(?!\^)(?:[ -Z^-~]|\\[dw!-/:-@[-`{-~]|\\x[0-7][\da-f])+\])(?:([?*+])|\{(\d+)(,\d*)?\})?/gy;

/** On longer text a `RegExp` makes up for the cost of calling it. */
const MAX_LENGTH = 10;

function repeatOf([, , sign, count = '1', range]: RegExpMatchArray): [least: number, most: number] {
  if (sign) return [sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity];
  return [Number(count), range === ',' ? Infinity : Number(range?.slice(1) ?? count)];
}

/** Makes the expression that tests the character at an index. The `RegExp` itself says which characters pass. */
function characterTest(source: Source, atom: string, flags: string): (index: string) => string {
  const one = new RegExp(atom, flags);
  const table = Uint8Array.from({ length: 128 }, (_, code) => Number(one.test(String.fromCharCode(code))));
  const first = table.indexOf(1);
  const last = table.lastIndexOf(1);
  const lookUp = table.subarray(first, last).includes(0) ? ` && ${source.ref(table)}[code] === 1` : '';
  return (index) =>
    `((code = ${source.ref(String.prototype.charCodeAt)}.call(text, ${index})) >= ${first} && code <= ${last}${lookUp})`;
}

/**
 * Turns a short `^(?:…)$` of ASCII literals and classes, such as `SKU-\d{4}`, into tests of character codes.
 * One repeat may vary, since the text's length then settles it. Gives `undefined` for any other pattern.
 */
export function compilePattern(whole: RegExp): Test | undefined {
  // With both i and u, k also matches the Kelvin sign.
  if (!generatesCode() || !/^[iu]?$/.test(whole.flags)) return undefined;
  const body = whole.source.slice(4, -2).replace(/^\^/, '');
  const terms = [...body.matchAll(TERM)];
  const rest = body.slice(terms.reduce((length, [term]) => length + term.length, 0));
  const repeats = terms.map(repeatOf);
  const shortest = repeats.reduce((sum, [least]) => sum + least, 0);
  const longest = repeats.reduce((sum, [, most]) => sum + most, 0);
  const varying = repeats.filter(([least, most]) => least !== most).length;
  if ((rest !== '' && rest !== '$') || varying > 1 || shortest > MAX_LENGTH) return undefined;

  const source = new Source();
  let offset = 0;
  let shift = '';
  const steps = terms.map((term, position) => {
    const [least, most] = repeats[position]!;
    const holdsAt = characterTest(source, term[1]!, whole.flags);
    const start = offset;
    offset += least;
    if (least === most) {
      return Array.from({ length: least }, (_, at) => `if (!${holdsAt(start + at + shift)}) return false;`).join('');
    }
    shift = ' + extra';
    return `for (let at = ${start}; at < ${offset} + extra; at++) if (!${holdsAt('at')}) return false;`;
  });
  return source.build(
    'text',
    `if (typeof text !== 'string' || text.length < ${shortest} || text.length > ${longest}) return false;
    ${longest > MAX_LENGTH ? `if (text.length > ${MAX_LENGTH}) return ${source.ref(whole)}.test(text);` : ''}
    const extra = text.length - ${shortest};
    let code;
    ${steps.join('')}
    return true;`,
  );
}
