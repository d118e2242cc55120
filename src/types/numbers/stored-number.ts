import { stringOf } from '../own-text.js';
import { equalsNumber, isWhole, parseDecimal, writeDecimal, writtenLength } from './decimal-parts.js';

/** A number that would take more digits than this to write out keeps its exponent. */
const MAX_WRITTEN = 1000;

/** Makes `fromStored` for a numeric type. An object whose text is a number gives `exact`'s value, or else that text. */
function storedNumber(exact: (text: string) => unknown): (held: unknown) => unknown {
  function read(held: unknown): unknown {
    const text = stringOf(held);
    const parts = text === undefined ? undefined : parseDecimal(text);
    if (!parts) return held;
    return writtenLength(parts) > MAX_WRITTEN ? text : exact(writeDecimal(parts));
  }
  return (held) => (typeof held === 'object' ? read(held) : held);
}

/** `fromStored` for `Decimal`. */
export const storedDecimal = /* @__PURE__ */ storedNumber((text) => text);

/** `fromStored` for `Number` and `Int`. What a `number` would round stays text. */
export const storedDouble = /* @__PURE__ */ storedNumber((text) =>
  equalsNumber(parseDecimal(text)!, Number(text)) ? Number(text) : text,
);

/** `fromStored` for `BigInt`. */
export const storedBigInt = /* @__PURE__ */ storedNumber((text) =>
  isWhole(parseDecimal(text)!) ? BigInt(text.split('.')[0]!) : text,
);
