import { isDate } from '../core/values.js';
import { JsonText, escaped, stringify } from './json-text.js';

/** What a writer makes: plain data, or JSON text. `undefined` is nothing in both. */
export interface Format<T> {
  /** A value with no members. `json` is what its `toJSON` gave, if that has been called. */
  leaf(value: unknown, json?: unknown): T | undefined;
  list(length: number, elementAt: (index: number) => T | undefined): T;
  object(members: Record<string, T | undefined>): T;
  isNull(written: T | undefined): boolean;
}

/** Makes what `toPlain` gives. A `Date`, and any object whose `toJSON` gives a string or a number, stays as it is. */
export const PLAIN: Format<unknown> = {
  leaf: (value) => value,
  list(length, elementAt) {
    const elements: unknown[] = [];
    for (let index = 0; index < length; index++) elements.push(elementAt(index));
    return elements;
  },
  object: (members) => members,
  isNull: (written) =>
    written === null ||
    (isDate(written) ? !Number.isFinite(+written) : typeof written === 'number' && !Number.isFinite(written)),
};

/** Makes what `toJson` gives, without a copy of the data. */
export const TEXT: Format<string> = {
  leaf: (value, json = value) => stringify(json),
  list(length, elementAt) {
    const text = new JsonText();
    for (let index = 0; index < length; index++) text.add(elementAt(index) ?? 'null');
    return text.between('[', ']');
  },
  object(members) {
    const text = new JsonText();
    for (const key of Object.keys(members)) {
      if (members[key] !== undefined) text.add(`"${escaped(key)}":${members[key]}`);
    }
    return text.between('{', '}');
  },
  isNull: (written) => written === 'null',
};
