import { codeAt } from '../core/text.js';
import { type Members, isPlainObject } from '../core/values.js';
import { compareDecimals, parseDecimal } from '../types/numbers/decimal-parts.js';

// Node 20's JSON.parse does not show how a number was written, so `1.50` and long numbers are looked up in the text.

/**
 * Finds a trailing zero, an exponent or sixteen digits: signs of a number that `String` would not write back as it was
 * sent. Three simple expressions take a third of the time of one that combines them.
 */
const UNUSUAL_NUMBERS = [/\.\d*0[\s,\]}]/, /\d[eE][+-]?\d+[\s,\]}]/, new RegExp('[\\d.]'.repeat(16))];

const [QUOTE, BACKSLASH, COMMA, MINUS, PLUS, POINT, ZERO, NINE] = [34, 92, 44, 45, 43, 46, 48, 57];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (let code = codeAt(text, at); code !== QUOTE; code = codeAt(text, at)) at += code === BACKSLASH ? 2 : 1;
  return at;
}

function keyAt(text: string, start: number, end: number): string {
  const raw = text.slice(start + 1, end);
  return raw.includes('\\') ? JSON.parse(text.slice(start, end + 1)) : raw;
}

/** The numbers in valid JSON whose text says more than their `number` does, by the object or array that holds each. */
export class NumberLiterals {
  private inObjects: Map<string, Map<unknown, string | undefined>> | undefined;
  private inArrays: Map<unknown, (string | undefined)[]> | undefined;

  constructor(text: string, root: unknown) {
    if (UNUSUAL_NUMBERS.some((unusual) => unusual.test(text))) this.scan(text, root);
  }

  get(holder: unknown, key: string | number): string | undefined {
    return typeof key === 'number' ? this.inArrays?.get(holder)?.[key] : this.inObjects?.get(key)?.get(holder);
  }

  /** Whether there are none. */
  get isEmpty(): boolean {
    return !this.inObjects && !this.inArrays;
  }

  private set(holder: unknown, key: string | number, literal: string | undefined): void {
    if (typeof key === 'number') {
      const arrays = (this.inArrays ??= new Map());
      (arrays.get(holder) ?? arrays.set(holder, []).get(holder)!)[key] = literal;
    } else {
      const objects = (this.inObjects ??= new Map());
      (objects.get(key) ?? objects.set(key, new Map()).get(key)!).set(holder, literal);
    }
  }

  /** Walks the text and the parsed value side by side. In an object, the last string before a value is its key. */
  private scan(text: string, root: unknown): void {
    const outer: unknown[] = [];
    let holder: unknown = [root];
    // The index in the current array, or -1 in an object.
    let index = 0;
    let keyStart = 0;
    let keyEnd = 0;
    for (let at = 0, { length } = text; at < length; at++) {
      let code = codeAt(text, at);
      if (code === QUOTE) {
        keyStart = at;
        at = keyEnd = endOfString(text, at);
      } else if (code === COMMA) {
        if (index >= 0) index++;
      } else if (code >= ZERO && code <= NINE) {
        const start = codeAt(text, at - 1) === MINUS ? at - 1 : at;
        let hasPoint = false;
        let hasExponent = false;
        for (; at + 1 < length; at++) {
          code = codeAt(text, at + 1);
          if (code === POINT) hasPoint = true;
          else if ((code | 32) === 101 || code === MINUS || code === PLUS) hasExponent = true;
          else if (code < ZERO || code > NINE) break;
        }
        const isUsual = !hasExponent && at - start < 15 && !(hasPoint && codeAt(text, at) === ZERO);
        if (isUsual && this.isEmpty) continue;
        const key = index < 0 ? keyAt(text, keyStart, keyEnd) : index;
        // Of a repeated key the last value counts, so a usual number takes the place of an earlier literal too.
        if (!isUsual) this.set(holder, key, text.slice(start, at + 1));
        else if (this.get(holder, key) !== undefined) this.set(holder, key, undefined);
      } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
        outer.push(holder, index);
        holder = (holder as Members | undefined)?.[index < 0 ? keyAt(text, keyStart, keyEnd) : index];
        index = code === OPEN_ARRAY ? 0 : -1;
      } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
        index = outer.pop() as number;
        holder = outer.pop();
      }
    }
  }
}

/** Whether a `number` cannot stand for a JSON number: it is an integer past the safe ones, or its digits would change. */
export function losesDigits(literal: string): boolean {
  const number = Number(literal);
  if (/^-?\d+$/.test(literal)) return !Number.isSafeInteger(number);
  const parts = parseDecimal(literal)!;
  // Some languages print 0.1 as 0.10000000000000001, which is the same `number` to more places.
  const printed = parseDecimal(number.toPrecision(Math.min(Math.max(parts.digits.length, 1), 17)));
  return printed === undefined || compareDecimals(parts, printed) !== 0;
}

/** Whether a value is an integer with more digits than a `number` is sure to keep, so that a parser may have rounded it. */
export const isRoundedInteger = (value: unknown): boolean =>
  typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Number(value.toPrecision(15)) !== value;

/** Whether data holds a number that JSON cannot write, which is what `JSON.parse` makes of `1e400`. */
export function holdsInfinity(data: unknown): boolean {
  if (typeof data === 'number') return data === Infinity || data === -Infinity;
  if (Array.isArray(data)) return data.some(holdsInfinity);
  if (isPlainObject(data)) for (const key in data) if (holdsInfinity(data[key])) return true;
  return false;
}
